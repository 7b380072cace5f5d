import { InputError } from '../errors.js';
import { hash } from './hash.js';

export interface MapLeaf {
  readonly key: bigint;
  readonly value: bigint;
  readonly nextKey: bigint;
  readonly index: number;
}

/** The leaf at a key, or the one just below it if the key is absent, with its path to the root. */
export interface MapOpening extends MapLeaf {
  readonly siblings: readonly bigint[];
  readonly length: number;
}

/** Everything a map holds, in the layout of the `data` of o1js's `IndexedMerkleMap`. */
export interface MapData {
  nodes: bigint[][];
  sortedLeaves: MapLeaf[];
}

const emptyNodes: bigint[] = [0n];

/**
 * The tree of o1js's `IndexedMerkleMap`, outside circuits: same leaves, same root. It exists because
 * o1js rehashes whole paths on every insert; `setAll` hashes each changed node once.
 */
export class IndexedMap {
  readonly height: number;
  private readonly nodes: bigint[][];
  private sortedLeaves: MapLeaf[];

  private constructor(height: number, data: MapData) {
    this.height = height;
    this.nodes = data.nodes;
    this.sortedLeaves = data.sortedLeaves;
  }

  /** Entries take their leaf positions in the order given. */
  static from(height: number, entries: Iterable<readonly [bigint, bigint]> = []): IndexedMap {
    const first: MapLeaf = { key: 0n, value: 0n, nextKey: 0n, index: 0 };
    const nodes = Array.from({ length: height }, (): bigint[] => []);
    const map = new IndexedMap(height, { nodes, sortedLeaves: [first] });
    map.write(entries, [first]);
    return map;
  }

  /** Adopts `data` without rehashing it. */
  static fromData(data: MapData): IndexedMap {
    return new IndexedMap(data.nodes.length, data);
  }

  /** The root of the tree alone, which o1js calls `_internalRoot`. */
  get treeRoot(): bigint {
    return this.nodes[this.height - 1][0];
  }

  /** Commits to the length too, so that the next free leaf is fixed. */
  get root(): bigint {
    return hash([this.treeRoot, BigInt(this.length)]);
  }

  /** Leaves in use, the reserved leaf of key 0 included. */
  get length(): number {
    return this.sortedLeaves.length;
  }

  get(key: bigint): bigint | undefined {
    const leaf = this.leafAtOrBelow(key);
    return leaf.key === key ? leaf.value : undefined;
  }

  setAll(entries: Iterable<readonly [bigint, bigint]>): void {
    this.write(entries, []);
  }

  open(key: bigint): MapOpening {
    const leaf = this.leafAtOrBelow(key);
    const siblings = this.nodes
      .slice(0, -1)
      .map((row, level) => row[(leaf.index >> level) ^ 1] ?? emptyNode(level));
    return { ...leaf, siblings, length: this.length };
  }

  /** A copy that the caller may change. */
  toData(): MapData {
    return { nodes: this.nodes.map((row) => [...row]), sortedLeaves: [...this.sortedLeaves] };
  }

  clone(): IndexedMap {
    return IndexedMap.fromData(this.toData());
  }

  /** The map as it was at an earlier length, if no value has changed since. */
  truncated(length: number): IndexedMap {
    const kept = this.sortedLeaves.filter(({ index }) => index < length);
    const nodes = this.nodes.map((row, level) => row.slice(0, Math.ceil(length / 2 ** level)));
    const map = new IndexedMap(this.height, { nodes, sortedLeaves: kept });
    // The last leaf's path has lost its right-hand siblings.
    const last = kept.filter(({ index }) => index === length - 1);
    map.write([], last);
    return map;
  }

  private write(entries: Iterable<readonly [bigint, bigint]>, changed: MapLeaf[]): void {
    const values = new Map(entries);
    if (values.has(0n)) throw new InputError('VALUE_INVALID', 'key 0 is reserved');
    const added = [...values.keys()]
      .filter((key) => this.get(key) === undefined)
      .map((key, offset) => ({ key, value: -1n, nextKey: 0n, index: this.length + offset }));
    const capacity = 2 ** (this.height - 1) - 1;
    if (this.length - 1 + added.length > capacity) {
      throw new InputError('LIMIT_EXCEEDED', `this Merkle map holds at most ${capacity} entries`);
    }
    const sorted = this.sortedLeaves.concat(added).sort((a, b) => (a.key < b.key ? -1 : 1));
    this.sortedLeaves = sorted.map((leaf, position) => {
      const value = values.get(leaf.key) ?? leaf.value;
      const nextKey = sorted[position + 1]?.key ?? 0n;
      if (value === leaf.value && nextKey === leaf.nextKey) return leaf;
      const updated = { ...leaf, value, nextKey };
      changed.push(updated);
      return updated;
    });
    this.rehash(changed);
  }

  private rehash(leaves: MapLeaf[]): void {
    // In index order, so that the rows stay dense arrays.
    leaves.sort((a, b) => a.index - b.index);
    for (const { key, value, nextKey, index } of leaves) {
      this.nodes[0][index] = hash([key, value, nextKey]);
    }
    let indices = leaves.map((leaf) => leaf.index);
    for (let level = 1; level < this.height; level++) {
      indices = [...new Set(indices.map((index) => index >> 1))];
      const below = this.nodes[level - 1];
      for (const index of indices) {
        const right = below[2 * index + 1] ?? emptyNode(level - 1);
        this.nodes[level][index] = hash([below[2 * index], right]);
      }
    }
  }

  private leafAtOrBelow(key: bigint): MapLeaf {
    let low = 0;
    let high = this.sortedLeaves.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.sortedLeaves[middle].key <= key) low = middle;
      else high = middle - 1;
    }
    return this.sortedLeaves[low];
  }
}

/** A map built from sorted entries has a root that does not depend on their original order. */
export function sortedByKey(entries: [bigint, bigint][]): [bigint, bigint][] {
  return entries.sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
}

function emptyNode(level: number): bigint {
  while (emptyNodes.length <= level) {
    const last = emptyNodes[emptyNodes.length - 1];
    emptyNodes.push(hash([last, last]));
  }
  return emptyNodes[level];
}
