import { Field } from 'o1js';
import { fileSnapshots } from '../../src/chain/index.js';
import { inScratch, note, rounded, secondsOf, type Row } from './measure.js';
import { syntheticChain } from './synthetic-chain.js';

/** The actions come from memory, so this times hashing and snapshots, not an archive node. */
export async function run(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const nullifiers of [10_000, 100_000]) {
    note(`rebuilding ${nullifiers} nullifiers`);
    const keys = Array.from({ length: nullifiers }, () => Field.random().toBigInt());
    const { client } = syntheticChain(keys, nullifiers);
    await inScratch(async (directory) => {
      const sync = async (): Promise<number> =>
        rounded(await secondsOf(() => client(fileSnapshots(directory)).syncQueue()));
      rows.push({
        nullifiers,
        'rebuild s': await sync(),
        'restart from a snapshot s': await sync(),
      });
    });
  }
  return rows;
}
