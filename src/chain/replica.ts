import type { PublicKey } from 'o1js';
import { readGatedState } from '../../contracts/gated/state.js';
import { InputError } from '../errors.js';
import { serial } from '../core/serial.js';
import type { ContractKind, Replay, ZkappState } from './replay.js';
import {
  Scan,
  type Contract,
  type Cover,
  type ScanPlan,
  type ScanResult,
  type Target,
} from './scan.js';
import type { SnapshotStore } from './snapshot.js';
import { FINAL_DEPTH, pause, type ChainSource } from './source.js';
import { StateStore } from './state-store.js';

export type { ContractKind, Replay, ZkappState };

export interface ReplicaOptions {
  source: ChainSource;
  snapshots?: SnapshotStore;
  deployHeights?: Record<string, number>;
}

/** State that was checked against `zkapp`, the account as it was at `tip`. */
export interface Synced<State> extends Target {
  state: State;
}

/** One caller's way through the rounds. */
interface Attempt<State> {
  /** Kept while the archive is behind it, or one that always trails would never get there. */
  target?: Target & { number: number };
  /** The archive's height, while it is below the target's. */
  behindAt?: number;
  /** How often the archive had the newest actions, and its whole history still did not fit. */
  fullFailures: number;
  problem: string;
  cover?: Cover<State>;
}

/** Polls before each round. On a real chain they add up to ten minutes, or six slots. */
const WAITS = [0, 1, 2, 3, 4, 5, 6, 8, 12, 20];
/** By now a rival at the tip has usually been outgrown, so the fault may lie further back. */
const DEEP_ROUND = 5;
const MOST_FULL_FAILURES = 2;
/** A scan that keeps failing at one page is dropped: a new one may not need that page. */
const MOST_STALLS = 5;
const STABLE_READ_ATTEMPTS = 50;

/** A contract's off-chain state. It is only ever handed out when the account vouches for it. */
export class Replica<State> {
  protected readonly contract: Contract<State>;
  private known?: { state: State; height: number };
  /** Where the history is thought to start. */
  private start?: number;
  private accountReads = 0;
  private latest?: { synced: Synced<State>; number: number };
  private interrupted?: { scan: Scan<State>; stalls: number };
  private readonly inTurn = serial();
  private readonly store: StateStore<State>;

  constructor(
    { source, snapshots, deployHeights }: ReplicaOptions,
    address: PublicKey,
    replay: Replay<State>,
  ) {
    this.contract = { source, address, replay };
    this.store = new StateStore(`${replay.contract}-${address.toBase58()}`, replay, snapshots);
    const height = deployHeights?.[address.toBase58()];
    if (Number.isSafeInteger(height)) this.start = height;
  }

  sync(): Promise<Synced<State>> {
    // Without a cover, nothing short of the account's state comes back.
    return this.catchUp() as Promise<Synced<State>>;
  }

  /** The account's state, or an earlier one that `cover` finds enough. */
  protected async syncOrCover(cover: Cover<State>): Promise<State> {
    return (await this.catchUp(cover)).state;
  }

  /** It waits out of turn, so that a question that can be answered is not held up. */
  private async catchUp(cover?: Cover<State>): Promise<{ state: State }> {
    const { source, replay } = this.contract;
    const attempt: Attempt<State> = { fullFailures: 0, problem: '', cover };
    for (const [round, polls] of WAITS.entries()) {
      if (polls > 0) await pause(polls * source.pollInterval);
      const found = await this.inTurn(() => this.tryRound(attempt, round));
      if (found !== undefined) return found;
      if (attempt.fullFailures === MOST_FULL_FAILURES) break;
    }
    const { target, behindAt, problem } = attempt;
    const advice =
      behindAt === undefined
        ? 'The archive may lack a block, or list one that lost'
        : `The archive is behind: it is at height ${behindAt}, and the node at ${target?.tip.height}`;
    throw new InputError(
      'ARCHIVE_INCONSISTENT',
      `the archive's ${replay.kind} do not lead to the ${replay.contract}'s state: ${problem}\n${advice}; try again, or use another archiveUrl.`,
    );
  }

  private async tryRound(
    attempt: Attempt<State>,
    round: number,
  ): Promise<{ state: State } | undefined> {
    const { source, replay } = this.contract;
    this.known ??= await this.store.load();
    if (this.interrupted) await this.finish(this.interrupted.scan);
    const { known } = this;

    const isLast = round === WAITS.length - 1;
    if (attempt.target === undefined || attempt.behindAt === undefined) {
      attempt.target = { ...(await this.readAccount()), number: ++this.accountReads };
    }
    const { number, ...target } = attempt.target;
    if (this.latest && this.latest.number > number) return this.latest.synced;
    let state = replay.advance(known.state, known.height + 1, [], target.zkapp);

    if (typeof state === 'string') {
      const archived = (await source.archiveHeight?.()) ?? Infinity;
      if (archived === attempt.behindAt && !isLast) return undefined;
      attempt.behindAt = archived < target.tip.height ? archived : undefined;
      const scan = new Scan(this.contract, target, this.plan(known, attempt, target, round));
      const result = await this.finish(scan);
      if ('problem' in result) {
        attempt.problem = result.problem;
        if (scan.from <= 1 && scan.reachesAccount()) attempt.fullFailures++;
        return result.covered?.isEnough ? result.covered : undefined;
      }
      state = result.state;
    } else await this.keep(state, target.tip.height);

    this.latest = { synced: { ...target, state }, number };
    return this.latest.synced;
  }

  private plan(
    known: { state: State; height: number },
    { behindAt, cover }: Attempt<State>,
    { tip }: Target,
    round: number,
  ): ScanPlan<State> {
    const [isBehind, isCold] = [behindAt !== undefined, known.height === 0];
    const isLast = round === WAITS.length - 1;
    const start = this.start !== undefined && this.start <= tip.height + 1 ? this.start : 1;
    const unread = isCold ? Math.min(start, tip.height) : Math.min(known.height, tip.height) + 1;
    // Behind, the newest blocks are the likely cause. Otherwise it may be a fork, or a wrong start.
    const floors = isBehind ? [unread] : [unread, unread - FINAL_DEPTH];
    const wasRestarted = known.height > tip.height + FINAL_DEPTH;
    if (isBehind ? isLast && isCold : isLast || round === DEEP_ROUND || wasRestarted)
      floors.push(1);
    return {
      known: known.state,
      floors: floors.map((floor) => Math.max(floor, 1)),
      isStubborn: isLast && !isBehind,
      stopsAtGap: isBehind && floors[0] <= 1 && !isLast,
      cover,
    };
  }

  /** Runs a scan and keeps what it found. One that throws is taken up again by the next call. */
  private async finish(scan: Scan<State>): Promise<ScanResult<State>> {
    const { from } = scan;
    const result = await scan.run().catch((error: unknown) => {
      const stalls = scan.from === from ? (this.interrupted?.stalls ?? 0) + 1 : 0;
      this.interrupted = stalls < MOST_STALLS ? { scan, stalls } : undefined;
      throw error;
    });
    this.interrupted = undefined;
    if (scan.from <= 1) this.start = scan.oldest ?? scan.target.tip.height;
    if ('state' in result) await this.keep(result.state, scan.target.tip.height);
    else if (result.covered?.height && result.covered.state !== this.known?.state) {
      await this.keep(result.covered.state, result.covered.height);
    }
    return result;
  }

  private async keep(state: State, height: number): Promise<void> {
    const isNew = state !== this.known?.state;
    this.known = { state, height };
    if (isNew) await this.store.save(state, height);
  }

  /** The account together with the block it belongs to. */
  private async readAccount(): Promise<Target> {
    const { source, address, replay } = this.contract;
    let before = await source.tip();
    for (let attempt = 1; ; attempt++) {
      const zkapp = await readSetUp(source, address, replay.contract);
      const tip = await source.tip();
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
