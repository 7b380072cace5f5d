/** What a pinned zcred schema says about each signed field element. */
import { joinPath } from '../../credential/path.js';
import { InputError } from '../../errors.js';
import { own } from '../../io/json.js';
import { parseWith } from '../../io/versioned.js';
import type { NamedType } from '../../spec/types/value-type.js';
import { sortKeys } from '../jws.js';
import { attributeSchema, type AttributeSchema } from './credential.js';
import { MS_FROM_1900_TO_1970 } from './links.js';
import { leavesOf, Links, type Leaf } from './schema.js';
import { unreadable } from '../foreign.js';

export type Meaning =
  | { is: 'number' | 'digits' | 'boolean' | 'address' | 'bytes' }
  | { is: 'text'; ascii: boolean }
  | { is: 'date'; offset: bigint }
  | { is: 'country'; code: 'alpha2' | 'alpha3' };

export interface Slot extends Leaf {
  meaning: Meaning;
  /** Field elements. */
  size: number;
}

/** The slots in signed order, by dotted path. */
export type Layout = Map<string, Slot>;

const SCHEMA_LIMITS = { attributes: 256, characters: 64 * 1024 };

/** The layout that zcred's passport issuer signs for a Mina subject. */
export const PASSPORT_SCHEMA: AttributeSchema = {
  type: Links.name,
  issuanceDate: Links.time,
  validFrom: Links.time,
  validUntil: Links.time,
  subject: {
    id: { type: Links.name, key: Links.minaAddress },
    firstName: Links.text,
    lastName: Links.text,
    birthDate: Links.date,
    gender: Links.name,
    countryCode: Links.country,
    document: { id: Links.text },
  },
};

// These only check a range or wrap a number, so they say nothing of what it means.
const KEEPS_VALUE =
  /^(uint(16|32|64|128|256)?-mina:field|mina:mod\.order|unixtime(19)?-uint64|iso3166numeric-uint16|mina:bool-mina:field)$/;
const SIZED_BYTES = /^bytes-uint(16|32|64|128|256)$/;

const MEANINGS: Record<string, Meaning> = {
  '': { is: 'number' },
  'ascii-uint': { is: 'digits' },
  'boolean-mina:bool': { is: 'boolean' },
  'base58-mina:publickey mina:publickey-mina:fields': { is: 'address' },
  '0xhex-bytes bytes-uint': { is: 'bytes' },
  'base58-bytes bytes-uint': { is: 'bytes' },
  'utf8-bytes bytes-uint': { is: 'text', ascii: false },
  'ascii-bytes bytes-uint': { is: 'text', ascii: true },
  'isodate-unixtime': { is: 'date', offset: 0n },
  'isodate-unixtime19': { is: 'date', offset: MS_FROM_1900_TO_1970 },
  'isodate-bytesdate bytesdate-unixtime19': { is: 'date', offset: MS_FROM_1900_TO_1970 },
  'iso3166alpha2-iso3166numeric': { is: 'country', code: 'alpha2' },
  'iso3166alpha3-iso3166numeric': { is: 'country', code: 'alpha3' },
};

/** The types that a Spec may declare for each meaning, the most natural first. */
export const TYPES: Record<Meaning['is'], NamedType[]> = {
  number: ['number', 'uint8', 'uint32', 'uint64', 'field'],
  digits: ['number', 'field'],
  boolean: ['boolean'],
  address: ['publicKey'],
  bytes: ['field'],
  text: ['string', 'field'],
  date: ['date'],
  country: ['string', 'number'],
};

/** Checks a stranger's schema, and returns a copy in signed order. */
export function parseSchema(json: unknown): AttributeSchema {
  // Sorting bounds the depth before anything else walks it.
  const schema = sortKeys(json) as AttributeSchema;
  parseWith(attributeSchema, schema, 'zcred schema');
  const text = JSON.stringify(schema);
  if (text.length > SCHEMA_LIMITS.characters) tooLarge('64 KiB');
  // The parser above skips this key without checking what is under it.
  if (text.includes('"__proto__":')) unreadable(['__proto__'], 'cannot name an attribute');
  if (layoutOf(schema).size > SCHEMA_LIMITS.attributes) {
    tooLarge(`${SCHEMA_LIMITS.attributes} attributes`);
  }
  return schema;
}

export function layoutOf(schema: AttributeSchema): Layout {
  const slots = leavesOf(schema).map((leaf): [string, Slot] => {
    const meaning = meaningOf(leaf);
    return [joinPath(leaf.path), { ...leaf, meaning, size: meaning.is === 'address' ? 2 : 1 }];
  });
  return new Map(slots);
}

function meaningOf({ path, links }: Leaf): Meaning {
  const telling = links
    .filter((link) => !KEEPS_VALUE.test(link))
    .map((link) => link.replace(SIZED_BYTES, 'bytes-uint'));
  const isChain = telling.every((link) => /^\S+$/.test(link));
  const meaning = isChain ? own(MEANINGS, telling.join(' ')) : undefined;
  const end = meaning?.is === 'address' ? '-mina:fields' : '-mina:field';
  return meaning !== undefined && links.at(-1)?.endsWith(end)
    ? meaning
    : unreadable(path, 'has a chain of links that is not supported');
}

function tooLarge(limit: string): never {
  throw new InputError('LIMIT_EXCEEDED', `a zcred schema in a Spec has at most ${limit}`);
}
