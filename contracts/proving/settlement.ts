/** Plans and proves settlements: `planSettlement`, then `proveSettlement`, then `settle`. */
import { Field, type VerificationKey } from 'o1js';
import type { CompileOptions } from '../../src/core/compile-once.js';
import { toBigInts, toFields } from '../../src/core/hash.js';
import type { IndexedMap } from '../../src/core/indexed-map.js';
import { type KeyedProof } from '../../src/core/side-loading.js';
import { InputError } from '../../src/errors.js';
import { sliceOf } from '../gadgets/map-slice.js';
import { PINNED_KEY_HASHES } from '../pinned-keys.js';
import { actionOf, Actions, applyEntries, type QueueEntry } from '../queue/entries.js';
import {
  Cursor,
  settlementProgram,
  SettlementRange,
  SMALL_STEP,
  smallSettlementProgram,
  STEP,
  type SettlementStep,
} from '../queue/settlement-program.js';
import type { Tail } from '../queue/settlement.js';
import { LeafProver, TreeProver, type ProveOptions } from './program-prover.js';

const DEFAULT_MAX_ACTIONS = 11 * STEP.actions;

type Action = QueueEntry & { endsUpdate: boolean };

const smallProver = new LeafProver(smallSettlementProgram, PINNED_KEY_HASHES.smallSettlement);
const prover = new TreeProver(
  settlementProgram,
  PINNED_KEY_HASHES.settlement,
  (left, right) => new SettlementRange({ from: left.from, to: right.to }),
);

/** The entries of each account update, oldest first. */
export type Backlog = readonly (readonly QueueEntry[])[];

export interface SettlementPlan {
  /** Each can be proved on its own; merge the proofs in this order. */
  steps: SettlementStep[];
  /** How many of the pending updates are settled. The rest are only linked. */
  updates: number;
  /** The entries that were first uses. */
  counted: QueueEntry[];
  /** The map and the settled action state afterwards. */
  map: IndexedMap;
  actionState: bigint;
  /** Present if it holds `leastUpdates`. */
  tail?: Tail;
}

/**
 * Plans one transaction from the verifier's `map` and settled `actionState`. `pending` must reach
 * the account's present action state. Whole updates are taken up to `maxActions`, and at least
 * `leastUpdates` if there are as many.
 */
export function planSettlement(options: {
  map: IndexedMap;
  actionState: bigint;
  pending: Backlog;
  maxActions?: number;
  leastUpdates?: number;
}): SettlementPlan {
  const { pending, maxActions = DEFAULT_MAX_ACTIONS, leastUpdates = 1 } = options;
  if (pending.length === 0 || pending.some((update) => update.length === 0)) {
    throw new InputError('USAGE', 'a settlement needs updates that have actions');
  }
  let updates = 1;
  for (let total = pending[0].length; updates < pending.length; updates++) {
    total += pending[updates].length;
    if (total > maxActions && updates >= leastUpdates) break;
  }
  const actions = pending
    .slice(0, updates)
    .flatMap((update) =>
      update.map((entry, index) => ({ ...entry, endsUpdate: index === update.length - 1 })),
    );
  const links = pending.slice(updates).map(hashList);
  const tail = tailOf(options.actionState, pending.slice(0, updates), leastUpdates);
  const start = Cursor.at(Field(options.map.root), Field(options.actionState));
  const isSmall = actions.length <= SMALL_STEP.actions && links.length <= SMALL_STEP.links;
  const plan = { ...stepsFrom(start, options.map, actions, links), updates, tail };
  return isSmall ? { ...plan, steps: [{ ...plan.steps[0], isSmall }] } : plan;
}

/**
 * Steps that carry a finished proof on to a later action state, settling nothing more. A proof is
 * only good while its last state is among the account's five most recent. `map` is the plan's.
 */
export function linkSteps(proved: KeyedProof, map: IndexedMap, arrived: Backlog): SettlementStep[] {
  const { to } = prover.statementOf(proved.proof.publicInput);
  return stepsFrom(to, map, [], arrived.map(hashList)).steps;
}

function tailOf(start: bigint, updates: Backlog, length: number): Tail | undefined {
  if (length === 1 || updates.length < length) return undefined;
  const lists = updates.map(hashList);
  const before = lists
    .slice(0, -length)
    .reduce((state, list) => Actions.updateSequenceState(state, list), Field(start));
  return { actionState: before.toBigInt(), lists: toBigInts(lists.slice(-length)) };
}

function stepsFrom(
  start: Cursor,
  startMap: IndexedMap,
  actions: Action[],
  links: Field[],
): Omit<SettlementPlan, 'updates'> {
  const map = startMap.clone();
  const steps: SettlementStep[] = [];
  const counted: QueueEntry[] = [];
  let cursor = start;
  while (actions.length + links.length > 0) {
    const folded = actions.splice(0, STEP.actions);
    const linked = actions.length === 0 ? links.splice(0, STEP.links) : [];
    const keys = folded.map(({ key }) => key);
    const slice = sliceOf(map, keys);
    counted.push(...applyEntries(map, folded));
    const to = advance(cursor, Field(map.root), folded, linked);
    steps.push({
      range: SettlementRange.toFields({ from: cursor, to }).map(String),
      actions: folded.map(({ policyId, key, message, endsUpdate }) => ({
        policyId: String(policyId),
        key: String(key),
        message: String(message),
        endsUpdate,
      })),
      links: linked.map(String),
      map: slice,
    });
    cursor = to;
  }
  return { steps, counted, map, actionState: cursor.settled.toBigInt() };
}

function hashList(update: readonly QueueEntry[]): Field {
  return update.reduce(extend, Actions.empty().hash);
}

function extend(listHash: Field, entry: QueueEntry): Field {
  return Actions.pushEvent({ hash: listHash, data: [] }, toFields(actionOf(entry))).hash;
}

function advance(from: Cursor, root: Field, actions: Action[], links: Field[]): Cursor {
  let { settled, openList, tip } = from;
  for (const action of actions) {
    openList = extend(openList, action);
    if (!action.endsUpdate) continue;
    tip = settled = Actions.updateSequenceState(settled, openList);
    openList = Actions.empty().hash;
  }
  for (const listHash of links) tip = Actions.updateSequenceState(tip, listHash);
  return new Cursor({ root, settled, openList, tip });
}

export function compileSettlement(options?: CompileOptions): Promise<VerificationKey> {
  return prover.compile(options);
}

/** The program of settlements with only a few actions. */
export function compileSmallSettlement(options?: CompileOptions): Promise<VerificationKey> {
  return smallProver.compile(options);
}

/** A small step's proof cannot be merged, so it keeps the step, to be proved again if need be. */
export type StepProof = KeyedProof & { smallStep?: SettlementStep };

export async function proveStep(
  step: SettlementStep,
  options: ProveOptions = {},
): Promise<StepProof> {
  const range = prover.statementOf(step.range);
  if (!step.isSmall) return prover.leaf(range, step, options);
  return { ...(await smallProver.leaf(range, step, options)), smallStep: step };
}

/** `right` must start where `left` ends. */
export async function mergeSettlements(
  left: StepProof,
  right: StepProof,
  options: ProveOptions = {},
): Promise<KeyedProof> {
  const mergeable = async (proved: StepProof): Promise<KeyedProof> =>
    proved.smallStep ? proveStep({ ...proved.smallStep, isSmall: false }, options) : proved;
  return prover.merge(await mergeable(left), await mergeable(right), options);
}

/** Proves and merges all the steps in this process. */
export function proveSettlement(
  steps: readonly SettlementStep[],
  options: ProveOptions = {},
): Promise<KeyedProof> {
  return prover.tree(steps, proveStep, options);
}
