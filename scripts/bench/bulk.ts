import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MerkleSet } from '../../src/index.js';
import { createKeyFile } from '../../src/io/key-file.js';
import { CLI, inScratch, note, rounded, secondsOf, type Row } from './measure.js';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

export async function run(): Promise<Row[]> {
  return [await issueCsv(1_000), await issueCsv(10_000), await buildSet(1_000_000)];
}

function issueCsv(count: number): Promise<Row> {
  const work = `attesta issue --csv, ${count} rows`;
  note(work);
  return inScratch(async (cwd) => {
    const owner = (await createKeyFile(join(cwd, 'key'))).toPublicKey().toBase58();
    const rows = Array.from(
      { length: count },
      (_, row) => `${owner},Member ${row},${row % 90},1990-01-31`,
    );
    writeFileSync(join(cwd, 'people.csv'), ['owner,name,age,joined', ...rows].join('\n'));
    const args = [
      '--import',
      REPORT_PEAK,
      CLI,
      ...'issue --csv people.csv --issuer key --out out'.split(' '),
    ];
    let output = '';
    const seconds = await secondsOf(
      () =>
        (output = execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' })),
    );
    return describe(work, seconds, Number(output.trim().split('\n').at(-1)));
  });
}

async function buildSet(count: number): Promise<Row> {
  const work = `MerkleSet.from, ${count} texts`;
  note(work);
  const values = Array.from({ length: count }, (_, index) => `P${index}`);
  const seconds = await secondsOf(() => MerkleSet.from(values));
  return describe(work, seconds, process.resourceUsage().maxRSS);
}

function describe(work: string, seconds: number, peakKiB: number): Row {
  return { work, seconds: rounded(seconds), 'peak MiB': Math.round(peakKiB / 1024) };
}
