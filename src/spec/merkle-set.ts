import { Domain } from '../core/domains.js';
import { hashIn } from '../core/hash.js';
import { IndexedMap, sortedByKey } from '../core/indexed-map.js';
import { attributeOf, memberKeys, Tag } from '../credential/attribute.js';
import { membersOf, toClaim } from '../credential/claims.js';
import { InputError } from '../errors.js';
import { quoted, withoutKeys } from '../io/text.js';
import { localDateIn, slipIn } from './slips.js';

// An address or a date takes two leaves: one as itself, one as text.
export const SET_MAP_HEIGHT = 22;
const MAX_ENTRIES = 2 ** (SET_MAP_HEIGHT - 2) - 1;
const MAX_WARNINGS = 10;

/** An allow list or a block list of up to a million values. A Spec names it by its `root`. */
export class MerkleSet {
  readonly root: bigint;
  /** Entries that look mistyped. Each is in the set as written, so it misses the value meant. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly map: IndexedMap;
  /** @internal Part of the root, so that 123 is never "absent" from a list that holds "123". */
  readonly holdsNumbers: boolean;

  private constructor(map: IndexedMap, holdsNumbers: boolean, warnings: string[]) {
    this.warnings = warnings;
    this.map = map;
    this.holdsNumbers = holdsNumbers;
    this.root = hashIn(Domain.set, [BigInt(holdsNumbers), map.root]);
  }

  /** Order and repeats do not matter. The values are all numbers, or none is. */
  static from(values: Iterable<unknown>): MerkleSet {
    const items = [...values];
    if (items.length > MAX_ENTRIES) {
      throw new InputError('LIMIT_EXCEEDED', `a set holds at most ${MAX_ENTRIES} values`);
    }
    const entries: [bigint, bigint][] = [];
    const texts = new Map<number, string>();
    let addresses = 0;
    let holdsNumbers: boolean | undefined;
    items.forEach((item, index) => {
      const claim = toClaim(item, [`${index}`]);
      const attribute = attributeOf(claim);
      holdsNumbers ??= isNumberTag(attribute[0]);
      if (membersOf(claim) !== undefined || isNumberTag(attribute[0]) !== holdsNumbers) {
        throw new InputError(
          'VALUE_INVALID',
          `entry ${index}: a set holds single values, either all numbers or none`,
        );
      }
      if (attribute[0] === Tag.address) addresses++;
      if (attribute[0] === Tag.text) texts.set(index, claim as string);
      for (const key of memberKeys(attribute)) entries.push([key, 1n]);
    });
    return new MerkleSet(
      IndexedMap.from(SET_MAP_HEIGHT, sortedByKey(entries)),
      holdsNumbers ?? false,
      entryWarnings(texts, addresses > 0 && addresses >= texts.size),
    );
  }

  has(value: unknown): boolean {
    return this.map.get(memberKeys(attributeOf(toClaim(value)))[0]) !== undefined;
  }

  /** @internal */
  get isEmpty(): boolean {
    return this.map.length === 1;
  }
}

function entryWarnings(texts: Map<number, string>, isOfAddresses: boolean): string[] {
  const warnings: string[] = [];
  let count = 0;
  for (const [index, text] of texts) {
    const isOdd = isOfAddresses && !text.startsWith('did:mina:');
    const slip =
      text === ''
        ? 'is empty'
        : (slipIn(text) ?? localDateIn(text) ?? (isOdd ? 'is text among addresses' : undefined));
    if (slip === undefined || ++count > MAX_WARNINGS) continue;
    const shown = quoted(withoutKeys(text).replace(/(?<=^[^]{80})[^]+/u, '…'));
    warnings.push(`entry ${index}, ${shown}, ${slip}, so it matches only that exact text`);
  }
  if (count > MAX_WARNINGS) warnings.push(`${count - MAX_WARNINGS} more entries look mistyped`);
  return warnings;
}

export function isNumberTag(tag: bigint): boolean {
  return tag === Tag.number || tag === Tag.field;
}
