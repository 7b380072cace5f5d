import { Reducer } from 'o1js';
import { asEmitted } from '../../contracts/gadgets/padding.js';
import {
  ACTION_SIZE,
  actionOf,
  Actions,
  applyEntries,
  decodeActions,
  NULLIFIER_MAP_HEIGHT,
  type QueueEntry,
} from '../../contracts/queue/entries.js';
import { readVerifierState } from '../../contracts/verifier/state.js';
import type { Domain } from '../core/domains.js';
import { hashIn } from '../core/hash.js';
import { IndexedMap } from '../core/indexed-map.js';
import type { Replay } from './replica.js';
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

export const queueReplay: Replay<QueueData> = {
  contract: 'verifier',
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
    const { settledActions, nullifierRoots } = readVerifierState(zkapp.appState);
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
};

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
