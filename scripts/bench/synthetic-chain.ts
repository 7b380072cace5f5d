/** A verifier's history made up without transactions, to fork it or make it very long. */
import { Bool, Field, PrivateKey, type PublicKey } from 'o1js';
import { applyEntries, NULLIFIER_MAP_HEIGHT } from '../../contracts/index.js';
import { nullifierRoots } from '../../contracts/verifier/state.js';
import { ChainClient, type ChainSource, type SnapshotStore } from '../../src/chain/index.js';
import { actionStateAt, nextActionState } from '../../src/chain/queue-replay.js';
import { IndexedMap } from '../../src/core/indexed-map.js';

export const address: PublicKey = PrivateKey.fromBigInt(42n).toPublicKey();

/** Block `n` queues `keys[n - 1]`, and the first `settled` of them are settled. */
export function syntheticChain(
  keys: bigint[],
  settled: number,
): { client(snapshots?: SnapshotStore): ChainClient; reads: number[]; root: bigint } {
  const entries = keys.map((key) => ({ policyId: 1n, key, message: key }));
  const states = [actionStateAt([], 0)!];
  for (const entry of entries) states.push(nextActionState(states.at(-1)!, [entry]));
  const map = IndexedMap.from(NULLIFIER_MAP_HEIGHT);
  applyEntries(map, entries.slice(0, settled));
  const zkapp = {
    provedState: Bool(true),
    actionState: [Field(states.at(-1)!)],
    appState: [
      ...nullifierRoots.filledWith(Field(map.root)),
      ...[states[settled], 0, 0, 0].map(Field),
    ],
  };
  /** The height from which each read of the archive began. */
  const reads: number[] = [];
  const source = {
    pollInterval: 0,
    account: async () => ({ zkapp }),
    tip: async () => ({ height: keys.length, slot: 0, stateHash: '' }),
    async emitted(_kind: string, _address: unknown, from: number) {
      reads.push(from);
      return keys
        .slice(from - 1)
        .map((key, offset) => ({ height: from + offset, updates: [[['1', `${key}`, `${key}`]]] }));
    },
  } as unknown as ChainSource;
  const client = (snapshots?: SnapshotStore): ChainClient =>
    new ChainClient({ source, network: 'local', registry: address, verifier: address, snapshots });
  return { client, reads, root: map.root };
}
