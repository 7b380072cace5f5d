/** Where a header puts its value. A value is signed under its header's path or not at all. */
import type { Claim } from '../credential/claims.js';
import { joinPath, splitPath } from '../credential/path.js';

export type Entry = [path: string[], value: Claim];

/** The dots of `Amt. Paid`, `No.`, `.NET`, `Rate 2.5%`, `Fee (excl.VAT)` and `D.O.B`. */
const PUNCTUATION =
  /(?<!\\)\.(?:\s|$)|(?:^|\s)\.|\s\d+\.\d|\d\.\d+%|\([^()\\]{0,99}\.[^()]{0,99}\)|^(?:\p{Lu}\.){2,}\p{Lu}$/u;
const INDEX = /^(?:0|[1-9]\d{0,2})$/;

/** A header that uses a dot as punctuation is one name. */
export function headerPath(name: string): string[] {
  const path = splitPath(name);
  return PUNCTUATION.test(name) ? [path.join('.')] : path;
}

/** `onGap` gets the path of numbered members that are not a list, since they skip a number. */
export function nest(
  entries: Entry[],
  onGap: (path: string) => void,
  level = 0,
): [string, Claim][] {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = entry[0][level];
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  return [...groups].map(([key, group]) => {
    const [[path, value]] = group;
    if (path.length === level + 1) return [key, value];
    const members = nest(group, onGap, level + 1);
    const record = Object.fromEntries(members);
    if (!members.every(([index]) => INDEX.test(index))) return [key, record];
    const isList = members.every(([index]) => Number(index) < members.length);
    if (!isList) onGap(joinPath(path.slice(0, level + 1)));
    // An object gives its whole-number keys in ascending order.
    return [key, isList ? Object.values(record) : record];
  });
}
