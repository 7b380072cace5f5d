/** A queue's state as a list of changes, so that a save need only add what is new. */
import {
  actionOf,
  decodeActions,
  firstUses,
  NULLIFIER_MAP_HEIGHT,
  type QueueEntry,
} from '../../contracts/queue/entries.js';
import { IndexedMap, type MapLeaf } from '../core/indexed-map.js';
import { PagedList } from '../core/paged-list.js';
import { assertVersion } from '../io/versioned.js';
import { mapFromJSON, type MapJson } from './snapshot.js';
import type { Emission } from './source.js';
import type { StateCodec } from './state-store.js';

/** The actions of one account update. */
export interface QueuedUpdate {
  height: number;
  entries: QueueEntry[];
  /** The account's action state after it. */
  actionState: bigint;
  /** How many actions were ever queued, up to its last. */
  total: number;
}

/** A settled entry that counted. `position` is the number of actions before it. */
export type FirstUse = QueueEntry & { position: number };

export interface QueueData {
  /** All that wait, after the last that were settled, oldest first. */
  updates: readonly QueuedUpdate[];
  /** How many of them are in `map`. */
  settled: number;
  /** The height of the first update ever, once it has been dropped from `updates`. */
  droppedFrom?: number;
  /** In the order of the map's leaves, after the reserved one. */
  uses: PagedList<FirstUse>;
  map: IndexedMap;
}

const VERSION = 2;

/** Field elements are hexadecimal here, which is quicker to read than decimal. */
type UseJson = [position: number, policyId: string, key: string, message: string, value: string];
type Change =
  | ['nodes', level: number, start: number, count: number, hashes: string]
  | ['uses', start: number, uses: UseJson[]]
  | ['keep', start: number, end: number]
  | ['update', height: number, total: number, actionState: string, entries: string[][]]
  | ['counts', uses: number, settled: number, droppedFrom: number | null];

interface Version1 {
  updates: [height: number, actionState: string, actions: Emission][];
  settled: number;
  map: MapJson;
}

const toHex = (value: bigint): string => value.toString(16);
const fromHex = (text: string): bigint => BigInt(`0x${text}`);

export const queueCodec: StateCodec<QueueData> = {
  empty: () => ({
    updates: [],
    settled: 0,
    uses: PagedList.from(),
    map: IndexedMap.from(NULLIFIER_MAP_HEIGHT),
  }),
  toJSON: (state) => ({ version: VERSION, changes: [...changesOf(state)] }),
  fromJSON(json) {
    const { version, changes } = json as { version?: number; changes: Change[] };
    if (version === undefined) return fromVersion1(json as Version1);
    assertVersion('snapshot', version, VERSION);
    return fromChanges(changes);
  },
  incremental: { changesOf, fromChanges },
};

function* changesOf(state: QueueData, earlier?: QueueData): Generator<Change> {
  const { updates, uses, map } = state;
  for (const run of map.nodesChangedSince(earlier?.map)) {
    yield ['nodes', run.level, run.start, run.hashes.length, run.hashes.map(toHex).join()];
  }
  const useToJSON = ({ position, policyId, key, message }: FirstUse): UseJson => [
    position,
    toHex(policyId),
    toHex(key),
    toHex(message),
    toHex(map.get(key) as bigint),
  ];
  for (const [start, run] of uses.changesSince(earlier?.uses)) {
    yield ['uses', start, run.map(useToJSON)];
  }
  const before = earlier?.updates ?? [];
  const start = Math.max(before.indexOf(updates[0]), 0);
  let kept = 0;
  while (kept < updates.length && updates[kept] === before[start + kept]) kept++;
  yield ['keep', start, start + kept];
  for (const { height, total, actionState, entries } of updates.slice(kept)) {
    const actions = entries.map((entry) => actionOf(entry).map(toHex));
    yield ['update', height, total, toHex(actionState), actions];
  }
  yield ['counts', uses.length, state.settled, state.droppedFrom ?? null];
}

function fromChanges(changes: Iterable<unknown>): QueueData {
  const nodes = Array.from({ length: NULLIFIER_MAP_HEIGHT }, () => PagedList.from<bigint>());
  const policyIds = new Map<string, bigint>();
  const uses: FirstUse[] = [];
  const values: bigint[] = [];
  let updates: QueuedUpdate[] = [];
  let counts: Pick<QueueData, 'settled' | 'droppedFrom'> = { settled: 0 };
  for (const change of changes as Iterable<Change>) {
    if (change[0] === 'nodes') {
      const [, level, start, count, hashes] = change;
      nodes[level].setRun(start, count, () => hashes.split(',').map(fromHex));
    } else if (change[0] === 'uses') {
      change[2].forEach(([position, policy, key, message, value], offset) => {
        const policyId = policyIds.get(policy) ?? fromHex(policy);
        policyIds.set(policy, policyId);
        uses[change[1] + offset] = {
          policyId,
          key: fromHex(key),
          message: fromHex(message),
          position,
        };
        values[change[1] + offset] = fromHex(value);
      });
    } else if (change[0] === 'keep') {
      updates = updates.slice(change[1], change[2]);
    } else if (change[0] === 'update') {
      const [, height, total, actionState, actions] = change;
      const entries = actions.map(entryFromJSON);
      updates.push({ height, entries, actionState: fromHex(actionState), total });
    } else {
      uses.length = change[1];
      counts = { settled: change[2], droppedFrom: change[3] ?? undefined };
    }
  }
  const rows = nodes.map((row, level) => row.clone(Math.ceil((uses.length + 1) / 2 ** level)));
  const map = IndexedMap.fromRows(rows, sortedLeaves(uses, values));
  return { updates, ...counts, uses: PagedList.from(uses), map };
}

function entryFromJSON([policyId, key, message]: string[]): QueueEntry {
  return { policyId: fromHex(policyId), key: fromHex(key), message: fromHex(message) };
}

function sortedLeaves(uses: FirstUse[], values: bigint[]): MapLeaf[] {
  const keys = [0n, ...uses.map(({ key }) => key)];
  // Floats in one array settle nearly every comparison, without a jump to each key in memory.
  const rough = new Float64Array(keys.map(Number));
  const order = keys
    .map((_, index) => index)
    .sort((a, b) => ((rough[a] === rough[b] ? keys[a] < keys[b] : rough[a] < rough[b]) ? -1 : 1));
  return order.map((index, position) => ({
    key: keys[index],
    value: index === 0 ? 0n : values[index - 1],
    nextKey: keys[order[position + 1] ?? 0],
    index,
  }));
}

function fromVersion1({ settled, ...json }: Version1): QueueData {
  let total = 0;
  const updates = json.updates.map(([height, actionState, actions]) => ({
    height,
    entries: decodeActions(actions),
    actionState: BigInt(actionState),
    total: (total += actions.length),
  }));
  const uses = PagedList.from(firstUses(numbered(updates.slice(0, settled))) as FirstUse[]);
  return { updates, settled, uses, map: mapFromJSON(json.map) };
}

/** Each entry, as it is kept if it counts. */
export function* numbered(updates: readonly QueuedUpdate[]): Generator<FirstUse> {
  for (const { entries, total } of updates) {
    let position = total - entries.length;
    for (const { policyId, key, message } of entries) {
      yield { policyId, key, message, position: position++ };
    }
  }
}
