import { issueFromCsv, previewCsv, type BulkOptions, type Findings } from '../../bulk/issue.js';
import { EARLIEST_TIME, formatTime, LATEST_TIME } from '../../core/time.js';
import { claimToJson, flattenObject } from '../../credential/claims.js';
import { readKeyFile } from '../../io/key-file.js';
import { printable, quoted, withoutKeys } from '../../io/text.js';
import { report, showCount } from '../output.js';
import type { IssueFlags } from './issue.js';
import { namedValues } from '../values.js';

export interface CsvFlags extends IssueFlags {
  csv: string;
  column?: string[];
  ownerColumn?: string;
  encoding?: string;
  decimalMark?: 'point' | 'comma';
  dateOrder?: 'dmy' | 'mdy';
  skipBadRows?: boolean;
}

type DryRunFlags = Omit<CsvFlags, 'issuer' | 'out'> & Partial<CsvFlags>;

const DECIMAL_MARKS = { point: '.', comma: ',' } as const;
const SIGNALS = ['SIGINT', 'SIGTERM'];

export async function issueCsv(flags: CsvFlags): Promise<void> {
  const { csv, out } = flags;
  const key = await readKeyFile(flags.issuer);
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  const result = await issueFromCsv(csv, key, {
    ...optionsOf(flags),
    out,
    signal: interruption.signal,
    onProgress(issued, total) {
      // From here on there is a draft to clear away. A second signal ends the process at once.
      if (issued === 1) for (const signal of SIGNALS) process.once(signal, interrupt);
      showCount('Signing', issued, total);
    },
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, interrupt)));
  const lines = [`Wrote ${credentials(result.issued)} to ${out}`, ...describe(result)];
  report(flags, { directory: out, ...result }, lines.join('\n'));
}

export async function dryRun(flags: DryRunFlags): Promise<void> {
  if (flags.issuer !== undefined) await readKeyFile(flags.issuer);
  const { sample, ...found } = await previewCsv(flags.csv, optionsOf(flags));
  const { line, claims, envelope } = sample;
  const { type, validFrom: from, validUntil: until } = envelope;
  const owner = envelope.owner.toBase58();
  const validFrom = from === EARLIEST_TIME ? null : formatTime(from);
  const validUntil = until === LATEST_TIME ? null : formatTime(until);
  const lines = [
    `Would write ${credentials(found.rows)}; nothing was signed`,
    ...describe(found),
    `Line ${line} would be a credential of type ${quoted(type)} for ${owner}`,
    `Valid from: ${validFrom ?? 'no bound'}`,
    `Valid until: ${validUntil ?? 'no bound'}`,
    ...Object.entries(flattenObject(claims)).map(([path, value]) =>
      printable(withoutKeys(`  ${path} = ${JSON.stringify(claimToJson(value))}`)),
    ),
  ];
  const shown = { line, type, owner, validFrom, validUntil, claims: claimToJson(claims) };
  report(flags, { dryRun: true, issued: 0, ...found, sample: shown }, lines.join('\n'));
}

function optionsOf(flags: DryRunFlags): Partial<BulkOptions> {
  return {
    ...flags,
    columns: namedValues('--column', flags.column),
    decimalMark: flags.decimalMark && DECIMAL_MARKS[flags.decimalMark],
    onBadRow({ line, problem }) {
      console.error(printable(withoutKeys(`${flags.csv}: line ${line}: ${problem}`)));
    },
  };
}

function credentials(count: number): string {
  return `${count} credential${count === 1 ? '' : 's'}`;
}

function describe({ skipped, columns }: Findings): string[] {
  return [
    ...(skipped > 0 ? [`Bad rows skipped: ${skipped}`] : []),
    ...Object.entries(columns).map(([name, type]) => printable(`  ${name}: ${type}`)),
  ];
}
