import { hex } from '@scure/base';
import { Bool, Field, Int64, PrivateKey, PublicKey, UInt8, UInt32, UInt64 } from 'o1js';
import { formatUnits, parseUnits, survivesAsDouble, UNIT, unitsInRange } from '../core/decimal.js';
import { isFieldText, MODULUS } from '../core/field.js';
import { formatTime, toTime } from '../core/time.js';
import { InputError } from '../errors.js';
import { isRecord, own, type Json } from '../io/json.js';
import { excerpt } from '../io/text.js';
import { joinPath } from './path.js';

/** A decimal with more digits than a JavaScript number holds. */
export type ExactDecimal = { readonly $number: string };
/** An o1js value with no plain form, such as a `Signature`, as its field elements. */
export type FieldList = { readonly $fields: readonly string[] };
export type Scalar =
  string | number | bigint | boolean | null | Uint8Array | ExactDecimal | FieldList;
export type Claim = Scalar | readonly Claim[] | Claims;
export type Claims = { readonly [key: string]: Claim };

export const CLAIM_LIMITS = {
  /** Every value counts, lists and objects too. */
  values: 1_000,
  levels: 32,
  valueBytes: 64 * 1024,
  totalBytes: 1024 * 1024,
} as const;

interface Budget {
  values: number;
  bytes: number;
  revise?: Revise;
}

/** Replaces a value before it is checked. */
type Revise = (value: unknown, path: string[]) => unknown;

/** A checked, frozen copy of `value`: text in NFC, and dates and o1js values in their plain forms. */
export function toClaim(value: unknown, name: string[] = []): Claim {
  return normalize(value, name, { values: -1, bytes: 0 });
}

export function toClaims(value: unknown, revise?: Revise): Claims {
  const claims = normalize(value, [], { values: -1, bytes: 0, revise });
  if (!isClaimRecord(claims)) throw new InputError('CLAIMS_INVALID', 'claims must be an object');
  return claims;
}

export function claimToJson(claim: Claim): Json {
  if (typeof claim === 'bigint') return { $number: claim.toString() };
  if (claim instanceof Uint8Array) return { $bytes: hex.encode(claim) };
  if (Array.isArray(claim)) return claim.map(claimToJson);
  if (typeof claim !== 'object' || claim === null) return claim;
  return Object.fromEntries(Object.entries(claim).map(([key, item]) => [key, claimToJson(item)]));
}

/** The members of a list or object, or undefined for a scalar. */
export function membersOf(claim: Claim): [string, Claim][] | undefined {
  return Array.isArray(claim) || isClaimRecord(claim) ? Object.entries(claim) : undefined;
}

export function claimAt(claim: Claim, path: readonly string[]): Claim | undefined {
  let found: Claim | undefined = claim;
  for (const segment of path) {
    if (found === undefined) break;
    found = membersOf(found)?.find(([key]) => key === segment)?.[1];
  }
  return found;
}

/** Every scalar (and empty list or object) by its dotted path. */
export function flattenObject(object: object): Record<string, Claim> {
  const flatten = (claim: Claim, path: string[]): [string, Claim][] => {
    const members = membersOf(claim) ?? [];
    if (members.length === 0 && path.length > 0) return [[joinPath(path), claim]];
    return members.flatMap(([key, member]) => flatten(member, [...path, key]));
  };
  return Object.fromEntries(flatten(toClaims(object), []));
}

export function isClaimRecord(claim: Claim): claim is Claims {
  return isRecord(claim) && tagOf(claim) === undefined;
}

/** The 10^-18 units of a claim that is a number. */
export function unitsOf(claim: Claim): bigint | undefined {
  if (typeof claim === 'bigint') return claim * UNIT;
  if (typeof claim === 'number') return parseUnits(String(claim));
  // Another format's claims are unchecked JSON, where $number may hold anything.
  const text = tagOf(claim) === '$number' && (claim as ExactDecimal).$number;
  return typeof text === 'string' ? parseUnits(text) : undefined;
}

/** The plainest claim that holds `units` exactly. */
export function numberOf(units: bigint): number | bigint | ExactDecimal {
  const text = formatUnits(units);
  if (Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER && survivesAsDouble(text))
    return Number(text);
  return units % UNIT === 0n ? units / UNIT : Object.freeze({ $number: text });
}

export function fieldsIn(claim: Claim): bigint[] | undefined {
  return tagOf(claim) === '$fields' ? (claim as FieldList).$fields.map(BigInt) : undefined;
}

function tagOf(value: unknown): '$number' | '$bytes' | '$fields' | undefined {
  if (!isRecord(value)) return undefined;
  const tag = (['$number', '$bytes', '$fields'] as const).find((key) => Object.hasOwn(value, key));
  return tag !== undefined && Object.keys(value).length === 1 ? tag : undefined;
}

function normalize(input: unknown, path: string[], budget: Budget): Claim {
  if (++budget.values > CLAIM_LIMITS.values)
    exceed(path, `more than ${CLAIM_LIMITS.values} values in all`);
  if (path.length > CLAIM_LIMITS.levels) exceed(path, `more than ${CLAIM_LIMITS.levels} levels`);
  const value = fromInstance(budget.revise ? budget.revise(input, path) : input, path);
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value === 'string') return normalizeText(value, path, budget);
  if (typeof value === 'number' || typeof value === 'bigint') return normalizeNumber(value, path);
  if (value instanceof Uint8Array) {
    spend(value.length, path, budget);
    return value;
  }
  if (Array.isArray(value)) {
    return Object.freeze(
      Array.from(value, (item, at) => normalize(item, [...path, `${at}`], budget)),
    );
  }
  if (!isRecord(value)) return reject(path, `a value of type ${typeof value} cannot be a claim`);
  if (tagOf(value) !== undefined) return normalizeTagged(value, path, budget);
  const members = new Map<string, Claim>();
  for (const written of Object.keys(value)) {
    const key = normalizeText(written, [...path, written], budget);
    if (members.has(key)) reject([...path, key], 'duplicate key (two spellings of one text)');
    members.set(key, normalize(value[written], [...path, key], budget));
  }
  return Object.freeze(Object.fromEntries(members));
}

function normalizeText(text: string, path: string[], budget: Budget): string {
  if (text.length > 4 * CLAIM_LIMITS.valueBytes) exceed(path, 'more than 64 KiB in one value');
  if (/\p{Cs}/u.test(text)) reject(path, 'text holds half of a surrogate pair');
  const composed = text.normalize('NFC');
  spend(new TextEncoder().encode(composed).length, path, budget);
  return composed;
}

function normalizeNumber(value: number | bigint, path: string[]): number | bigint {
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && isFinite(value)) {
    reject(
      path,
      'a number past 2^53 may have been rounded; use a bigint, or {"$number": "…"} in JSON',
    );
  }
  checkUnits(unitsOf(value), path);
  return value === 0 ? 0 : value;
}

function checkUnits(units: bigint | undefined, path: string[]): bigint {
  if (units === undefined) reject(path, 'not a finite number with at most 18 decimal places');
  const isField = units % UNIT === 0n && units > 0n && units / UNIT < MODULUS;
  if (!unitsInRange(units) && !isField) {
    reject(path, 'out of range: a number stays within ±10^48, and a Field below the modulus');
  }
  return units;
}

function normalizeTagged(value: Record<string, unknown>, path: string[], budget: Budget): Claim {
  const { $number, $bytes, $fields } = value;
  if (typeof $number === 'string') {
    const units = checkUnits(parseUnits($number), path);
    return units % UNIT === 0n ? units / UNIT : numberOf(units);
  }
  if (typeof $bytes === 'string' && $bytes.length % 2 === 0 && !/[^0-9a-f]/i.test($bytes)) {
    spend($bytes.length / 2, path, budget);
    return hex.decode($bytes);
  }
  if (Array.isArray($fields)) {
    spend($fields.length * 32, path, budget);
    if ($fields.every(isFieldText))
      return Object.freeze({ $fields: $fields.map(BigInt).map(String) });
  }
  return reject(
    path,
    '$number takes decimal text, $bytes hex text, and $fields a list of field elements',
  );
}

/** Turns dates, byte arrays and o1js values into what a person would have written. */
function fromInstance(value: unknown, path: string[]): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || isRecord(value))
    return value;
  const className = Object.prototype.toString.call(value);
  if (className === '[object Date]') return formatTime(toTime(value as Date, joinPath(path)));
  if (className === '[object Uint8Array]') return Uint8Array.from(value as Uint8Array);
  if (value instanceof PrivateKey) reject(path, 'a private key cannot be a claim');
  if (value instanceof PublicKey) return value.toBase58();
  if (value instanceof Bool) return value.toBoolean();
  if (value instanceof Int64 || value instanceof UInt32) return value.toBigint();
  if ([Field, UInt8, UInt64].some((type) => value instanceof type)) {
    return (value as Field).toBigInt();
  }
  const members = { ...value } as Record<string, unknown>;
  if ('toBytes' in value && Array.isArray(own(members, 'bytes'))) {
    return Uint8Array.from((value as { toBytes(): Uint8Array }).toBytes());
  }
  const type = value.constructor as ProvableClass;
  if (type._isStruct) return members;
  const provable = type.provable ?? type;
  if (provable.toFields !== undefined) return { $fields: provable.toFields(value).map(String) };
  return reject(path, `a ${value.constructor.name} cannot be a claim`);
}

interface ProvableClass {
  _isStruct?: boolean;
  provable?: ProvableClass;
  toFields?(value: unknown): Field[];
}

function spend(bytes: number, path: string[], budget: Budget): void {
  if (bytes > CLAIM_LIMITS.valueBytes) exceed(path, 'more than 64 KiB in one value');
  budget.bytes += bytes;
  if (budget.bytes > CLAIM_LIMITS.totalBytes) exceed(path, 'more than 1 MiB of text in all');
}

function exceed(path: string[], limit: string): never {
  throw new InputError('LIMIT_EXCEEDED', `${excerpt(joinPath(path))}: ${limit}`);
}

function reject(path: string[], problem: string): never {
  throw new InputError('CLAIMS_INVALID', `${excerpt(joinPath(path)) || 'the value'}: ${problem}`);
}
