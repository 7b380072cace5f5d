import { InputError } from '../errors.js';

/** A `Date`, ISO 8601 text, or milliseconds since 1970. */
export type TimeLike = Date | string | number;

export const DAY_MS = 86_400_000;
/** How far two honest clocks may differ. */
export const CLOCK_ALLOWANCE_MS = 60_000;
export const EARLIEST_TIME = Date.parse('0000-01-01T00:00:00.000Z');
export const LATEST_TIME = Date.parse('9999-12-31T23:59:59.999Z');

const ISO_DATE =
  /^(\d{4}-\d\d-\d\d)(?:T(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:\d\d))?$/;

/** Milliseconds of an ISO date (midnight UTC), or of an ISO time that states its zone. */
export function parseIsoTime(text: string): number | undefined {
  const day = ISO_DATE.exec(text)?.[1];
  if (day === undefined) return undefined;
  // Date.parse rolls 30 February over into March.
  const isRealDay = new Date(day).getUTCDate() === Number(day.slice(-2));
  const time = Date.parse(text);
  return isRealDay && isInRange(time) ? time : undefined;
}

export function toTime(value: TimeLike, name: string): number {
  const time = typeof value === 'string' ? parseIsoTime(value.trim()) : value?.valueOf();
  if (time === undefined || !isInRange(time)) {
    throw new InputError(
      'DATE_INVALID',
      `${name} must be an ISO date such as 2030-01-31, or a time with its zone such as 2030-01-31T12:00:00Z`,
    );
  }
  return time;
}

/** Like `toTime`, but a bare date means the last millisecond of that day. */
export function toEndTime(value: TimeLike, name: string): number {
  const isBareDate = typeof value === 'string' && !value.includes('T');
  return toTime(value, name) + (isBareDate ? DAY_MS - 1 : 0);
}

export function formatTime(time: number): string {
  return new Date(time).toISOString();
}

function isInRange(time: number): boolean {
  return Number.isInteger(time) && EARLIEST_TIME <= time && time <= LATEST_TIME;
}
