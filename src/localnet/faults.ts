import { createHash } from 'node:crypto';

/** What real nodes do to their clients. A number that is 0 turns its fault off. */
export interface Faults {
  /** The daemon says `BOOTSTRAP`, knows no account and no block, and takes no transaction. */
  bootstrapping: boolean;
  /** The blocks by which the archive trails the daemon. */
  archiveLag: number;
  /** At its top height the archive lists a block that lost, with other rows. */
  rivalAtTip: boolean;
  /** The first block's height. Raised later, it makes the next block leap there. */
  startHeight: number;
  /** An archive query with more rows than this fails as a timed-out statement does. */
  archiveTimeoutRows: number;
  /** The requests that the archive answers in one `rateWindow`; more get a 429. */
  rateLimit: number;
  /** In milliseconds: a minute, unless a test cannot wait that long. */
  rateWindow: number;
  /** Strangers' transactions of 1,024 events, in each block where an account emits events. */
  junkEvents: number;
  /** The slots that a transaction waits in the pool. */
  inclusionDelay: number;
  /** What the daemon calls its network, such as `mina:mainnet`. Signatures stay testnet's. */
  networkId: string | undefined;
  /** The share of connections that drop, half of them after the request took effect. */
  dropRate: number;
  /** The share of requests that a gateway answers with a 502. */
  serverErrorRate: number;
}

export interface FaultOptions extends Partial<Faults> {
  /** Every fault but `networkId`. One that is also given as an option keeps that value. */
  realistic?: boolean;
  /** Decides which slots and which requests have faults. Default: 1. */
  seed?: number;
}

const NO_FAULTS: Faults = {
  bootstrapping: false,
  archiveLag: 0,
  rivalAtTip: false,
  startHeight: 0,
  archiveTimeoutRows: 0,
  rateLimit: 0,
  rateWindow: 60_000,
  junkEvents: 0,
  inclusionDelay: 0,
  networkId: undefined,
  dropRate: 0,
  serverErrorRate: 0,
};

const REALISTIC: Partial<Faults> = {
  startHeight: 560_000,
  archiveTimeoutRows: 4_000,
  rateLimit: 600,
  junkEvents: 1,
  inclusionDelay: 1,
  dropRate: 0.02,
  serverErrorRate: 0.02,
};

/** The faults in force, and the seeded draws that change them. */
export class FaultPlan {
  readonly faults = { ...NO_FAULTS };
  private readonly given: Partial<Faults>;
  private readonly seed: number;
  private readonly isRealistic: boolean;
  private isStopped = false;

  constructor(options: FaultOptions) {
    this.given = Object.fromEntries(
      Object.entries(options).filter(([name, value]) => name in NO_FAULTS && value !== undefined),
    );
    this.seed = options.seed ?? 1;
    this.isRealistic = options.realistic ?? false;
    this.start();
  }

  /** From 0 up to 1, and the same for the same seed and occasion. */
  draw(occasion: string): number {
    return (
      createHash('sha256').update(`${this.seed} ${occasion}`).digest().readUInt32BE() / 2 ** 32
    );
  }

  /** Draws the faults that come and go. */
  enterSlot(slot: number): void {
    if (!this.isRealistic || this.isStopped) return;
    const {
      bootstrapping = this.draw(`bootstrapping ${slot}`) < 0.05,
      archiveLag = [0, 0, 1, 2][Math.floor(this.draw(`lag ${slot}`) * 4)],
      rivalAtTip = this.draw(`rival ${slot}`) < 0.25,
    } = this.given;
    Object.assign(this.faults, { bootstrapping, archiveLag, rivalAtTip });
  }

  start(): void {
    this.isStopped = false;
    Object.assign(this.faults, this.isRealistic ? REALISTIC : {}, this.given);
  }

  stop(): void {
    this.isStopped = true;
    Object.assign(this.faults, NO_FAULTS);
  }
}
