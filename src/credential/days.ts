/** A circuit reads a time in UTC, where midnight in Berlin belongs to the day before. */
import { DAY_MS, formatTime, parseIsoTime, toTime } from '../core/time.js';
import { namesBirth } from './names.js';
import { joinPath } from './path.js';

/** Turns a date of birth into the day that was written, and keeps a local midnight's zone. */
export function keepWrittenDay(value: unknown, path: string[]): unknown {
  const isDate = Object.prototype.toString.call(value) === '[object Date]';
  const text = isDate ? asWritten(value as Date, path) : value;
  if (typeof text !== 'string' || !namesBirth(path)) return text;
  return isOnAnotherUtcDay(text) || isZonedMidnight(text) ? writtenDay(text) : text;
}

export function writtenDay(text: string): string {
  return text.slice(0, 10);
}

export function isOnAnotherUtcDay(text: string): boolean {
  const time = parseIsoTime(text);
  return time !== undefined && writtenDay(formatTime(time)) !== writtenDay(text);
}

export function isZonedMidnight(text: string): boolean {
  return /T[0:.]+[+-](?!00:00)/.test(text) && parseIsoTime(text) !== undefined;
}

/** A `Date` does not say whether it was written in UTC or in local time. */
function asWritten(date: Date, path: string[]): string {
  const time = toTime(date, joinPath(path));
  const utc = formatTime(time);
  if (time % DAY_MS === 0) return utc;
  const clock = new Date(0);
  clock.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  const localDay = writtenDay(clock.toISOString());
  const isMidnight = new Date(time).setHours(0, 0, 0, 0) === time;
  // Of two possible days of birth, the later makes nobody older than they are.
  if (namesBirth(path)) return isMidnight || localDay > writtenDay(utc) ? localDay : utc;
  const offset = clock.getTime() - time;
  const zone = formatTime(Math.abs(offset)).slice(11, 16);
  const zoned = `${localDay}T00:00:00.000+${zone}`;
  return isMidnight && parseIsoTime(zoned) === time ? zoned : utc;
}
