/** A verifier's history made up without transactions, to fork it or make it very long. */
import { Bool, Field, PrivateKey, type PublicKey } from 'o1js';
import { applyEntries, NULLIFIER_MAP_HEIGHT } from '../../contracts/index.js';
import { nullifierRoots } from '../../contracts/verifier/state.js';
import { ChainClient, type ChainSource, type SnapshotStore } from '../../src/chain/index.js';
import { actionStateAt, nextActionState } from '../../src/chain/queue-replay.js';
import type { EmittedBlock } from '../../src/chain/source.js';
import { IndexedMap } from '../../src/core/indexed-map.js';

export const address: PublicKey = PrivateKey.fromBigInt(42n).toPublicKey();

/** The action states and the root are decimal text. */
export interface SyntheticAccount {
  height: number;
  queued: string;
  settled: string;
  root: string;
}

export function clientOf(
  account: () => SyntheticAccount,
  blocksFrom: (height: number) => EmittedBlock[],
  snapshots?: SnapshotStore,
): ChainClient {
  const source = {
    pollInterval: 0,
    async account() {
      const { queued, settled, root } = account();
      const appState = [
        ...nullifierRoots.filledWith(Field(root)),
        ...[settled, 0, 0, 0].map(Field),
      ];
      return { zkapp: { provedState: Bool(true), actionState: [Field(queued)], appState } };
    },
    tip: async () => ({ height: account().height, slot: 0, stateHash: '' }),
    emitted: async (_kind: string, _address: unknown, from: number) => blocksFrom(from),
  } as unknown as ChainSource;
  return new ChainClient({
    source,
    network: 'local',
    registry: address,
    verifier: address,
    snapshots,
  });
}

/** Block `n` queues `keys[n - 1]`, and the first `settled` of them are settled. */
export function syntheticChain(
  keys: bigint[],
  settled: number,
): {
  client(snapshots?: SnapshotStore): ChainClient;
  account: SyntheticAccount;
  blocksFrom(height: number): EmittedBlock[];
  reads: number[];
  root: bigint;
} {
  const entries = keys.map((key) => ({ policyId: 1n, key, message: key }));
  const states = [actionStateAt([], 0)!];
  for (const entry of entries) states.push(nextActionState(states.at(-1)!, [entry]));
  const map = IndexedMap.from(NULLIFIER_MAP_HEIGHT);
  applyEntries(map, entries.slice(0, settled));
  const account = {
    height: keys.length,
    queued: `${states.at(-1)}`,
    settled: `${states[settled]}`,
    root: `${map.root}`,
  };
  /** The height from which each read of the archive began. */
  const reads: number[] = [];
  function blocksFrom(from: number): EmittedBlock[] {
    reads.push(from);
    return keys.slice(from - 1).map((key, offset) => ({
      height: from + offset,
      slot: 0,
      updates: [[['1', `${key}`, `${key}`]]],
    }));
  }
  const client = (snapshots?: SnapshotStore): ChainClient =>
    clientOf(() => account, blocksFrom, snapshots);
  return { client, account, blocksFrom, reads, root: map.root };
}
