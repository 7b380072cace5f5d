import { InputError } from '../errors.js';
import { hash } from './hash.js';
import { inPages, PAGE_SIZE, PagedList } from './paged-list.js';
import { runAtOnce, type Steps } from './steps.js';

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
/** The `nextKey` of a leaf that is yet to be linked and hashed. */
const UNLINKED = -1n;

/**
 * The tree of o1js's `IndexedMerkleMap`, outside circuits: same leaves, same root. It exists because
 * o1js rehashes whole paths on every insert; `setAll` hashes each changed node once. A clone shares
 * what neither changes.
 */
export class IndexedMap {
  readonly height: number;

  /** `pages` hold the leaves in the order of their keys. They are replaced, never changed. */
  private constructor(
    private readonly nodes: PagedList<bigint>[],
    private pages: MapLeaf[][],
    private leafCount: number,
  ) {
    this.height = nodes.length;
  }

  /** Entries take their leaf positions in the order given. */
  static from(height: number, entries: Iterable<readonly [bigint, bigint]> = []): IndexedMap {
    const first: MapLeaf = { key: 0n, value: 0n, nextKey: 0n, index: 0 };
    const nodes = Array.from({ length: height }, () => PagedList.from<bigint>());
    const map = new IndexedMap(nodes, [[first]], 1);
    runAtOnce(map.rehash([first, ...map.write(entries)]));
    return map;
  }

  /** Takes `data` as it is, without rehashing it. */
  static fromData({ nodes, sortedLeaves }: MapData): IndexedMap {
    return IndexedMap.fromRows(
      nodes.map((row) => PagedList.from(row)),
      sortedLeaves,
    );
  }

  /** @internal */
  static fromRows(rows: PagedList<bigint>[], sortedLeaves: MapLeaf[]): IndexedMap {
    return new IndexedMap(rows, inPages(sortedLeaves), sortedLeaves.length);
  }

  /** The root of the tree alone, which o1js calls `_internalRoot`. */
  get treeRoot(): bigint {
    return this.node(this.height - 1, 0) as bigint;
  }

  /** Commits to the length too, so that the next free leaf is fixed. */
  get root(): bigint {
    return hash([this.treeRoot, BigInt(this.length)]);
  }

  /** Leaves in use, the reserved leaf of key 0 included. */
  get length(): number {
    return this.leafCount;
  }

  get(key: bigint): bigint | undefined {
    const leaf = this.leafAtOrBelow(key);
    return leaf.key === key ? leaf.value : undefined;
  }

  setAll(entries: Iterable<readonly [bigint, bigint]>): void {
    runAtOnce(this.setAllInSteps(entries));
  }

  /** @internal The map is of no use until the last step. */
  setAllInSteps(entries: Iterable<readonly [bigint, bigint]>): Steps<void> {
    return this.rehash(this.write(entries));
  }

  open(key: bigint): MapOpening {
    const leaf = this.leafAtOrBelow(key);
    const siblings = this.nodes
      .slice(0, -1)
      .map((row, level) => row.get((leaf.index >> level) ^ 1) ?? emptyNode(level));
    return { ...leaf, siblings, length: this.length };
  }

  /** @internal The position of a key's leaf. */
  indexOf(key: bigint): number | undefined {
    const leaf = this.leafAtOrBelow(key);
    return leaf.key === key ? leaf.index : undefined;
  }

  /** @internal Undefined if no leaf below it is in use. Level 0 holds the leaves' hashes. */
  node(level: number, index: number): bigint | undefined {
    return this.nodes[level].get(index);
  }

  /** @internal */
  *nodesChangedSince(
    earlier?: IndexedMap,
  ): Generator<{ level: number; start: number; hashes: bigint[] }> {
    for (const [level, row] of this.nodes.entries()) {
      for (const [start, hashes] of row.changesSince(earlier?.nodes[level])) {
        yield { level, start, hashes };
      }
    }
  }

  /** A copy that the caller may change. */
  toData(): MapData {
    return { nodes: this.nodes.map((row) => row.toArray()), sortedLeaves: this.pages.flat() };
  }

  clone(): IndexedMap {
    const nodes = this.nodes.map((row) => row.clone());
    return new IndexedMap(nodes, this.pages, this.length);
  }

  /** The map as it was at an earlier length, if no value has changed since. */
  truncated(length: number): IndexedMap {
    const kept = this.pages.flatMap((page) => page.filter(({ index }) => index < length));
    const nodes = this.nodes.map((row, level) => row.clone(Math.ceil(length / 2 ** level)));
    // The last leaf's path has lost its right-hand siblings.
    const changed = kept.filter(({ index }) => index === length - 1);
    const map = new IndexedMap(nodes, inPages(linked(kept, 0n, changed)), kept.length);
    runAtOnce(map.rehash(changed));
    return map;
  }

  /** Returns the leaves to rehash. */
  private write(entries: Iterable<readonly [bigint, bigint]>): MapLeaf[] {
    const values = new Map(entries);
    if (values.has(0n)) throw new InputError('VALUE_INVALID', 'key 0 is reserved');
    const written = new Map<MapLeaf[], MapLeaf[]>();
    let { length } = this;
    for (const [key, value] of values) {
      const page = this.pageOf(key);
      const leaf = lastAtOrBelow(page, key, keyOf);
      if (leaf.key === key && leaf.value === value) continue;
      if (!written.has(page)) written.set(page, []);
      const index = leaf.key === key ? leaf.index : length++;
      written.get(page)?.push({ key, value, nextKey: UNLINKED, index });
    }
    const capacity = 2 ** (this.height - 1) - 1;
    if (length - 1 > capacity) {
      throw new InputError('LIMIT_EXCEEDED', `this Merkle map holds at most ${capacity} entries`);
    }
    const changed: MapLeaf[] = [];
    this.pages = this.pages.flatMap((page, number, pages) => {
      const fresh = written.get(page);
      if (fresh === undefined) return [page];
      const replaced = new Set(fresh.map(({ index }) => index).filter((it) => it < this.length));
      const merged = page.filter(({ index }) => !replaced.has(index)).concat(fresh);
      merged.sort((a, b) => (a.key < b.key ? -1 : 1));
      const leaves = linked(merged, pages[number + 1]?.[0].key ?? 0n, changed);
      return leaves.length < 2 * PAGE_SIZE ? [leaves] : inPages(leaves);
    });
    this.leafCount = length;
    return changed;
  }

  private *rehash(leaves: MapLeaf[]): Steps<void> {
    // In index order, so that the rows stay dense arrays.
    leaves.sort((a, b) => a.index - b.index);
    for (const { key, value, nextKey, index } of leaves) {
      this.nodes[0].set(index, hash([key, value, nextKey]));
      yield;
    }
    let indices = leaves.map((leaf) => leaf.index);
    for (let level = 1; level < this.height; level++) {
      indices = [...new Set(indices.map((index) => index >> 1))];
      const below = this.nodes[level - 1];
      for (const index of indices) {
        const right = below.get(2 * index + 1) ?? emptyNode(level - 1);
        this.nodes[level].set(index, hash([below.get(2 * index) as bigint, right]));
        yield;
      }
    }
  }

  private pageOf(key: bigint): MapLeaf[] {
    return lastAtOrBelow(this.pages, key, (page) => page[0].key);
  }

  private leafAtOrBelow(key: bigint): MapLeaf {
    return lastAtOrBelow(this.pageOf(key), key, keyOf);
  }
}

function keyOf(leaf: MapLeaf): bigint {
  return leaf.key;
}

function lastAtOrBelow<T>(sorted: readonly T[], key: bigint, keyIn: (item: T) => bigint): T {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyIn(sorted[middle]) <= key) low = middle;
    else high = middle - 1;
  }
  return sorted[low];
}

/** Points each leaf at the next, and the last at `following`. Adds those it replaces to `changed`. */
function linked(sorted: MapLeaf[], following: bigint, changed: MapLeaf[]): MapLeaf[] {
  return sorted.map((leaf, position) => {
    const nextKey = sorted[position + 1]?.key ?? following;
    if (nextKey === leaf.nextKey) return leaf;
    const updated = { key: leaf.key, value: leaf.value, nextKey, index: leaf.index };
    changed.push(updated);
    return updated;
  });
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
