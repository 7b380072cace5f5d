/**
 * The settler keeps no state of its own: each transaction is planned from the chain and requires the
 * state it was planned from. So it can be killed at any point, and of two at once one only loses work.
 */
import { linkSteps, planSettlement } from '../../contracts/proving/settlement.js';
import type { SettlementStep } from '../../contracts/queue/settlement-program.js';
import { Settlement } from '../../contracts/queue/settlement.js';
import type { KeyedProof } from '../core/side-loading.js';
import { InputError, RefusedError } from '../errors.js';
import type { Connection } from './connection.js';
import { inProcessRunner, mergeAll, type ProofRunner } from './proof-runner.js';
import { actionStateAt, countUpTo, totalAt, type QueueData } from './queue-replay.js';
import type { Synced } from './replica.js';
import { pause } from './source.js';
import type { Receipt } from './transactions.js';

export interface SettleOptions {
  /** The most actions in one transaction; an account update is never split. Default: 256. */
  maxActions?: number;
  /** Default: this process. */
  runner?: ProofRunner;
  /** Stops before the next transaction is planned. */
  signal?: AbortSignal;
  onSettled?(receipt: SettlementReceipt): void;
}

export interface WatchOptions extends SettleOptions {
  /** Milliseconds between looks at the queue. Default: 30,000. */
  interval?: number;
  /** The settler goes on after an error. */
  onError?(error: unknown): void;
}

export interface SettlementReceipt extends Receipt {
  /** First uses, which are now in the map, and duplicates. */
  counted: number;
  skipped: number;
}

/** The queue of the shared verifier, or of a `GatedContract`. */
export interface Queue {
  sync(): Promise<Synced<QueueData>>;
  prepare(): Promise<void>;
  /** Calls the contract, inside a transaction. */
  settle(settlement: Settlement): Promise<void>;
  /** The contract takes a shorter settlement only if it leaves nothing queued. */
  leastUpdates: number;
}

const DEFAULT_MAX_ACTIONS = 256;
const DEFAULT_INTERVAL_MS = 30_000;
const SEND_ATTEMPTS = 5;
/** Of the five action states that an account keeps, two are left for the wait in the mempool. */
const FRESH_STATES = 3;

/** Settles all that is queued now. What arrives meanwhile may be left for the next call. */
export async function settle(
  client: Connection,
  target: Queue,
  options: SettleOptions = {},
): Promise<SettlementReceipt[]> {
  checkOptions(options);
  const receipts: SettlementReceipt[] = [];
  let queue = await target.sync();
  let { maxActions } = options;
  const goal = totalAt(queue.state.updates, queue.state.updates.length);
  const isBehind = ({ updates, settled }: QueueData): boolean =>
    settled < updates.length && totalAt(updates, settled) < goal;
  while (isBehind(queue.state)) {
    if (options.signal?.aborted) break;
    const receipt = await settleOnce(client, target, queue, { ...options, maxActions });
    // The least that a rival may settle is as quick to prove, so it cannot win every time.
    if (receipt === undefined && target.leastUpdates > 1) maxActions = target.leastUpdates;
    if (receipt !== undefined) {
      receipts.push(receipt);
      options.onSettled?.(receipt);
    }
    queue = await target.sync();
  }
  return receipts;
}

/** Repeats `round` until `signal` aborts. */
export async function watch(
  round: () => Promise<unknown>,
  options: WatchOptions = {},
): Promise<void> {
  const { interval = DEFAULT_INTERVAL_MS, signal, onError } = options;
  checkOptions(options);
  while (!signal?.aborted) {
    await round().catch((error: unknown) => onError?.(error));
    await pause(interval, signal);
  }
}

function checkOptions({ maxActions = DEFAULT_MAX_ACTIONS }: SettleOptions): void {
  if (Number.isInteger(maxActions) && maxActions > 0) return;
  throw new InputError('VALUE_INVALID', 'the most actions to settle must be a positive integer');
}

/** Undefined if another settler or a fork made the plan useless. */
async function settleOnce(
  client: Connection,
  target: Queue,
  start: Synced<QueueData>,
  options: SettleOptions,
): Promise<SettlementReceipt | undefined> {
  const { proofsEnabled } = client.source;
  const { maxActions = DEFAULT_MAX_ACTIONS, runner = inProcessRunner({ proofsEnabled }) } = options;
  await target.prepare();
  const { updates, settled, map } = start.state;
  const actionState = settledActionsOf(start);
  const pending = updates.slice(settled).map(({ entries }) => entries);
  const { leastUpdates } = target;
  const plan = planSettlement({ map, actionState, pending, maxActions, leastUpdates });
  const isShort = plan.updates < leastUpdates;
  const actions = pending.slice(0, plan.updates).flat().length;
  let proof = await client.progress(`Proving ${actions} queued action(s)`, () =>
    proveSteps(runner, plan.steps),
  );
  let tip = updates[updates.length - 1].actionState;

  for (let attempt = 1; ; attempt++) {
    const now = await target.sync();
    const linked = countUpTo(now.state.updates, tip);
    if (settledActionsOf(now) !== actionState || linked === undefined) return undefined;
    if (!isAmongRecent(now, tip, FRESH_STATES)) {
      // The queue has grown, and so will the next plan, until it is long enough to link.
      if (isShort) return undefined;
      const arrived = now.state.updates.slice(linked, linkTarget(now, linked));
      const backlog = arrived.map(({ entries }) => entries);
      const steps = linkSteps(proof, plan.map, backlog);
      proof = await client.progress('Linking new actions', () => proveSteps(runner, steps, proof));
      tip = arrived[arrived.length - 1].actionState;
    }
    try {
      const settlement = await Settlement.from(proof, plan.tail);
      const receipt = await client.send(() => target.settle(settlement));
      return { ...receipt, counted: plan.counted.length, skipped: actions - plan.counted.length };
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      const after = await target.sync();
      if (settledActionsOf(after) !== actionState) return undefined;
      if (isAmongRecent(after, tip, Infinity) || attempt === SEND_ATTEMPTS) throw error;
    }
  }
}

function proveSteps(
  runner: ProofRunner,
  steps: SettlementStep[],
  earlier?: KeyedProof,
): Promise<KeyedProof> {
  const proofs = steps.map((step) => runner.run({ kind: 'settlement-step', step }));
  if (earlier !== undefined) proofs.unshift(Promise.resolve(earlier));
  return mergeAll(proofs, (left, right) => runner.run({ kind: 'settlement-merge', left, right }));
}

/**
 * The count of updates to link up to. An account keeps one action state a slot, and a local chain
 * has many blocks in a slot, each replacing the newest state. So the one before it is preferred.
 */
function linkTarget({ state, zkapp }: Synced<QueueData>, linked: number): number {
  const closed = countUpTo(state.updates, zkapp.actionState[1].toBigInt()) ?? 0;
  return closed > linked ? closed : state.updates.length;
}

function isAmongRecent({ zkapp }: Synced<QueueData>, state: bigint, count: number): boolean {
  return zkapp.actionState.slice(0, count).some((recent) => recent.toBigInt() === state);
}

function settledActionsOf({ state }: Synced<QueueData>): bigint {
  return actionStateAt(state.updates, state.settled) as bigint;
}
