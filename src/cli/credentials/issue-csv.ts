import { issueFromCsv } from '../../bulk/issue.js';
import type { BadRow } from '../../bulk/people.js';
import { readKeyFile } from '../../io/key-file.js';
import { printable, withoutKeys } from '../../io/text.js';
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

const DECIMAL_MARKS = { point: '.', comma: ',' } as const;
const SIGNALS = ['SIGINT', 'SIGTERM'];

export async function issueCsv(flags: CsvFlags): Promise<void> {
  const { csv, out } = flags;
  const key = await readKeyFile(flags.issuer);
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  const result = await issueFromCsv(csv, key, {
    ...flags,
    columns: namedValues('--column', flags.column),
    decimalMark: flags.decimalMark && DECIMAL_MARKS[flags.decimalMark],
    signal: interruption.signal,
    onBadRow({ line, problem }: BadRow) {
      console.error(printable(withoutKeys(`${csv}: line ${line}: ${problem}`)));
    },
    onProgress(issued, total) {
      // From here on there is a draft to clear away. A second signal ends the process at once.
      if (issued === 1) for (const signal of SIGNALS) process.once(signal, interrupt);
      showCount('Signing', issued, total);
    },
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, interrupt)));
  const { issued, skipped, columns } = result;
  const lines = [
    `Wrote ${issued} credential${issued === 1 ? '' : 's'} to ${out}`,
    ...(skipped > 0 ? [`Bad rows skipped: ${skipped}`] : []),
    ...Object.entries(columns).map(([name, type]) => printable(`  ${name}: ${type}`)),
  ];
  report(flags, { directory: out, ...result }, lines.join('\n'));
}
