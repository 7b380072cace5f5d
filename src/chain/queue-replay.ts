import { Reducer, type Field } from 'o1js';
import { asEmitted } from '../../contracts/gadgets/padding.js';
import {
  ACTION_SIZE,
  actionOf,
  Actions,
  applyEntries,
  decodeActions,
  firstUses,
  NULLIFIER_MAP_HEIGHT,
  SettledWitness,
  type QueueEntry,
} from '../../contracts/queue/entries.js';
import { readGatedState } from '../../contracts/gated/state.js';
import { readVerifierState, type VerifierState } from '../../contracts/verifier/state.js';
import type { Domain } from '../core/domains.js';
import { hashIn } from '../core/hash.js';
import { IndexedMap } from '../core/indexed-map.js';
import type { ContractKind, Replay } from './replica.js';
import { mapFromJSON, mapToJSON, type MapJson } from './snapshot.js';
import type { Emission } from './source.js';

/** The actions of one account update. */
export interface QueuedUpdate {
  height: number;
  entries: QueueEntry[];
  /** The account's action state after it. */
  actionState: bigint;
}

export interface QueueData {
  /** Everything ever queued, oldest first. */
  updates: readonly QueuedUpdate[];
  /** How many of them are in `map`. */
  settled: number;
  map: IndexedMap;
}

interface QueueJson {
  updates: [height: number, actionState: string, actions: Emission][];
  settled: number;
  map: MapJson;
}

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

export function statusIn({ updates, map }: QueueData, wanted: bigint): NullifierStatus {
  const first = updates.flatMap(({ entries }) => entries).find((entry) => entry.key === wanted);
  if (first === undefined) return { status: 'unused' };
  const { message } = first;
  if (map.get(wanted) === undefined) return { status: 'queued', message };
  return { status: 'settled', message, witness: SettledWitness.at(map, wanted) };
}

/** The settled entries that counted, in order. */
export function countedIn({ updates, settled }: QueueData): QueueEntry[] {
  return firstUses(updates.slice(0, settled).flatMap(({ entries }) => entries));
}

type StateReader = (
  appState: readonly Field[],
) => Pick<VerifierState, 'settledActions' | 'nullifierRoots'>;

const replayOf = (contract: ContractKind, readState: StateReader): Replay<QueueData> => ({
  contract,
  kind: 'actions',

  empty: () => ({ updates: [], settled: 0, map: IndexedMap.from(NULLIFIER_MAP_HEIGHT) }),

  advance(known, from, blocks, zkapp) {
    const updates = known.updates.filter(({ height }) => height < from);
    let actionState = updates.at(-1)?.actionState ?? EMPTY_STATE;
    for (const { height, updates: emissions } of blocks) {
      for (const actions of emissions) {
        if (actions.some((action) => asEmitted(action, ACTION_SIZE) === undefined))
          return `block ${height} has a foreign action`;
        const entries = decodeActions(actions);
        actionState = nextActionState(actionState, entries);
        updates.push({ height, entries, actionState });
      }
    }
    if (actionState !== zkapp.actionState[0].toBigInt()) {
      return 'an action is missing, out of order, or from an orphaned block';
    }
    const { settledActions, nullifierRoots } = readState(zkapp.appState);
    const settled = countUpTo(updates, settledActions);
    if (settled === undefined) return 'the settled action state is not among them';
    const map = settledMap(known, updates, settled);
    if (map.root !== nullifierRoots[0]) return 'the root of the nullifiers differs';
    const isSame = map === known.map && updates.at(-1) === known.updates.at(-1);
    return isSame ? known : { updates, settled, map };
  },

  toJSON: ({ updates, settled, map }): QueueJson => ({
    updates: updates.map(({ height, actionState, entries }) => [
      height,
      String(actionState),
      entries.map((entry) => actionOf(entry).map(String)).reverse(),
    ]),
    settled,
    map: mapToJSON(map),
  }),

  fromJSON(value) {
    const { updates, settled, map } = value as QueueJson;
    return {
      updates: updates.map(([height, actionState, actions]) => ({
        height,
        actionState: BigInt(actionState),
        entries: decodeActions(actions),
      })),
      settled,
      map: mapFromJSON(map),
    };
  },
});

export const queueReplay = replayOf('verifier', readVerifierState);
export const gatedQueueReplay = replayOf('zkApp', readGatedState);

/** Builds on the known map, unless a fork has undone some of what it holds. */
function settledMap(known: QueueData, updates: QueuedUpdate[], settled: number): IndexedMap {
  const stillHolds =
    known.settled <= settled &&
    actionStateAt(updates, known.settled) === actionStateAt(known.updates, known.settled);
  if (stillHolds && known.settled === settled) return known.map;
  const map = stillHolds ? known.map.clone() : IndexedMap.from(NULLIFIER_MAP_HEIGHT);
  const added = updates.slice(stillHolds ? known.settled : 0, settled);
  applyEntries(
    map,
    added.flatMap(({ entries }) => entries),
  );
  return map;
}
