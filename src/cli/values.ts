import { claimToJson, membersOf, numberOf, unitsOf, type Claim } from '../credential/claims.js';
import { joinPath } from '../credential/path.js';
import { InputError } from '../errors.js';
import type { Json } from '../io/json.js';
import { excerpt, printable } from '../io/text.js';

/** A claim for `--json`: a safe integer is a number, whatever its type in the Spec. */
export function plainJson(claim: Claim): Json {
  const units = unitsOf(claim);
  if (units !== undefined) return claimToJson(numberOf(units));
  const members = membersOf(claim)?.map(([key, member]) => [key, plainJson(member)] as const);
  if (members === undefined) return claimToJson(claim);
  return Array.isArray(claim) ? members.map(([, item]) => item) : Object.fromEntries(members);
}

/** One indented `path: value` line for each value, safe to print. */
export function valueLines(claim: Claim, path: string[] = []): string[] {
  const members = Array.isArray(claim) ? undefined : membersOf(claim);
  if (members !== undefined && (members.length > 0 || path.length === 0)) {
    return members.flatMap(([key, member]) => valueLines(member, [...path, key]));
  }
  const label = path.length === 0 ? '' : `${joinPath(path)}: `;
  return [printable(`  ${label}${JSON.stringify(plainJson(claim))}`)];
}

export function revealedLines(title: string, outputs: Claim): string[] {
  const lines = valueLines(outputs);
  return lines.length === 0 ? [`${title}: nothing`] : [`${title}:`, ...lines];
}

/** The `warnings` of a result that has the member only when there are some. */
export function anyWarnings(warnings: readonly string[]): { warnings?: readonly string[] } {
  return warnings.length === 0 ? {} : { warnings };
}

/** Splits the values of a repeated `--flag NAME=VALUE`. */
export function namedValues(flag: string, pairs: string[] = []): Map<string, string> {
  const values = new Map<string, string>();
  for (const pair of pairs) {
    const equals = pair.indexOf('=');
    // The text is not repeated: it may be a private value.
    if (equals < 1) throw new InputError('USAGE', `${flag} takes a name, then =, then a value`);
    const name = pair.slice(0, equals).trim().normalize('NFC');
    if (values.has(name)) throw new InputError('USAGE', `${flag} ${excerpt(name)} is given twice`);
    values.set(name, pair.slice(equals + 1));
  }
  return values;
}
