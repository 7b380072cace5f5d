/** A realistic localnet with short slots, and what an operation may do on it. */
import { startLocalnet } from '../../src/localnet/index.js';

/** The codes that tell a user to try again. Any other is an answer, and must be the right one. */
const RETRYABLE = [
  'NETWORK_UNREACHABLE',
  'NETWORK_FAILED',
  'ARCHIVE_INCONSISTENT',
  'TRANSACTION_UNCONFIRMED',
];

export type Realistic = Awaited<ReturnType<typeof startRealistic>>;

export async function startRealistic(seed: number, slotDuration = 250) {
  const net = await startLocalnet({
    ...{ proofsEnabled: false, realistic: true, seed, slotDuration },
    ...{ rateLimit: 60, rateWindow: 1_000 },
  });
  const { node } = net;
  const applied = () =>
    node.blocks().flatMap(({ commands }) => commands.filter(({ failures }) => !failures)).length;

  /** Runs `work` once the faults have stopped, and then lets them go on. */
  async function calmly<T>(work: () => Promise<T>) {
    node.stopFaults();
    node.catchUp();
    try {
      return await work();
    } finally {
      node.resumeFaults();
    }
  }

  /** Work that is safe to repeat may fail with a retryable error, but not once faults stop. */
  const repeatable = <T>(work: () => Promise<T>, again = work) =>
    work().catch((error) => {
      if (!RETRYABLE.includes(error.code)) throw error;
      return calmly(again);
    });

  /** For work of one transaction, which may have landed although its caller got an error. */
  async function once(work: () => Promise<unknown>): Promise<unknown> {
    const before = applied();
    return repeatable(work, async () => applied() > before || work());
  }

  return { net, calmly, repeatable, once };
}
