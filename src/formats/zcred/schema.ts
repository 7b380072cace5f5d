import { hash } from '../../core/hash.js';
import { joinPath } from '../../credential/path.js';
import { InputError } from '../../errors.js';
import { isRecord, own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import { sortKeys } from '../jws.js';
import type { AttributeSchema, AttributeTree, ZcredValue } from './credential.js';
import { applyLinks } from './links.js';

export interface Leaf {
  path: string[];
  links: string[];
}

const MAX_LEAVES = 1_000;

/** The chains of links that zcred's own issuers use. */
export const Links = {
  text: ['utf8-bytes', 'bytes-uint', 'mina:mod.order', 'uint-mina:field'],
  /** At most 16 ASCII characters. */
  name: ['ascii-bytes', 'bytes-uint128', 'uint128-mina:field'],
  number: ['uint-mina:field'],
  boolean: ['boolean-mina:bool', 'mina:bool-mina:field'],
  /** From 1900 on. */
  date: ['isodate-unixtime19', 'unixtime19-uint64', 'uint64-mina:field'],
  /** From 1970 on. */
  time: ['isodate-unixtime', 'unixtime-uint64', 'uint64-mina:field'],
  /** Three letters, such as USA. */
  country: ['iso3166alpha3-iso3166numeric', 'iso3166numeric-uint16', 'uint16-mina:field'],
  minaAddress: ['base58-mina:publickey', 'mina:publickey-mina:fields'],
  ethereumAddress: ['0xhex-bytes', 'bytes-uint', 'uint-mina:field'],
};

/** The leaves of a schema, in the order in which they are hashed. */
export function leavesOf(schema: AttributeSchema): Leaf[] {
  const walk = (node: AttributeSchema[string], path: string[]): Leaf[] =>
    Array.isArray(node)
      ? [{ path, links: node }]
      : Object.entries(node).flatMap(([key, child]) => walk(child, [...path, key]));
  const leaves = walk(sortKeys(schema), []);
  if (leaves.length > MAX_LEAVES) {
    throw new InputError('LIMIT_EXCEEDED', `a zcred schema has at most ${MAX_LEAVES} attributes`);
  }
  return leaves;
}

export function valueAt(attributes: AttributeTree, path: readonly string[]): ZcredValue {
  const value = path.reduce<unknown>(
    (node, key) => (isRecord(node) ? own(node, key) : undefined),
    attributes,
  );
  if (value !== undefined && !isRecord(value)) return value as ZcredValue;
  throw new InputError(
    'ATTRIBUTE_MISSING',
    `the schema names ${excerpt(joinPath(path))}, which is not a value in the attributes`,
  );
}

/** The field elements of one leaf: two for a Mina address, otherwise one. */
export function leafFields(attributes: AttributeTree, { path, links }: Leaf): bigint[] {
  return applyLinks(valueAt(attributes, path), links, joinPath(path));
}

export function attributeFields(attributes: AttributeTree, schema: AttributeSchema): bigint[] {
  return leavesOf(schema).flatMap((leaf) => leafFields(attributes, leaf));
}

/** Plain Poseidon, with no prefix and no length: neither names nor links enter it. */
export function hashAttributes(attributes: AttributeTree, schema: AttributeSchema): bigint {
  return hash(attributeFields(attributes, schema));
}
