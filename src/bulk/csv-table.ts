/** Finds the delimiter and the header of a CSV file, and streams the rows below the header. */
import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { InputError } from '../errors.js';
import { addressOfId } from '../core/keys.js';
import { textChunks } from './csv-text.js';

export interface Row {
  /** Where the row starts, counted from 1 as an editor does. */
  line: number;
  cells: string[];
}

export interface Table {
  header: Row;
  /** Reads the file again on every call. Empty rows and repeats of the header are left out. */
  rows(): AsyncGenerator<Row>;
}

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_ROWS_ABOVE_HEADER = 20;
const MAX_ROW_BYTES = 2 * 1024 * 1024;
/** Far more than any spreadsheet has. Empty cells do not count towards a row's bytes. */
const MAX_ROW_CELLS = 100_000;
const EDGE_SPACE = /^[\s\u200B\u2060]$/;

/** The header is the first row with a cell that `isOwnerName` accepts; titles may stand above it. */
export async function openTable(
  path: string,
  encoding: string | undefined,
  isOwnerName: (cell: string) => boolean,
): Promise<Table | undefined> {
  const read = (delimiter: string): AsyncGenerator<Row> => readRows(path, encoding, delimiter);
  let best: { delimiter: string; header: Row } | undefined;
  let failure: unknown;
  for (const delimiter of await delimitersFor(path, encoding)) {
    const header = await findHeader(read(delimiter), isOwnerName).catch((error: InputError) => {
      if (error.code !== 'CSV_INVALID') throw error;
      failure ??= error;
      return undefined;
    });
    if (header && header.cells.length > (best?.header.cells.length ?? 0)) {
      best = { delimiter, header };
    }
  }
  if (best === undefined && failure !== undefined) throw failure;
  if (best === undefined) return undefined;
  const { delimiter, header } = best;
  return {
    header,
    async *rows() {
      for await (const row of read(delimiter)) {
        const repeatsHeader = header.cells.every((cell, index) => cell === row.cells[index]);
        if (row.line > header.line && !repeatsHeader) yield row;
      }
    },
  };
}

/** Excel obeys a first line such as `sep=;`. */
async function delimitersFor(path: string, encoding: string | undefined): Promise<string[]> {
  for await (const head of textChunks(path, encoding)) {
    const stated = /^"?sep=([^"\n])"?\n/i.exec(head)?.[1];
    return stated === undefined ? DELIMITERS : [stated];
  }
  throw new InputError('CSV_INVALID', 'it is empty');
}

async function findHeader(
  rows: AsyncGenerator<Row>,
  isOwnerName: (cell: string) => boolean,
): Promise<Row | undefined> {
  let above = 0;
  // The word alone on its line heads a roll of addresses, unless a wider header shows it to be a title.
  let lone: Row | undefined;
  let hasSeenAddress = false;
  for await (const row of rows) {
    const isWide = row.cells.length > 1;
    if (row.cells.some(isOwnerName)) {
      if (isWide) return row;
      if (!hasSeenAddress) lone ??= row;
    }
    // A row with an address is a person, who must not be dropped as a title.
    const hasAddress = row.cells.some((cell) => addressOfId(cell));
    hasSeenAddress ||= hasAddress;
    if ((isWide && hasAddress) || ++above > MAX_ROWS_ABOVE_HEADER) break;
  }
  return lone;
}

async function* readRows(
  path: string,
  encoding: string | undefined,
  delimiter: string,
): AsyncGenerator<Row> {
  let line = 1;
  const parser = parse({
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    max_record_size: MAX_ROW_BYTES,
    // The rest of a longer row becomes one cell, whose bytes do count.
    ignore_last_delimiters: MAX_ROW_CELLS + 1,
    // Counted here, since rows that are parsed but not yet read are dropped on an error.
    on_record(record: string[]): string[] {
      const numbered = [String(line), ...record];
      line += record.reduce((lines, cell) => lines + cell.split('\n').length - 1, 1);
      return numbered;
    },
  });
  // A failure anywhere in the pipeline is thrown by the loop below.
  pipeline(Readable.from(textChunks(path, encoding)), parser, () => {});
  try {
    for await (const [start, ...record] of parser) {
      if (record.length > MAX_ROW_CELLS) {
        throw new InputError('CSV_INVALID', `line ${start}: more than ${MAX_ROW_CELLS} cells`);
      }
      const cells = record.map(tidy);
      if (cells.some((cell: string) => cell !== '')) yield { line: Number(start), cells };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // csv-parse's own message quotes the cell.
    const problem =
      error.code === 'CSV_MAX_RECORD_SIZE'
        ? 'the row is larger than 2 MiB; is a quote left open?'
        : 'a quote is not closed where its cell ends';
    throw new InputError('CSV_INVALID', `line ${line}: ${problem}`);
  }
}

function tidy(cell: string): string {
  let [start, end] = [0, cell.length];
  while (start < end && EDGE_SPACE.test(cell[start])) start++;
  while (start < end && EDGE_SPACE.test(cell[end - 1])) end--;
  const text = cell.slice(start, end).normalize('NFC');
  // Exports write ="01234" to stop Excel from dropping the zero.
  return /^="([^"]*)"$/.exec(text)?.[1] ?? text;
}
