import type { Account } from 'o1js';
import type { EmittedBlock } from './source.js';
import type { StateCodec } from './state-store.js';

export type ZkappState = NonNullable<Account['zkapp']>;

/** `zkApp` is a `GatedContract`. */
export type ContractKind = 'registry' | 'verifier' | 'zkApp';

/** How one contract's off-chain state follows from what it emitted. */
export interface Replay<State> extends StateCodec<State> {
  contract: ContractKind;
  kind: 'events' | 'actions';
  /**
   * `known` brought up to the account, or why `blocks` (all from height `from` on) do not lead
   * there. It changes nothing in `known`, and returns it if it is current.
   */
  advance(known: State, from: number, blocks: EmittedBlock[], zkapp: ZkappState): State | string;
  /** `advance` that lets the event loop turn, which a long history needs to stay small in memory. */
  advanceWithPauses?(...args: Parameters<Replay<State>['advance']>): Promise<State | string>;
  /** Makes a filter that leaves out what strangers added. It is given pages newest first. */
  sieve?(zkapp: ZkappState): (blocks: EmittedBlock[]) => EmittedBlock[];
}
