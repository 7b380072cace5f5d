import type { Account, PublicKey } from 'o1js';
import { readGatedState } from '../../contracts/gated/state.js';
import { InputError } from '../errors.js';
import { serial } from '../core/serial.js';
import type { SnapshotStore } from './snapshot.js';
import { FINAL_DEPTH, pause, type ChainSource, type EmittedBlock, type Tip } from './source.js';
import { StateStore, type StateCodec } from './state-store.js';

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
}

/** State that was checked against `zkapp`, the account as it was at `tip`. */
export interface Synced<State> {
  state: State;
  zkapp: ZkappState;
  tip: Tip;
}

/** Blocks to read again on each try: none, those a fork can change while an archive lags, all. */
const REWINDS = [0, FINAL_DEPTH, FINAL_DEPTH, FINAL_DEPTH, Infinity];
const STABLE_READ_ATTEMPTS = 50;

/** A contract's off-chain state. It is only ever handed out when it matches the account. */
export class Replica<State> {
  private known?: { state: State; height: number };
  private readonly inTurn = serial();
  private readonly store: StateStore<State>;

  constructor(
    private readonly source: ChainSource,
    private readonly address: PublicKey,
    private readonly replay: Replay<State>,
    snapshots?: SnapshotStore,
  ) {
    this.store = new StateStore(`${replay.contract}-${address.toBase58()}`, replay, snapshots);
  }

  sync(): Promise<Synced<State>> {
    return this.inTurn(() => this.catchUp());
  }

  private async catchUp(): Promise<Synced<State>> {
    const { source, address, replay } = this;
    const known = (this.known ??= await this.store.load());
    let problem = '';
    for (const [attempt, rewind] of REWINDS.entries()) {
      if (attempt > 1) await pause(source.pollInterval);
      const { zkapp, tip } = await this.readAccount();
      let state = replay.advance(known.state, known.height + 1, [], zkapp);
      if (typeof state === 'string') {
        const from = Math.max(Math.min(known.height, tip.height) + 1 - rewind, 1);
        const blocks = await source.emitted(replay.kind, address, from, tip);
        state = replay.advance(known.state, from, blocks, zkapp);
      }
      if (typeof state === 'string') {
        problem = state;
        continue;
      }
      this.known = { state, height: tip.height };
      if (state !== known.state) await this.store.save(state, tip.height);
      return { state, zkapp, tip };
    }
    throw new InputError(
      'ARCHIVE_INCONSISTENT',
      `the archive's ${replay.kind} do not lead to the ${replay.contract}'s state: ${problem}\nThe archive may be behind or lack a block; try again, or use another archiveUrl.`,
    );
  }

  /** The account together with the block it belongs to. */
  private async readAccount(): Promise<{ zkapp: ZkappState; tip: Tip }> {
    let before = await this.source.tip();
    for (let attempt = 1; ; attempt++) {
      const zkapp = await readSetUp(this.source, this.address, this.replay.contract);
      const tip = await this.source.tip();
      // Giving up is safe: a wrong height only makes the replay fail its check.
      if (tip.stateHash === before.stateHash || attempt === STABLE_READ_ATTEMPTS) {
        return { zkapp, tip };
      }
      before = tip;
    }
  }
}

export function isSetUp({ provedState, appState }: ZkappState, contract: ContractKind): boolean {
  return contract === 'zkApp' ? readGatedState(appState).network !== 0n : provedState.toBoolean();
}

/** The state of a contract that is deployed and set up. */
export async function readSetUp(
  source: ChainSource,
  address: PublicKey,
  contract: ContractKind,
): Promise<ZkappState> {
  const zkapp = (await source.account(address))?.zkapp;
  if (zkapp !== undefined && isSetUp(zkapp, contract)) return zkapp;
  const [code, missing] = zkapp?.verificationKey
    ? (['NOT_SET_UP', 'set up'] as const)
    : (['NOT_DEPLOYED', 'deployed'] as const);
  const message = `the ${contract} at ${address.toBase58()} is not ${missing}; run \`${contract === 'zkApp' ? 'attesta app deploy' : 'attesta deploy'}\``;
  throw new InputError(code, message);
}
