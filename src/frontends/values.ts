/** Values as people type them. */
import { parseUnits } from '../core/decimal.js';
import { addressIn } from '../core/keys.js';
import { parseIsoTime } from '../core/time.js';
import { numberOf, toClaim, type Claim } from '../credential/claims.js';
import { InputError } from '../errors.js';
import { parseJson } from '../io/json.js';
import { isNumeric, membersOfType, type ValueType } from '../spec/types/value-type.js';
import { castGiven } from '../spec/types/values.js';

/** Text in double quotes with JSON's escapes, or in single quotes with none. */
export const QUOTED = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'/;

// With a leading zero it is a postcode or the like, and stays text.
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const WORDS = new Map<string, Claim>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** What unquoted text spells. */
export function textType(text: string): 'date' | 'publicKey' | 'string' {
  if (parseIsoTime(text) !== undefined) return 'date';
  return addressIn(text) === undefined ? 'string' : 'publicKey';
}

export function unquote(text: string): string {
  if (text.startsWith("'")) return text.slice(1, -1);
  try {
    return JSON.parse(text) as string;
  } catch {
    return invalid('quoted text takes only the escapes of JSON; write a backslash as \\\\');
  }
}

/** An unquoted value. A near miss at a number, date or address is refused, not taken for text. */
export function bareValue(text: string): Claim {
  if (NUMBER.test(text)) {
    const units =
      parseUnits(text) ?? invalid('a number has at most 18 decimal places and stays within ±10^48');
    return toClaim(numberOf(units));
  }
  const word = WORDS.get(text.toLowerCase());
  if (word !== undefined) return word;
  if (textType(text) === 'string') {
    if (/^\d{4}-\d\d-\d\d(?:T[\d:.+Z-]*)?$/.test(text))
      invalid('not a real ISO date, or a time without its zone; put it in quotes if it is text');
    if (/^B62\w{48,56}$/.test(text))
      invalid('not a valid Mina address; put it in quotes if it is text');
  }
  return toClaim(text);
}

/** The value of `--input NAME=VALUE` for an input of this type. Lists and objects are JSON. */
export function parseInputText(type: ValueType, text: string): Claim {
  return castGiven(type, readAs(type, text), ['the value']);
}

function readAs(type: ValueType, text: string): unknown {
  if (type === 'string') return text;
  const trimmed = text.trim();
  if (typeof type !== 'string' && 'bytes' in type) {
    return /^0x[0-9a-f]*$/i.test(trimmed) ? { $bytes: trimmed.slice(2) } : text;
  }
  if (type === 'list' || membersOfType(type) !== undefined) return parseJson(trimmed);
  if (/^["[{]/.test(trimmed)) return parseJson(trimmed);
  if (isNumeric(type)) return bareValue(trimmed.replace(/^\+?0*(?=\d)/, ''));
  return type === 'boolean' || type === 'any' ? bareValue(trimmed) : trimmed;
}

function invalid(problem: string): never {
  throw new InputError('VALUE_INVALID', problem);
}
