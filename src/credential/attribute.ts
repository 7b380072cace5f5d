import { UNIT, unitsInRange } from '../core/decimal.js';
import { Domain } from '../core/domains.js';
import { mod } from '../core/field.js';
import { hash, hashBytes, hashIn, hashText, toBigInts } from '../core/hash.js';
import { IndexedMap, sortedByKey } from '../core/indexed-map.js';
import { addressIn } from '../core/keys.js';
import { parseIsoTime } from '../core/time.js';
import { fieldsIn, membersOf, unitsOf, type Claim, type Claims } from './claims.js';
import { joinPath } from './path.js';

/** The signed type of a value. */
export const Tag = {
  null: 1n,
  boolean: 2n,
  number: 3n,
  /** A whole number of 10^48 or more. */
  field: 4n,
  text: 5n,
  date: 6n,
  address: 7n,
  bytes: 8n,
  fields: 9n,
  list: 10n,
  record: 11n,
} as const;

/**
 * A claim as it is signed. `spelling` is the hash of the text for anything written as text (so a
 * date or an address can also be read as a string), and zero otherwise.
 */
export type Attribute = readonly [tag: bigint, payload: bigint, spelling: bigint];

export const ATTRIBUTE_MAP_HEIGHT = 11;
export const MEMBER_MAP_HEIGHT = 12;

type Visit = (path: string[], attribute: Attribute) => void;

/** A list's payload opens to these, so that a circuit can prove what is and is not in it. */
export interface ListCommitment {
  contents: bigint;
  members: IndexedMap;
}

// A Spec may mention one long list a thousand times.
const attributes = new WeakMap<object, Attribute>();
const commitments = new WeakMap<object, ListCommitment>();

export function attributeOf(claim: Claim): Attribute {
  return once(attributes, claim, () => encode(claim, [], () => {}));
}

export function commitmentOf(list: readonly Claim[]): ListCommitment {
  return once(commitments, list, () => commitToList(list.map(attributeOf)));
}

function once<T>(known: WeakMap<object, T>, claim: Claim, compute: () => T): T {
  if (typeof claim !== 'object' || claim === null || !Object.isFrozen(claim)) return compute();
  const result = known.get(claim) ?? compute();
  known.set(claim, result);
  return result;
}

/** Maps the hash of every path, lists and objects included, to the hash of its attribute. */
export function attributeMap(claims: Claims): IndexedMap {
  const entries: [bigint, bigint][] = [];
  for (const [key, claim] of Object.entries(claims)) {
    encode(claim, [key], (path, attribute) => entries.push([pathKey(path), hash(attribute)]));
  }
  return IndexedMap.from(ATTRIBUTE_MAP_HEIGHT, sortedByKey(entries));
}

export function pathKey(path: readonly string[]): bigint {
  return hashText(joinPath(path));
}

function commitToList(items: readonly Attribute[]): ListCommitment {
  const entries = items.flatMap(memberKeys).map((key): [bigint, bigint] => [key, 1n]);
  return {
    contents: hashIn(Domain.list, [BigInt(items.length), ...items.map(hash)]),
    members: IndexedMap.from(MEMBER_MAP_HEIGHT, sortedByKey(entries)),
  };
}

/** The keys under which a list holds an item: its typed value, and its text if it has one. */
export function memberKeys([tag, payload, spelling]: Attribute): bigint[] {
  const asText = spelling === 0n || tag === Tag.text ? [] : [hash([Tag.text, spelling])];
  return [hash([tag, payload]), ...asText];
}

function encode(claim: Claim, path: string[], visit: Visit): Attribute {
  const members = membersOf(claim)?.map(([key, member]): [string, Attribute] => [
    key,
    encode(member, [...path, key], visit),
  ]);
  let attribute: Attribute;
  if (members === undefined) attribute = encodeScalar(claim);
  else if (Array.isArray(claim)) attribute = encodeList(members.map(([, item]) => item));
  else attribute = encodeRecord(members);
  visit(path, attribute);
  return attribute;
}

function encodeList(items: Attribute[]): Attribute {
  const { contents, members } = commitToList(items);
  return [Tag.list, hash([contents, members.root]), 0n];
}

function encodeRecord(members: [string, Attribute][]): Attribute {
  const pairs = sortedByKey(members.map(([key, member]) => [hashText(key), hash(member)]));
  return [Tag.record, hashIn(Domain.record, [BigInt(pairs.length), ...pairs.flat()]), 0n];
}

function encodeScalar(claim: Claim): Attribute {
  if (typeof claim === 'string') return encodeText(claim);
  if (typeof claim === 'boolean') return [Tag.boolean, BigInt(claim), 0n];
  if (claim instanceof Uint8Array) return [Tag.bytes, hashBytes(claim), 0n];
  const units = unitsOf(claim);
  if (units !== undefined) {
    return unitsInRange(units) ? [Tag.number, mod(units), 0n] : [Tag.field, units / UNIT, 0n];
  }
  const fields = fieldsIn(claim);
  if (fields === undefined) return [Tag.null, 0n, 0n];
  return [Tag.fields, hashIn(Domain.fields, [BigInt(fields.length), ...fields]), 0n];
}

function encodeText(text: string): Attribute {
  const spelling = hashText(text);
  const time = parseIsoTime(text);
  if (time !== undefined) return [Tag.date, mod(BigInt(time)), spelling];
  const address = addressIn(text);
  if (address !== undefined) return [Tag.address, hash(toBigInts(address.toFields())), spelling];
  return [Tag.text, spelling, spelling];
}
