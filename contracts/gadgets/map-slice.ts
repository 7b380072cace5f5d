/** o1js's `IndexedMerkleMap` in circuits, fed with only the leaves and nodes that a proof touches. */
import { Field, IndexedMerkleMap, Provable, type Bool } from 'o1js';
import { mod } from '../../src/core/field.js';
import type { IndexedMap, MapLeaf } from '../../src/core/indexed-map.js';

/** Plain JSON, whose size does not depend on the map's. */
export interface MapSlice {
  treeRoot: string;
  length: number;
  leaves: { key: string; value: string; nextKey: string; index: number }[];
  nodes: [level: number, index: number, hash: string][];
}

/** Enough of `map` to write `keys` in any order. */
export function sliceOf(map: IndexedMap, keys: readonly bigint[]): MapSlice {
  // A write opens its leaf and the one before; a skipped write opens key 0.
  const opened = [0n, ...keys].flatMap((key) => [map.open(key), map.open(mod(key - 1n))]);
  const leaves = [...new Map(opened.map((leaf) => [leaf.index, leaf])).values()];
  const positions = [...leaves.map((leaf) => leaf.index), map.length];
  return {
    treeRoot: String(map.treeRoot),
    length: map.length,
    leaves: leaves
      .sort((a, b) => (a.key < b.key ? -1 : 1))
      .map(({ key, value, nextKey, index }) => ({
        key: String(key),
        value: String(value),
        nextKey: String(nextKey),
        index,
      })),
    nodes: Array.from({ length: map.height - 1 }).flatMap((_, level) => {
      const siblings = new Set(positions.map((position) => (position >> level) ^ 1));
      return [...siblings].flatMap((index): MapSlice['nodes'] => {
        const hash = map.node(level, index);
        return hash === undefined ? [] : [[level, index, String(hash)]];
      });
    }),
  };
}

/** An untrusted map: the caller ties its `root` to something trusted. */
export function witnessMap(height: number, slice: () => MapSlice): IndexedMerkleMap {
  return Provable.witness(IndexedMerkleMap(height).provable, () => {
    const { treeRoot, length, leaves, nodes } = slice();
    const rows = Array.from({ length: height }, (): bigint[] => []);
    for (const [level, index, hash] of nodes) rows[level][index] = BigInt(hash);
    const sortedLeaves = leaves.map(({ key, value, nextKey, index }): MapLeaf => ({
      key: BigInt(key),
      value: BigInt(value),
      nextKey: BigInt(nextKey),
      index,
    }));
    return {
      _internalRoot: BigInt(treeRoot),
      length: BigInt(length),
      data: { nodes: rows, sortedLeaves },
    };
  });
}

/**
 * Sets a key if `condition` holds, and returns its earlier value, or zero. Key 0 is never written.
 *
 * o1js's `setIf` skips by writing zero to key 0, and there accepts any leaf as the one before: a
 * dishonest prover could cut the list short and hide every later key. So a skip is undone here.
 */
export function writeIf(map: IndexedMerkleMap, condition: Bool, key: Field, value: Field): Field {
  const isWritten = condition.and(key.equals(0).not());
  const { _internalRoot: treeRoot, length } = map;
  const earlier = map.setIf(isWritten, key, value);
  map._internalRoot = Provable.if(isWritten, map._internalRoot, treeRoot);
  map.length = Provable.if(isWritten, map.length, length);
  return Provable.if(isWritten.and(earlier.isSome), earlier.value, Field(0));
}

/** Like `writeIf`, but a key that has a value keeps it. */
export function writeFirstIf(
  map: IndexedMerkleMap,
  condition: Bool,
  key: Field,
  value: Field,
): void {
  const kept = Provable.witness(Field, () => {
    const wanted = condition.toBoolean() ? key.toBigInt() : 0n;
    return map.data.get().sortedLeaves.find((leaf) => leaf.key === wanted)?.value ?? 0n;
  });
  const earlier = writeIf(map, condition, key, Provable.if(kept.equals(0), value, kept));
  earlier.assertEquals(kept, 'the first use of a key must stay');
}
