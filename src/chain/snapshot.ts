import { IndexedMap } from '../core/indexed-map.js';

/** A contract's off-chain state as of a block height. `state` is plain JSON. */
export interface Snapshot {
  height: number;
  state: unknown;
}

/** Keeps snapshots between runs. Their hashes are not computed again, so it must detect damage. */
export interface SnapshotStore {
  load(name: string): Promise<Snapshot | undefined>;
  save(name: string, snapshot: Snapshot): Promise<void>;
}

export interface MapJson {
  nodes: string[][];
  /** In the order of their keys. */
  leaves: [key: string, value: string, index: number][];
}

export function mapToJSON(map: IndexedMap): MapJson {
  const { nodes, sortedLeaves } = map.toData();
  return {
    nodes: nodes.map((row) => row.map(String)),
    leaves: sortedLeaves.map(({ key, value, index }) => [String(key), String(value), index]),
  };
}

export function mapFromJSON({ nodes, leaves }: MapJson): IndexedMap {
  const keys = leaves.map(([key]) => BigInt(key));
  return IndexedMap.fromData({
    nodes: nodes.map((row) => row.map(BigInt)),
    sortedLeaves: leaves.map(([, value, index], position) => ({
      key: keys[position],
      value: BigInt(value),
      nextKey: keys[position + 1] ?? 0n,
      index,
    })),
  });
}
