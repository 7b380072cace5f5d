/** How mina-attestations writes values as JSON, and the one field element that it signs for each. */
import { bytesToNumberLE } from '@noble/curves/utils.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { hex } from '@scure/base';
import { Poseidon, type Field } from 'o1js';
import { UNIT } from '../../core/decimal.js';
import { mod, MODULUS } from '../../core/field.js';
import { BYTES_PER_FIELD, hash, hashBytes, toFields } from '../../core/hash.js';
import { addressIn } from '../../core/keys.js';
import { CLAIM_LIMITS, numberOf, type Claim } from '../../credential/claims.js';
import { joinPath } from '../../credential/path.js';
import { InputError } from '../../errors.js';
import { isRecord, own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import type { LeafType } from '../../spec/types/value-type.js';

export interface SignedValue {
  claim: Claim;
  /** What enters the hash of the record around it. */
  leaf: bigint;
  /** The type that the JSON gives it, where a Spec can read that type. It is not signed. */
  type?: LeafType;
  /** A record's entries, in signed order. */
  entries?: Entry[];
}

export interface Entry {
  key: string;
  keyHash: bigint;
  value: SignedValue;
}

interface Place {
  path: string[];
  budget: { values: number; bytes: number };
  /** The library writes a plain nested object only inside a Struct. */
  inStruct?: boolean;
}

type Typed = Record<string, unknown>;

/** An Int64 is signed as its magnitude, plus this when it is not negative. */
export const NOT_NEGATIVE = 1n << 64n;

const READERS: Record<string, (json: Typed, place: Place) => SignedValue> = {
  Field: unsigned('field', MODULUS),
  UInt8: unsigned('uint8', 1n << 8n),
  UInt32: unsigned('uint32', 1n << 32n),
  UInt64: unsigned('uint64', 1n << 64n),
  Int64({ value }, place) {
    // Up to 0.5.0, an Int64 was written in two parts.
    const text = isRecord(value) ? signedText(value) : value;
    const number = whole(text, 1n - NOT_NEGATIVE, NOT_NEGATIVE, place);
    const leaf = number < 0n ? -number : number + NOT_NEGATIVE;
    return { type: 'int64', claim: numberOf(number * UNIT), leaf };
  },
  Bool: ({ value }, place) =>
    typeof value === 'boolean'
      ? { type: 'boolean', claim: value, leaf: BigInt(value) }
      : reject(place, 'a Bool is true or false'),
  PublicKey({ value }, place) {
    const key = typeof value === 'string' ? addressIn(value) : undefined;
    if (key === undefined) reject(place, 'not a Mina address');
    return { type: 'publicKey', claim: value as string, leaf: hashSafe(key.toFields()).toBigInt() };
  },
  Bytes({ value, size }, place) {
    const bytes = readHex(value, place);
    if (bytes.length !== size) reject(place, 'the bytes are not of their size');
    return { type: { bytes: bytes.length }, claim: bytes, leaf: bytesLeaf(bytes) };
  },
  DynamicBytes({ value }, place) {
    const bytes = readHex(value, place);
    return { claim: bytes, leaf: hashBytes(bytes) };
  },
  DynamicString: ({ value }, place) => readText(value, place),
  Undefined: ({ value }, place) =>
    value === null ? { claim: null, leaf: emptyLeaf() } : reject(place, 'Undefined is null'),
  DynamicRecord: ({ value }, place) => readRecord(value, place),
  Struct: ({ value }, place) => readRecord(value, { ...place, inStruct: true }),
  Array: ({ value, inner }, place) => readList(value, inner, place),
  DynamicArray: ({ value, innerType }, place) => readList(value, innerType, place),
};

/** Reads a credential's `data`, which must be a record. */
export function readData(json: unknown): SignedValue {
  const place = { path: [], budget: { values: 0, bytes: 0 } };
  const data = isRecord(json) && '_type' in json ? readValue(json, place) : readRecord(json, place);
  return data.entries ? data : reject(place, 'must be a record of attributes');
}

export function valueAt(data: SignedValue, path: readonly string[]): SignedValue | undefined {
  return path.reduce<SignedValue | undefined>(
    (record, name) => record?.entries?.find(({ key }) => key === name)?.value,
    data,
  );
}

/** The library's Poseidon with a prefix that tells odd lengths from even ones. */
export function hashSafe(fields: Field[]): Field {
  const parity = fields.length % 2 === 0 ? 'even' : 'odd_';
  return Poseidon.hashWithPrefix(fields.length === 0 ? 'zero' : parity, fields);
}

export function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

function readValue(json: unknown, place: Place): SignedValue {
  if (++place.budget.values > CLAIM_LIMITS.values) exceed(`${CLAIM_LIMITS.values} values`);
  if (place.path.length > CLAIM_LIMITS.levels) exceed(`${CLAIM_LIMITS.levels} levels`);
  if (typeof json === 'string') return readText(json, place);
  if (isRecord(json) && place.inStruct && !('_type' in json)) return readRecord(json, place);
  if (!isRecord(json) || typeof json._type !== 'string') {
    return reject(place, 'a value is text or {_type, value}');
  }
  const read = own(READERS, json._type);
  return (
    read?.(json, place) ?? reject(place, `the type ${excerpt(json._type, 40)} is not supported`)
  );
}

function readRecord(json: unknown, place: Place): SignedValue {
  if (!isRecord(json)) reject(place, 'a record is an object');
  const entries = Object.entries(json).map(([key, member]) => {
    const inside = { ...place, path: [...place.path, key] };
    return { key, keyHash: readText(key, inside).leaf, value: readValue(member, inside) };
  });
  return {
    claim: Object.fromEntries(entries.map(({ key, value }) => [key, value.claim])),
    leaf: hash(entries.flatMap(({ keyHash, value }) => [keyHash, value.leaf])),
    entries,
  };
}

// Unlike `hashText`, this does not normalise: the issuer signed these very bytes.
function readText(text: unknown, place: Place): SignedValue {
  if (typeof text !== 'string' || /\p{Cs}/u.test(text)) reject(place, 'not well-formed text');
  const bytes = utf8ToBytes(text);
  spend(bytes.length, place);
  return { type: 'string', claim: text, leaf: hashBytes(bytes) };
}

function readList(json: unknown, itemType: unknown, place: Place): SignedValue {
  if (!Array.isArray(json) || !isRecord(itemType)) reject(place, 'not a list with an item type');
  const { bits, blank } = listItem(itemType, place);
  const items = json.map((item, at) => {
    const inside = { ...place, path: [...place.path, `${at}`] };
    if (item?._type !== itemType._type) reject(inside, "not of its list's type");
    const value = readValue(item, inside);
    // Items share a field element, so a wider one would spill into its neighbours.
    return value.leaf >> BigInt(bits) === 0n ? value : reject(inside, "not of its list's size");
  });
  const perField = Math.max(1, Math.floor(254 / bits));
  const roomForLength = Array<bigint>(Math.max(1, Math.floor(32 / bits))).fill(0n);
  const leaves = [...roomForLength, ...items.map(({ leaf }) => leaf)];
  while (leaves.length % (2 * perField) !== 0) leaves.push(blank);
  const [first, ...rest] = chunks(leaves, perField).map((chunk) =>
    mod(chunk.reduceRight((packed, leaf) => (packed << BigInt(bits)) + leaf, 0n)),
  );
  return {
    claim: items.map(({ claim }) => claim),
    leaf: hash([mod(first + BigInt(items.length)), ...rest]),
  };
}

/** An item's width, and the leaf of the all-zero item that pads a list. */
function listItem({ _type, size }: Typed, place: Place): { bits: number; blank: bigint } {
  const widths = { Bool: 1, UInt8: 8, UInt32: 32, UInt64: 64, Int64: 65, Field: 255 };
  const bits = typeof _type === 'string' ? own(widths, _type) : undefined;
  if (bits !== undefined) return { bits, blank: 0n };
  if (_type === 'PublicKey') return { bits: 255, blank: hashSafe(toFields([0n, 0n])).toBigInt() };
  if (_type === 'DynamicString' || _type === 'DynamicBytes') {
    return { bits: 255, blank: hashBytes(new Uint8Array()) };
  }
  if (_type === 'Bytes' && typeof size === 'number' && Number.isInteger(size) && size > 0) {
    spend(size, place);
    return {
      bits: size > BYTES_PER_FIELD ? 255 : 8 * size,
      blank: bytesLeaf(new Uint8Array(size)),
    };
  }
  // The item type of an empty Array.
  if (_type === 'Undefined') return { bits: 1, blank: emptyLeaf() };
  return reject(place, 'lists of records, of lists and of other such items are not supported');
}

function unsigned(type: LeafType, limit: bigint): (json: Typed, place: Place) => SignedValue {
  return ({ value }, place) => {
    const leaf = whole(value, 0n, limit, place);
    return { type, claim: numberOf(leaf * UNIT), leaf };
  };
}

function whole(text: unknown, from: bigint, below: bigint, place: Place): bigint {
  const number = typeof text === 'string' && /^-?\d{1,78}$/.test(text) ? BigInt(text) : below;
  return from <= number && number < below
    ? number
    : reject(place, 'not decimal text within the range of its type');
}

function signedText({ magnitude, sgn }: Typed): string | undefined {
  if (typeof magnitude !== 'string') return undefined;
  if (sgn === 'Positive') return magnitude;
  return sgn === 'Negative' ? `-${magnitude}` : undefined;
}

function readHex(text: unknown, place: Place): Uint8Array {
  if (typeof text !== 'string' || text.length % 2 !== 0 || /[^0-9a-f]/i.test(text)) {
    reject(place, 'not hex text');
  }
  spend(text.length / 2, place);
  return hex.decode(text);
}

function bytesLeaf(bytes: Uint8Array): bigint {
  const limbs = chunks([...bytes], BYTES_PER_FIELD).map((limb) =>
    bytesToNumberLE(Uint8Array.from(limb)),
  );
  return limbs.length === 1 ? limbs[0] : hashSafe(toFields(limbs)).toBigInt();
}

function emptyLeaf(): bigint {
  return hashSafe([]).toBigInt();
}

function spend(bytes: number, { budget }: Place): void {
  if (bytes > CLAIM_LIMITS.valueBytes) exceed('64 KiB in one value');
  budget.bytes += bytes;
  if (budget.bytes > CLAIM_LIMITS.totalBytes) exceed('1 MiB of text in all');
}

function exceed(limit: string): never {
  throw new InputError('LIMIT_EXCEEDED', `the credential has more than ${limit}`);
}

function reject({ path }: Place, problem: string): never {
  const where = excerpt(joinPath(['data', ...path]));
  throw new InputError(
    'FORMAT_INVALID',
    `invalid mina-attestations credential at ${where}: ${problem}`,
  );
}
