import { Reducer, type Field } from 'o1js';
import { ContractDomain } from '../../contracts/gadgets/domains.js';
import { asEmitted } from '../../contracts/gadgets/padding.js';
import {
  ACTION_SIZE,
  actionOf,
  Actions,
  decodeActions,
  firstUses,
  SettledWitness,
  type QueueEntry,
} from '../../contracts/queue/entries.js';
import { readGatedState } from '../../contracts/gated/state.js';
import { readVerifierState, type VerifierState } from '../../contracts/verifier/state.js';
import type { Domain } from '../core/domains.js';
import { hashIn } from '../core/hash.js';
import { runAtOnce, runWithPauses, type Steps } from '../core/steps.js';
import {
  numbered,
  queueCodec,
  type FirstUse,
  type QueueData,
  type QueuedUpdate,
} from './queue-codec.js';
import type { ContractKind, Replay, ZkappState } from './replica.js';
import type { EmittedBlock } from './source.js';

export type { QueueData, QueuedUpdate };

/** Settled actions that are kept, for a fork to undo. After a deeper one the chain is read again. */
export const UNDOABLE_ACTIONS = 10_000;

// Mina's own prefixes. o1js hashes with them in JavaScript, many times slower than `hashIn`.
const ACTION = 'MinaZkappEvent******' as Domain;
const ACTION_LIST = 'MinaZkappSeqEvents**' as Domain;
const EMPTY_LIST = Actions.empty().hash.toBigInt();
const EMPTY_STATE = Reducer.initialActionState.toBigInt();

/** The action state after the first `count` updates. */
export function actionStateAt(updates: readonly QueuedUpdate[], count: number): bigint | undefined {
  return count === 0 ? EMPTY_STATE : updates[count - 1]?.actionState;
}

/** How many updates lead to `actionState`, if any number does. */
export function countUpTo(
  updates: readonly QueuedUpdate[],
  actionState: bigint,
): number | undefined {
  if (actionState === EMPTY_STATE) return 0;
  return updates.findLastIndex((update) => update.actionState === actionState) + 1 || undefined;
}

export function nextActionState(state: bigint, entries: readonly QueueEntry[]): bigint {
  const list = entries.reduce(
    (hash, entry) => hashIn(ACTION_LIST, [hash, hashIn(ACTION, actionOf(entry))]),
    EMPTY_LIST,
  );
  return hashIn(ACTION_LIST, [state, list]);
}

export type NullifierStatus =
  | { status: 'unused' }
  /** Not accepted yet. `message` is that of the first use in the queue. */
  | { status: 'queued'; message: bigint }
  /** `witness` is for the verifier's `assertSettled`. */
  | { status: 'settled'; message: bigint; witness: SettledWitness }
  /** Under a once-only policy, whose marker account keeps no message. */
  | { status: 'used' };

export function statusIn(queue: QueueData, wanted: bigint): NullifierStatus {
  const { updates, settled, uses, map } = queue;
  const use = uses.get((map.indexOf(wanted) ?? 0) - 1);
  if (use !== undefined) {
    return { status: 'settled', message: use.message, witness: SettledWitness.at(map, wanted) };
  }
  for (let next = settled; next < updates.length; next++) {
    const first = updates[next].entries.find(({ key }) => key === wanted);
    if (first !== undefined) return { status: 'queued', message: first.message };
  }
  return { status: 'unused' };
}

/** The settled entries that counted, in order. */
export function countedIn({ uses }: QueueData): QueueEntry[] {
  return uses.toArray().map(({ policyId, key, message }) => ({ policyId, key, message }));
}

/** Actions that wait, nullifiers that counted, and settled actions that were skipped. */
export function countsIn({ updates, settled, uses }: QueueData): {
  queued: number;
  settled: number;
  skipped: number;
} {
  const done = totalAt(updates, settled);
  const queued = totalAt(updates, updates.length) - done;
  return { queued, settled: uses.length, skipped: done - uses.length };
}

/** How many actions were ever queued, up to the end of the first `count` updates. */
export function totalAt(updates: readonly QueuedUpdate[], count: number): number {
  return updates[count - 1]?.total ?? 0;
}

type StateReader = (
  appState: readonly Field[],
) => Pick<VerifierState, 'settledActions' | 'nullifierRoots'>;

const replayOf = (contract: ContractKind, readState: StateReader): Replay<QueueData> => ({
  contract,
  kind: 'actions',
  ...queueCodec,
  advance: (...args) => runAtOnce(advanced(readState, ...args)),
  advanceWithPauses: (...args) => runWithPauses(advanced(readState, ...args)),
});

export const queueReplay = replayOf('verifier', readVerifierState);
export const gatedQueueReplay = replayOf('zkApp', readGatedState);

function* advanced(
  readState: StateReader,
  known: QueueData,
  from: number,
  blocks: EmittedBlock[],
  zkapp: ZkappState,
): Steps<QueueData | string> {
  const queue = yield* extended(known, from, blocks);
  if (typeof queue === 'string') return queue;
  const { updates, droppedFrom } = queue;
  if (actionStateAt(updates, updates.length) !== zkapp.actionState[0].toBigInt()) {
    return 'an action is missing, out of order, or from an orphaned block';
  }
  const { settledActions, nullifierRoots } = readState(zkapp.appState);
  const settled = countUpTo(updates, settledActions);
  if (settled === undefined || (settled === 0 && droppedFrom !== undefined)) {
    return 'the settled action state is not among them';
  }
  const next = yield* settledUpTo(known, queue, settled);
  if (next.map.root !== nullifierRoots[0]) return 'the root of the nullifiers differs';
  const isSame =
    next.updates.at(-1) === known.updates.at(-1) &&
    next.updates.length === known.updates.length &&
    next.settled === known.settled;
  return isSame ? known : next;
}

type Updates = Pick<QueueData, 'updates' | 'droppedFrom'>;

/** The known updates below the height `from`, and then those of `blocks`. */
export function* extended(
  known: Updates,
  from: number,
  blocks: Iterable<EmittedBlock>,
): Steps<Updates | string> {
  // What was dropped is replaced as a whole or not at all.
  const droppedFrom = from > (known.droppedFrom ?? Infinity) ? known.droppedFrom : undefined;
  const start = droppedFrom === undefined ? from : Math.max(from, known.updates[0].height + 1);
  const updates = known.updates.filter(({ height }) => height < start);
  let { actionState, total } = updates.at(-1) ?? { actionState: EMPTY_STATE, total: 0 };
  for (const { height, updates: emissions } of blocks) {
    if (height < start) continue;
    for (const actions of emissions) {
      if (actions.some((action) => asEmitted(action, ACTION_SIZE) === undefined))
        return `block ${height} has a foreign action`;
      const entries = decodeActions(actions);
      actionState = nextActionState(actionState, entries);
      total += entries.length;
      updates.push({ height, entries, actionState, total });
      yield;
    }
  }
  return { updates, droppedFrom };
}

/** Builds on as much of the known map as no fork has undone, and drops what was settled long ago. */
export function* settledUpTo(known: QueueData, queue: Updates, settled: number): Steps<QueueData> {
  const { updates } = queue;
  const shared = countShared(known.updates.slice(0, known.settled), updates.slice(0, settled));
  const sharedTotal = totalAt(updates, shared);
  let kept = known.uses.length;
  while (kept > 0 && (known.uses.get(kept - 1) as FirstUse).position >= sharedTotal) kept--;
  const uses = known.uses.clone(kept);
  const map = kept < known.uses.length ? known.map.truncated(kept + 1) : known.map.clone();
  const entries = numbered(updates.slice(shared, settled));
  const values: [bigint, bigint][] = [];
  for (const use of firstUses(entries, (key) => map.get(key) !== undefined) as FirstUse[]) {
    uses.set(uses.length, use);
    values.push([use.key, hashIn(ContractDomain.settled, [use.message])]);
    yield;
  }
  yield* map.setAllInSteps(values);

  const oldest = totalAt(updates, settled) - UNDOABLE_ACTIONS;
  const dropped = Math.max(updates.findIndex(({ total }) => total > oldest) - 1, 0);
  const droppedFrom = queue.droppedFrom ?? (dropped > 0 ? updates[0].height : undefined);
  return { updates: updates.slice(dropped), settled: settled - dropped, droppedFrom, uses, map };
}

/** How many of `updates` lead to an action state that `known` reached too. */
function countShared(known: QueuedUpdate[], updates: QueuedUpdate[]): number {
  let last = known.length - 1;
  const index = updates.findLastIndex(({ total, actionState }) => {
    while (last >= 0 && known[last].total > total) last--;
    return last >= 0 && known[last].actionState === actionState;
  });
  return index + 1;
}
