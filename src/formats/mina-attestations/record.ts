/** Opens the hash of a mina-attestations record in a circuit. */
import { Bool, Field, Poseidon, Provable } from 'o1js';
import { hashText } from '../../core/hash.js';
import type { Entry } from './values.js';

export interface OpenRecord {
  hash: Field;
  /** The leaf of the one signed entry with this key. */
  leafAt(key: string, message: string): Field;
}

export const ROWS_PER_SLOT = 18;
export const ROWS_PER_SLOT_AND_KEY = 5;

/**
 * Poseidon has no padding, so the hash of the first `count` entries is the sponge's state after
 * that many slots. Every slot is absorbed in turn, which leaves no way to skip or reorder one, and
 * the slots after `count` are outside the hash and cannot be read.
 */
export function openRecord(slotCount: number, entries: () => readonly Entry[]): OpenRecord {
  const count = Provable.witness(Field, () => entries().length);
  let state = Poseidon.initialState();
  let hash = Field(0);
  let isOpen = Bool(true);
  const slots = Array.from({ length: slotCount }, (_, index) => {
    const [keyHash, leaf] = Provable.witnessFields(2, () => {
      const entry: Entry | undefined = entries()[index];
      return [entry?.keyHash ?? 0n, entry?.value.leaf ?? 0n];
    });
    const isSigned = isOpen;
    const isLast = count.equals(index + 1);
    state = Poseidon.update(state, [keyHash, leaf]);
    hash = hash.add(isLast.toField().mul(state[0]));
    isOpen = isOpen.and(isLast.not());
    return { keyHash, leaf, isSigned };
  });
  isOpen.assertFalse('a record has no entries, or more than maxEntries');

  return {
    hash: hash.seal(),
    leafAt(key, message) {
      const wanted = hashText(key);
      let [matches, found] = [Field(0), Field(0)];
      for (const { keyHash, leaf, isSigned } of slots) {
        const isMatch = isSigned.and(keyHash.equals(wanted)).toField();
        matches = matches.add(isMatch);
        found = found.add(isMatch.mul(leaf));
      }
      matches.assertEquals(1, message);
      return found.seal();
    },
  };
}
