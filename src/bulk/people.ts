/** Turns a table's rows into what a credential needs. */
import { toPublicKey } from '../core/keys.js';
import { toClaims, type Claim, type Claims } from '../credential/claims.js';
import { keepWrittenDay } from '../credential/days.js';
import {
  envelopeFor,
  statedEnd,
  type CredentialOptions,
  type Envelope,
} from '../credential/envelope.js';
import { joinPath } from '../credential/path.js';
import { credentialWarnings } from '../credential/warnings.js';
import { AttestaError, InputError } from '../errors.js';
import { excerpt } from '../io/text.js';
import { lossIn } from './artefacts.js';
import { readCell } from './cells.js';
import {
  doubtAbout,
  ownerNames,
  planColumns,
  sameName,
  type Column,
  type ColumnOptions,
} from './columns.js';
import { openTable, type Row } from './csv-table.js';
import { nest, type Entry } from './nesting.js';

export interface SheetOptions extends ColumnOptions, Omit<CredentialOptions, 'owner'> {
  /** The code page of a file that is not Unicode, such as `windows-1252`. */
  encoding?: string;
}

export interface Person {
  line: number;
  claims: Claims;
  envelope: Envelope;
  warnings: string[];
}

export interface BadRow {
  line: number;
  problem: string;
}

export interface Sheet {
  columns: Column[];
  /** Reads the file again on every call, a row at a time. */
  people(): AsyncGenerator<Person | BadRow>;
}

export async function openSheet(path: string, options: SheetOptions): Promise<Sheet> {
  const names = ownerNames(options);
  const isOwnerName = (cell: string): boolean => names.some((name) => sameName(name, cell));
  const table = await openTable(path, options.encoding, isOwnerName);
  if (table === undefined) {
    throw new InputError(
      'CSV_INVALID',
      `no header row with a column ${excerpt(names[0])}; name the column of Mina addresses with --owner-column`,
    );
  }
  const columns = await planColumns(table, options);
  return {
    columns,
    async *people() {
      for await (const row of table.rows()) {
        try {
          checkWidth(row, table.header, columns);
          yield toPerson(row, columns, options);
        } catch (error) {
          if (!(error instanceof AttestaError)) throw error;
          yield { line: row.line, problem: error.message };
        }
      }
    },
  };
}

/** A delimiter too many or too few moves every later value into another column. */
function checkWidth({ cells }: Row, header: Row, columns: Column[]): void {
  const stray = cells.findIndex((cell, index) => cell !== '' && !header.cells[index]);
  if (stray >= 0) throw new InputError('CSV_INVALID', `cell ${stray + 1} is under no header`);
  const width = columns[columns.length - 1].index + 1;
  if (cells.length < width) {
    throw new InputError('CSV_INVALID', `the row has ${cells.length} of ${width} cells`);
  }
}

function toPerson({ line, cells }: Row, columns: Column[], defaults: SheetOptions): Person {
  const { type, validFrom, validUntil } = defaults;
  const options: CredentialOptions = { type, validFrom, validUntil };
  const entries: Entry[] = [];
  const bounds: Record<string, Claim> = {};
  for (const column of columns) {
    const cell = cells[column.index];
    if (column.role === 'owner') {
      options.owner = toPublicKey(cell, excerpt(column.name));
      // A W3C body keeps its subject.
      if (column.path[0] === 'credentialSubject') entries.push([column.path, cell]);
    } else if (cell === '' || column.role === 'skip') continue;
    else if (column.role === 'claim') entries.push([column.path, valueOf(cell, column)]);
    else bounds[column.name] = options[column.role] = valueOf(cell, column) as string;
  }
  const gaps: string[] = [];
  const nested = nest(entries, (parent) => gaps.push(parent));
  const claims = toClaims(Object.fromEntries(nested), keepWrittenDay);
  // A validUntil column is not a claim, but must agree with any other column that gives the expiry.
  statedEnd({ ...claims, ...bounds });
  const envelope = envelopeFor(claims, options);
  // The warnings read no signature, and a row is reviewed before it has one.
  const general = credentialWarnings({ ...envelope, claims });
  const aboutTypes = columns.flatMap((column) => {
    const doubt = doubtAbout(cells[column.index], column);
    const isSaid = (warning: string): boolean => warning.startsWith(`${joinPath(column.path)} `);
    return doubt === undefined || general.some(isSaid) ? [] : doubt;
  });
  return {
    line,
    claims,
    envelope,
    warnings: [...general, ...aboutTypes, ...aboutGaps(gaps, columns)],
  };
}

/** Without a column numbered 1, as in `age_over.16`, no list was meant. */
function aboutGaps(parents: string[], columns: Column[]): string[] {
  return parents
    .filter((parent) => columns.some(({ path }) => `${joinPath(path)}.`.startsWith(`${parent}.1.`)))
    .map(
      (parent) =>
        `${excerpt(parent, 60)} is signed as numbered attributes, not as a list; a list is numbered from 0 and has no gap`,
    );
}

function valueOf(cell: string, column: Column): Claim {
  try {
    return readCell(cell, column);
  } catch (error) {
    const name = excerpt(column.name, 60);
    const mayBeText = column.isInferred && column.type !== 'text' && lossIn(cell) === undefined;
    const hint = mayBeText ? ` (or --column ${name}=text)` : '';
    if (error instanceof AttestaError) error.message = `${name}: ${error.message}${hint}`;
    throw error;
  }
}
