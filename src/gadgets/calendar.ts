import { Field, Provable } from 'o1js';
import { DAY_MS, EARLIEST_TIME, LATEST_TIME } from '../core/time.js';
import { assertBelow, assertBits, divideBy, isLess } from './range.js';

// Years are counted from 1 March, so that a leap day is the last day of its year and every other
// date keeps its place. The origin is one 400-year cycle before year 0.
const ORIGIN_YEAR = -400;
const ORIGIN = Date.UTC(ORIGIN_YEAR, 2, 1);

export function assertTime(time: Field): void {
  const span = BigInt(LATEST_TIME - EARLIEST_TIME + 1);
  assertBelow(time.sub(EARLIEST_TIME), span, 'a date is out of range');
}

/** Whole calendar years from one UTC day to another. Both times must be in range. */
export function yearsBetween(from: Field, to: Field): Field {
  const [start, end] = [from, to].map(yearAndDay);
  return end.year.sub(start.year).sub(isLess(end.day, start.day, 16).toField());
}

function yearAndDay(time: Field): { year: Field; day: Field } {
  const days = divideBy(time.sub(ORIGIN), BigInt(DAY_MS));
  const year = Provable.witness(Field, () => {
    const date = new Date(ORIGIN + Number(days.toBigInt()) * DAY_MS);
    return date.getUTCFullYear() - ORIGIN_YEAR - (date.getUTCMonth() < 2 ? 1 : 0);
  });
  assertBits(year, 16, 'wrong year');
  const day = days.sub(daysBefore(year)).seal();
  assertBits(day, 16, 'wrong year');
  assertBits(daysBefore(year.add(1)).sub(days).sub(1), 16, 'wrong year');
  return { year, day };
}

function daysBefore(year: Field): Field {
  const leapDays = divideBy(year, 4n).sub(divideBy(year, 100n)).add(divideBy(year, 400n));
  return year.mul(365).add(leapDays);
}
