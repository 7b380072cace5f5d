/** Gives every column of a table one role and one type. */
import { parseIsoTime } from '../core/time.js';
import { CLAIM_LIMITS } from '../credential/claims.js';
import { namesDate } from '../credential/names.js';
import { InputError } from '../errors.js';
import { excerpt } from '../io/text.js';
import { disguiseOf, isSpreadsheetError } from './artefacts.js';
import {
  CELL_TYPES,
  LONGEST_NON_TEXT,
  shownOrder,
  type CellFormat,
  looksLike,
  showsDecimalPoint,
  type CellType,
  type Conventions,
} from './cells.js';
import type { Table } from './csv-table.js';
import { headerPath } from './nesting.js';

export interface ColumnOptions extends Conventions {
  /** Default: `owner`, `subject` or `credentialSubject.id`. */
  ownerColumn?: string;
  /** By header: `text`, `number`, `boolean`, `date`, or `skip`. Other columns are inferred. */
  columns?: ReadonlyMap<string, string>;
}

export interface Column extends CellFormat {
  name: string;
  index: number;
  path: string[];
  role: 'owner' | 'validFrom' | 'validUntil' | 'claim' | 'skip';
  isInferred: boolean;
  /** How many of its cells look like each type. */
  tally: Tally;
}

type Tally = Record<CellType | 'code' | 'decimalPoint', number>;

const MENDS = {
  number: 'not as a number; write every cell as a plain number, such as 1234.5',
  date: 'not as a date; write every cell as a date such as 2030-01-31',
  formula: 'and looks like a formula or its error; export the values',
};

/** A spreadsheet's count of days, such as 33804, or 19920719. */
const DATE_AS_NUMBER = /^(?:\d{5}(?:[.,]\d+)?|\d{8})$/;
const OWNER_NAMES = ['owner', 'subject', 'credentialSubject.id'];

/** The names that the owner's column may have, best first. */
export function ownerNames({ ownerColumn }: ColumnOptions): string[] {
  return ownerColumn === undefined ? OWNER_NAMES : [ownerColumn.trim().normalize('NFC')];
}

export function sameName(a: string, b: string): boolean {
  const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  return fold(a) === fold(b);
}

/** Reads the whole table once, since the last row may show that a column of digits is text. */
export async function planColumns(table: Table, options: ColumnOptions): Promise<Column[]> {
  const columns = declareColumns(table, options);
  const read = columns.filter(({ role }) => role !== 'owner' && role !== 'skip');
  for await (const { line, cells } of table.rows()) {
    for (const { index, tally, orderLines } of read) {
      const cell = cells[index];
      if (!cell || isSpreadsheetError(cell)) continue;
      tally[looksLike(cell)]++;
      if (showsDecimalPoint(cell)) tally.decimalPoint++;
      const order = shownOrder(cell);
      if (order !== undefined) orderLines[order] ??= line;
    }
  }
  for (const column of read) {
    if (column.isInferred) column.type = commonType(column.tally);
    if (column.tally.decimalPoint > 0) column.decimalMark ??= '.';
  }
  return columns;
}

/** Why a cell may not have been meant as the type that was inferred for its column. */
export function doubtAbout(cell: string, column: Column): string | undefined {
  const { type, isInferred, path, tally } = column;
  if (!isInferred || cell.length > LONGEST_NON_TEXT) return undefined;
  let meant: keyof typeof MENDS | undefined;
  if (type === 'text') meant = disguiseOf(cell) ?? outvotedType(cell, tally);
  // "Paid to date" is an amount.
  else if (DATE_AS_NUMBER.test(cell) && namesDate(path) && !/to.?date$/i.test(column.name))
    meant = 'date';
  const name = excerpt(column.name, 60);
  const signed = type === 'text' ? 'text' : 'a number';
  return (
    meant && `${name} is signed as ${signed}, ${MENDS[meant]}, or give --column ${name}=${type}`
  );
}

function outvotedType(cell: string, tally: Tally): 'date' | 'number' | undefined {
  const type = looksLike(cell);
  // An ISO date is signed as a date in any column.
  if (type === 'date') return parseIsoTime(cell) === undefined ? 'date' : undefined;
  if (tally.date > 0 && /^\d{4}(?:[-/]\d\d?)?$/.test(cell)) return 'date';
  return type === 'number' && tally.code === 0 ? 'number' : undefined;
}

/** One typo must not turn a column of ages into text: the odd cells become bad rows. */
function commonType(tally: Tally): CellType {
  if (tally.code > 0) return 'text';
  const [likeliest] = (['number', 'boolean', 'date'] as const).toSorted(
    (a, b) => tally[b] - tally[a],
  );
  return tally[likeliest] > 0 && tally[likeliest] >= tally.text ? likeliest : 'text';
}

function declareColumns({ header }: Table, options: ColumnOptions): Column[] {
  const { columns: stated = new Map<string, string>(), decimalMark, dateOrder } = options;
  const refuse = (problem: string): never => {
    throw new InputError('CSV_INVALID', `line ${header.line}: ${problem}`);
  };
  const named = [...header.cells.entries()].filter(([, name]) => name !== '');
  if (named.length > CLAIM_LIMITS.values) refuse(`more than ${CLAIM_LIMITS.values} columns`);
  for (const [name, type] of stated) {
    if (!header.cells.includes(name)) refuse(`there is no column ${excerpt(name)}`);
    if (![...CELL_TYPES, 'skip'].includes(type)) {
      throw new InputError('USAGE', `a column's type is ${CELL_TYPES.join(', ')} or skip`);
    }
  }
  const [owner] = ownerNames(options).flatMap((wanted) =>
    named.filter(([, name]) => sameName(name, wanted)),
  );

  const columns = named.map(([index, name]): Column => {
    const given = stated.get(name);
    const bound = (['validFrom', 'validUntil'] as const).find((role) => sameName(role, name));
    const role = index === owner[0] ? 'owner' : given === 'skip' ? 'skip' : (bound ?? 'claim');
    const type = bound ? 'date' : (CELL_TYPES.find((known) => known === given) ?? 'text');
    const isInferred = role === 'claim' && given === undefined;
    const path = headerPath(name);
    const tally: Tally = { text: 0, number: 0, boolean: 0, date: 0, code: 0, decimalPoint: 0 };
    const format = { type, decimalMark, dateOrder, orderLines: {} };
    return { name, index, path, role, isInferred, tally, ...format };
  });

  const used = columns.filter(({ role }) => role !== 'skip');
  for (const [position, column] of used.entries()) {
    if (isSpreadsheetError(column.name) && !stated.has(column.name))
      refuse(`the header ${column.name.slice(0, 20)} is a spreadsheet's error`);
    if (column.path.length > CLAIM_LIMITS.levels) {
      refuse(`${excerpt(column.name)} has more than ${CLAIM_LIMITS.levels} levels`);
    }
    if (column.role === 'claim' && column.path.includes('')) {
      refuse(`a dot in ${excerpt(column.name)} would nest; remove it, or write it as \\.`);
    }
    const other = used.slice(0, position).find((earlier) => clashes(earlier, column));
    if (other) refuse(`the columns ${excerpt(other.name)} and ${excerpt(column.name)} clash`);
  }
  return columns;
}

function clashes(a: Column, b: Column): boolean {
  if (a.role !== 'claim' || b.role !== 'claim') return sameName(a.name, b.name);
  return a.path.every((key, level) => level >= b.path.length || key === b.path[level]);
}
