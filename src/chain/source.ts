import type { Account, Field, Mina, PublicKey } from 'o1js';

/** Events or actions of one account update, in the order of the transaction's JSON. */
export type Emission = string[][];

/** What one account emitted in one block, in the order it was applied. */
export interface EmittedBlock {
  height: number;
  slot: number;
  updates: Emission[];
}

/** A block as an archive lists it. */
export interface ListedBlock extends EmittedBlock {
  /** It lost to another block of its height. */
  isRival?: boolean;
  /** The account's action state after it, in decimal, by the archive's word. */
  actionState?: string;
}

/** All that an archive lists from the height `from` up to the one asked for, oldest first. */
export interface Page {
  from: number;
  blocks: ListedBlock[];
}

export interface Tip {
  height: number;
  slot: number;
  stateHash: string;
}

/** Slot `n` starts at `genesisTime + n * slotDuration`, in milliseconds. */
export interface Clock {
  genesisTime: number;
  slotDuration: number;
}

export type Outcome =
  | { status: 'pending' | 'unknown' }
  /** `failures` holds the protocol's names, and is empty if the transaction was applied. */
  | { status: 'included'; height: number; failures: string[] };

/** All that the chain client needs from a chain. See `graphqlSource` and `localSource`. */
export interface ChainSource {
  /** False for a test chain that accepts dummy proofs. */
  readonly proofsEnabled: boolean;
  /** Milliseconds to wait before asking the same question again. */
  readonly pollInterval: number;
  /** Makes this chain o1js's active instance. */
  activate(): Promise<void>;
  /** Undefined only if there is no such account. It rejects if the node cannot tell. */
  account(address: PublicKey, tokenId?: Field): Promise<Account | undefined>;
  tip(): Promise<Tip>;
  clock(): Promise<Clock>;
  /** The earliest slot in which a transaction sent now can be included. */
  currentSlot(): Promise<number>;
  /** Blocks of the best chain from height `from` up to and including `tip`, oldest first. */
  emitted(
    kind: 'events' | 'actions',
    address: PublicKey,
    from: number,
    tip: Tip,
  ): Promise<EmittedBlock[]>;
  /** The last of the heights `from` to `last` that fit one answer. It replaces `emitted`. */
  lastPage?(
    kind: 'events' | 'actions',
    address: PublicKey,
    from: number,
    last: number,
  ): Promise<Page>;
  /** How far `emitted` and `lastPage` reach, if that is known and can be short of the tip. */
  archiveHeight?(): Promise<number | undefined>;
  /** Counts transactions that wait in the mempool. */
  nextNonce(address: PublicKey): Promise<number>;
  /** Resolves to the hash, or rejects with `TRANSACTION_REJECTED`. */
  send(transaction: Mina.Transaction<boolean, boolean>): Promise<string>;
  outcome(hash: string): Promise<Outcome>;
  /** Whether a transaction gets a block as it arrives, as on a test chain. Default: false. */
  includesAtOnce?(): Promise<boolean>;
}

/** Mina's `k`: a block this far below the tip is never orphaned. */
export const FINAL_DEPTH = 290;

/** Resolves after `ms`, or as soon as `signal` aborts. */
export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, signal?.aborted ? 0 : ms);
    signal?.addEventListener('abort', finish);
  });
}
