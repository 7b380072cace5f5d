import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { inScratch, note, type Row } from './measure.js';

const PROCESS = fileURLToPath(new URL('nullifiers-process.js', import.meta.url));

/** The actions come from memory, so this times hashing and snapshots, not an archive node. */
export async function run(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const nullifiers of [10_000, 100_000, 1_000_000]) {
    await inScratch(async (directory) => {
      for (const work of ['rebuild', 'restart']) {
        const output = execFileSync(process.execPath, [PROCESS, work, `${nullifiers}`, directory]);
        note(output.toString().trim());
        rows.push(...(JSON.parse(output.toString()) as Row[]));
      }
    });
  }
  return rows;
}
