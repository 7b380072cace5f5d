import { joinPath } from '../../credential/path.js';
import { InputError } from '../../errors.js';
import { canonicalJson, isRecord } from '../../io/json.js';
import { excerpt } from '../../io/text.js';

export const NUMERIC_TYPES = ['number', 'field', 'uint8', 'uint32', 'uint64', 'int64'] as const;
export const NAMED_TYPES = [
  ...NUMERIC_TYPES,
  'boolean',
  'string',
  'date',
  'publicKey',
  'signature',
  /** A list of any length, which can be searched, compared and revealed. */
  'list',
  /** Whatever the issuer signed, which can be revealed, or compared with another `any`. */
  'any',
  /** A member of a Struct that lives outside the circuit. */
  'auxiliary',
] as const;

export type NamedType = (typeof NAMED_TYPES)[number];
export type LeafType = NamedType | { bytes: number } | { fields: number };
/** Members are pairs because their order fixes the layout, and JSON objects have no order. */
export type RecordType = { record: [string, ValueType][] };
/** A type as plain data. o1js's types keep o1js's field layout. */
export type ValueType = LeafType | RecordType | { array: ValueType; length: number };

const TYPE_LIMITS = { leaves: 1_000, levels: 32, width: 1_024 };

/** The members of a record or array, or undefined for a leaf. */
export function membersOfType(type: ValueType): [string, ValueType][] | undefined {
  if (typeof type === 'string') return undefined;
  if ('record' in type) return type.record;
  if ('array' in type) return Array.from({ length: type.length }, (_, at) => [`${at}`, type.array]);
  return undefined;
}

type Leaf = { path: string[]; type: LeafType };

// A Spec can mention one wide input thousands of times.
const knownLeaves = new WeakMap<object, readonly Leaf[]>();

/** Every leaf in layout order, with its path. */
export function leavesOf(type: ValueType): readonly Leaf[] {
  const walk = (at: ValueType, path: string[]): Leaf[] =>
    membersOfType(at)?.flatMap(([key, member]) => walk(member, [...path, key])) ?? [
      { path, type: at as LeafType },
    ];
  if (typeof type === 'string') return walk(type, []);
  if (!knownLeaves.has(type)) knownLeaves.set(type, walk(type, []));
  return knownLeaves.get(type) as readonly Leaf[];
}

/** Every array of fixed length, with its path. */
export function arraysIn(
  type: ValueType,
  path: string[] = [],
): { path: string[]; length: number }[] {
  const nested = (membersOfType(type) ?? []).flatMap(([key, member]) =>
    arraysIn(member, [...path, key]),
  );
  return isArrayType(type) ? [{ path, length: type.length }, ...nested] : nested;
}

export function isArrayType(type: ValueType): type is { array: ValueType; length: number } {
  return typeof type !== 'string' && 'array' in type;
}

export function isRecordType(type: ValueType): type is RecordType {
  return typeof type !== 'string' && 'record' in type;
}

export function isNumeric(type: ValueType): boolean {
  return NUMERIC_TYPES.some((name) => name === type);
}

export function sameType(a: ValueType, b: ValueType): boolean {
  return a === b || canonicalJson(a) === canonicalJson(b);
}

/** The path of the first auxiliary member, if there is one. */
export function auxiliaryIn(type: ValueType): string | undefined {
  const leaf = leavesOf(type).find((candidate) => candidate.type === 'auxiliary');
  return leaf && (excerpt(joinPath(leaf.path)) || 'it');
}

/** Checks a type from untrusted JSON, and that its size is within the limits. */
export function parseType(json: unknown): ValueType {
  const parse = (value: unknown, level: number): { type: ValueType; leaves: number } => {
    if (level > TYPE_LIMITS.levels) tooLarge(`more than ${TYPE_LIMITS.levels} levels`);
    const named = NAMED_TYPES.find((name) => name === value);
    if (named !== undefined) return { type: named, leaves: 1 };
    const keys = isRecord(value) ? Object.keys(value).sort().join() : '';
    const { bytes, fields, array, length, record } = (value ?? {}) as Record<string, unknown>;
    if (keys === 'bytes') return { type: { bytes: width(bytes) }, leaves: 1 };
    if (keys === 'fields') return { type: { fields: width(fields) }, leaves: 1 };
    if (keys === 'array,length') {
      const item = parse(array, level + 1);
      return counted({ array: item.type, length: width(length) }, item.leaves * width(length));
    }
    if (keys !== 'record' || !Array.isArray(record) || !record.every(isMember)) {
      const shown = typeof value === 'string' ? ` ${excerpt(value, 40)}` : '';
      throw new InputError('SPEC_INVALID', `unknown type${shown}`);
    }
    const members = new Map<string, ValueType>();
    let leaves = 1;
    for (const [written, member] of record) {
      const key = written.normalize('NFC');
      if (members.has(key))
        throw new InputError('SPEC_INVALID', `two members are named ${excerpt(key)}`);
      const parsed = parse(member, level + 1);
      members.set(key, parsed.type);
      leaves = counted(parsed.type, leaves + parsed.leaves).leaves;
    }
    // A value of this type could not be told from a number, bytes or fields in JSON.
    if (members.size === 1 && /^\$(?:number|bytes|fields)$/.test(record[0][0])) {
      throw new InputError(
        'SPEC_INVALID',
        `an object's only member cannot be named ${record[0][0]}`,
      );
    }
    return { type: { record: [...members] }, leaves };
  };
  return parse(json, 0).type;
}

function isMember(value: unknown): value is [string, unknown] {
  const key: unknown = Array.isArray(value) && value.length === 2 && value[0];
  return typeof key === 'string' && key.length <= TYPE_LIMITS.width && !/\p{Cs}/u.test(key);
}

function counted(type: ValueType, leaves: number): { type: ValueType; leaves: number } {
  if (leaves > TYPE_LIMITS.leaves) tooLarge(`more than ${TYPE_LIMITS.leaves} members`);
  return { type, leaves };
}

function width(value: unknown): number {
  if (
    typeof value === 'number' &&
    Number.isInteger(value) &&
    value >= 1 &&
    value <= TYPE_LIMITS.width
  ) {
    return value;
  }
  throw new InputError('SPEC_INVALID', `a type's length must be 1 to ${TYPE_LIMITS.width}`);
}

function tooLarge(limit: string): never {
  throw new InputError('LIMIT_EXCEEDED', `a type has ${limit}`);
}
