/** `npm run bench`. docs/performance.md says what each section measures. */
import { cpus, totalmem } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { toMarkdown, type Row, type Settings } from './bench/measure.js';

const SECTIONS: Record<string, () => Promise<{ run(settings: Settings): Promise<Row[]> }>> = {
  proofs: () => import('./bench/proofs.js'),
  bulk: () => import('./bench/bulk.js'),
  commands: () => import('./bench/commands.js'),
  memory: () => import('./bench/memory.js'),
  contracts: () => import('./bench/contracts.js'),
  gated: () => import('./bench/gated.js'),
  nullifiers: () => import('./bench/nullifiers.js'),
  issuer: () => import('./bench/issuer.js'),
};

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a positive whole number.');
}

async function main(flags: Settings & { only: string[]; json?: boolean }): Promise<void> {
  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
  const results: Record<string, Row[]> = {};
  if (!flags.json) console.log(machine);
  for (const name of flags.only) {
    results[name] = await (await SECTIONS[name]()).run(flags);
    if (!flags.json) console.log(`\n## ${name}\n\n${toMarkdown(results[name])}`);
  }
  if (flags.json) console.log(JSON.stringify({ machine, ...results }));
}

const sections = Object.keys(SECTIONS);
const backends = ['native', 'wasm'];

void new Command('bench')
  .addOption(new Option('--only <section...>').choices(sections).default(sections))
  .addOption(
    new Option('--backends <name...>', 'for the proofs section')
      .choices(backends)
      .default(backends),
  )
  .option('--rounds <count>', 'proofs, and runs of a command, behind each median', count, 5)
  .option('--compiles <count>', 'cold and warm compiles behind each median', count, 1)
  .option('--claims <count>', 'claims behind each median of the gated section', count, 1)
  .option('--issuances <count>', 'for the issuer section', count, 10_000)
  .addOption(
    new Option('--issuer-format <name>', 'for the issuer section')
      .choices(['attesta', 'zcred', 'w3c'])
      .default('attesta'),
  )
  .option(
    '--backlog <count>',
    'nullifiers that the contracts section settles at once (at most 341)',
    count,
    256,
  )
  .option('--json', 'print one JSON object')
  .action(main)
  .parseAsync();
