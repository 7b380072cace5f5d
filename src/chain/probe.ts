import { z } from 'zod';
import { messageOf } from '../errors.js';
import { archiveHeight } from './archive.js';
import { networkMismatch, type Endpoints } from './graphql-source.js';
import { count, queryGraphql } from './graphql.js';

/** A server's answers, or why it gave none. */
export type Probed<Answers> = ({ answers: true } & Answers) | { answers: false; problem: string };

export interface DaemonAnswers {
  /** `SYNCED`, `BOOTSTRAP`, `CATCHUP` and so on. */
  syncStatus: string;
  /** Such as `mina:devnet`. */
  networkID: string;
  /** Why that is not the network of `networkId`, or null if it is. */
  mismatch: string | null;
  /** Null while it has no chain. */
  height: number | null;
}

export interface EndpointReport {
  daemon: Probed<DaemonAnswers>;
  /** An archive does not name its network. */
  archive: Probed<{ height: number }>;
}

const heightSchema = z.object({
  bestChain: z.tuple([
    z.object({ protocolState: z.object({ consensusState: z.object({ blockHeight: count }) }) }),
  ]),
});

/** Asks a daemon and an archive how they are. It never throws. */
export async function probeEndpoints(endpoints: Endpoints): Promise<EndpointReport> {
  const [daemon, archive] = await Promise.all([
    probed(askDaemon(endpoints)),
    probed(archiveHeight(endpoints.archiveUrl).then((height) => ({ height }))),
  ]);
  return { daemon, archive };
}

async function askDaemon({ url, networkId }: Endpoints): Promise<DaemonAnswers> {
  const { networkID, syncStatus } = await queryGraphql(
    url,
    '{ networkID syncStatus }',
    z.object({ networkID: z.string(), syncStatus: z.string() }),
  );
  const query = '{ bestChain(maxLength: 1) { protocolState { consensusState { blockHeight } } } }';
  const height = await queryGraphql(url, query, heightSchema).then(
    ({ bestChain }) => bestChain[0].protocolState.consensusState.blockHeight,
    (error: unknown) => {
      if (syncStatus === 'SYNCED') throw error;
      return null;
    },
  );
  return { syncStatus, networkID, mismatch: networkMismatch(networkID, networkId), height };
}

function probed<Answers>(asking: Promise<Answers>): Promise<Probed<Answers>> {
  return asking.then(
    (answers) => ({ answers: true, ...answers }),
    (error: unknown) => ({ answers: false, problem: messageOf(error) }),
  );
}
