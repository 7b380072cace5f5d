import { IndexedMap } from '../core/indexed-map.js';

export type Entry = readonly [key: bigint, value: bigint];

/**
 * The map that holds exactly `entries` (distinct keys, in order of insertion), reusing the hashes
 * of `known` as far as the two agree. So a new block or a short reorganisation costs little.
 */
export function mapOf(entries: readonly Entry[], known: IndexedMap): IndexedMap {
  const data = known.toData();
  let shared = Math.min(entries.length, known.length - 1);
  for (const { key, value, index } of data.sortedLeaves) {
    if (index === 0 || index > shared) continue;
    if (entries[index - 1][0] !== key || entries[index - 1][1] !== value) shared = index - 1;
  }
  if (shared === 0) return IndexedMap.from(known.height, entries);
  if (shared === entries.length && shared === known.length - 1) return known;
  const map = IndexedMap.fromData({
    nodes: data.nodes.map((row, level) => row.slice(0, (shared >> level) + 1)),
    // The last leaf kept is written again, since its path may have lost siblings on the right.
    sortedLeaves: data.sortedLeaves
      .filter(({ index }) => index <= shared)
      .map((leaf) => (leaf.index === shared ? { ...leaf, value: -1n } : leaf)),
  });
  map.setAll(entries.slice(shared - 1));
  return map;
}
