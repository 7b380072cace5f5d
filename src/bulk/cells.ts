/** What one cell looks like, and its value once its column has a type. */
import { parseUnits } from '../core/decimal.js';
import { parseIsoTime } from '../core/time.js';
import { numberOf, type Claim } from '../credential/claims.js';
import { InputError } from '../errors.js';
import { quoted } from '../io/text.js';
import { lossIn } from './artefacts.js';

export const CELL_TYPES = ['text', 'number', 'boolean', 'date'] as const;
export type CellType = (typeof CELL_TYPES)[number];

export interface Conventions {
  /** Without it, a number that could be read two ways is refused. */
  decimalMark?: '.' | ',';
  /** Without it, a date that could be read two ways is refused. */
  dateOrder?: 'dmy' | 'mdy';
}

export interface CellFormat extends Conventions {
  type: CellType;
  /** The first line that can only be read in each order. With both, neither can be trusted. */
  orderLines: { dmy?: number; mdy?: number };
}

const BOOLEANS = /^(?:(true|wahr|vrai|verdadero)|false|falsch|faux|falso)$/i;
const ANSWERS = /^(?:(yes|y|1)|no|n|0)$/i;
/** Digits that are a label: a leading zero, a telephone number, or more than a number holds. */
const CODE = /^(?:0\d+|\+\d[\d ]{6,}|\d{49,})$/;
const NUMBER_LIKE = /^[-+−]?(?:\d+(?:[.,'’\s]\d{3})*(?:[.,]\d+)?|[.,]\d+)(?:E[-+]\d+)?$/i;
/** 1.234 is a little over one in London, and over a thousand in Berlin. */
const POINT_OR_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const DATE_PARTS = /^(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d{1,2}|[a-z]{3,9})(?:\2|,) ?(\d{1,4})$/i;
const TIME_OF_DAY = /[T ]\d{1,2}:\d\d.{0,20}$/;
const MIDNIGHT = /[T ]0?0:00(?::00(?:\.0+)?)?$/;
export const LONGEST_NON_TEXT = 100;

export function looksLike(cell: string): CellType | 'code' {
  if (cell.length > LONGEST_NON_TEXT) return 'text';
  if (CODE.test(cell)) return 'code';
  if (BOOLEANS.test(cell)) return 'boolean';
  if (dateParts(cell.replace(TIME_OF_DAY, '')) !== undefined) return 'date';
  return NUMBER_LIKE.test(cell) ? 'number' : 'text';
}

/** True for a number whose point cannot be separating thousands. */
export function showsDecimalPoint(cell: string): boolean {
  return /^-?\d+\.\d+$/.test(cell) && !POINT_OR_THOUSANDS.test(cell);
}

/** The order of a date in digits that has only one reading. */
export function shownOrder(cell: string): Conventions['dateOrder'] {
  if (cell.length > LONGEST_NON_TEXT) return undefined;
  const [first, second] = (dateParts(cell.replace(TIME_OF_DAY, '')) ?? []).map(Number);
  if (first > 12 && first <= 31 && second <= 12) return 'dmy';
  return second > 12 && second <= 31 && first <= 12 ? 'mdy' : undefined;
}

export function readCell(cell: string, format: CellFormat): Claim {
  const { type } = format;
  const loss = lossIn(cell);
  if (loss !== undefined) refuse(cell, loss);
  if (type === 'text') {
    if (!/[\0\uFFFD]/.test(cell)) return cell;
    throw new InputError('CELL_INVALID', 'a character was damaged by an earlier conversion');
  }
  if (cell.length > LONGEST_NON_TEXT) refuse(cell, `is not a ${type}`);
  if (type === 'number') return readNumber(cell, format.decimalMark);
  if (type === 'date') return readDate(cell, format);
  const match = BOOLEANS.exec(cell) ?? ANSWERS.exec(cell) ?? refuse(cell, 'is not true or false');
  return match[1] !== undefined;
}

function readNumber(cell: string, mark: Conventions['decimalMark']): Claim {
  if (!NUMBER_LIKE.test(cell)) refuse(cell, 'is not a number');
  const text = cell.replace('−', '-').replace(/^\+/, '');
  if (mark === undefined && (/,|\..*\./.test(text) || POINT_OR_THOUSANDS.test(text))) {
    refuse(cell, 'depends on the decimal mark; give --decimal-mark point or comma');
  }
  const [whole, fraction, ...more] = text.split(mark ?? '.');
  const isGrouped = /^-?[1-9]\d{0,2}(?:[.,'’\s]\d{3})+$/.test(whole);
  const digits = isGrouped ? whole.replace(/[^-\d]/g, '') : whole.replace(/^-?$/, '$&0');
  const plain = fraction === undefined ? digits : `${digits}.${fraction}`;
  if (more.length > 0 || digits.includes('.') || !/^-?\d+(?:\.\d+)?(?:E[-+]\d+)?$/i.test(plain)) {
    refuse(cell, `is not a number with a decimal ${mark === ',' ? 'comma' : 'point'}`);
  }
  return numberOf(parseUnits(plain) ?? refuse(cell, 'has more than 18 decimal places'));
}

function readDate(cell: string, { dateOrder: order, orderLines }: CellFormat): string {
  if (order === undefined && orderLines.dmy && orderLines.mdy && shownOrder(cell)) {
    refuse(
      cell,
      `is in a column with the day first on line ${orderLines.dmy} and the month first on line ${orderLines.mdy}; write them one way, or give --date-order`,
    );
  }
  if (parseIsoTime(cell) !== undefined) return cell;
  const day = cell.replace(MIDNIGHT, '');
  if (TIME_OF_DAY.test(day)) refuse(cell, 'needs ISO form with a zone, as in 2030-01-31T12:00:00Z');
  const [first, second, third] = dateParts(day) ?? refuse(cell, 'is not a date');
  let readings: string[][];
  if (/^\d{4}$/.test(first)) readings = [[first, second, third]];
  else if (third.length !== 4) refuse(cell, 'does not give its century; write four-digit years');
  else {
    const dmy = [third, second, first];
    const mdy = [third, first, second];
    if (monthNumber(first) > 0) readings = [mdy];
    else if (monthNumber(second) > 0) readings = [dmy];
    else readings = order === undefined ? [dmy, mdy] : [{ dmy, mdy }[order]];
  }
  const dates = new Set(readings.map(isoDate).filter((date) => parseIsoTime(date) !== undefined));
  if (dates.size > 1) refuse(cell, 'is two different dates; give --date-order dmy or mdy');
  return (
    [...dates][0] ?? refuse(cell, `is not a day of the calendar${order ? ` as ${order}` : ''}`)
  );
}

function dateParts(text: string): string[] | undefined {
  const match = DATE_PARTS.exec(text);
  if (match === null) return undefined;
  const parts = [match[1], match[3], match[4]];
  const hasYear = /^\d{4}$/.test(parts[0]) || [2, 4].includes(parts[2].length);
  const words = parts.filter((part) => /\D/.test(part));
  // Numbers between spaces are more likely a telephone number or a sort code.
  const isSpelt = words.length === 1 && monthNumber(words[0]) > 0;
  return hasYear && (isSpelt || (words.length === 0 && match[2] !== ' ')) ? parts : undefined;
}

function isoDate([year, month, day]: string[]): string {
  return `${year}-${String(monthNumber(month) || month).padStart(2, '0')}-${day.padStart(2, '0')}`;
}

/** Zero unless `word` begins an English month's name. */
function monthNumber(word: string): number {
  return MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;
}

// A long cell is not repeated: it may be a key in the wrong column.
function refuse(cell: string, problem: string): never {
  throw new InputError(
    'CELL_INVALID',
    `${cell.length > 30 ? 'the cell' : quoted(cell)} ${problem}`,
  );
}
