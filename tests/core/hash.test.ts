import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Field, getBackendPreference, IndexedMerkleMap, Poseidon } from 'o1js';
import { Domain } from '../../src/core/domains.js';
import { MODULUS, parseField } from '../../src/core/field.js';
import { hash, hashIn, toFields } from '../../src/core/hash.js';
import { IndexedMap } from '../../src/core/indexed-map.js';

const element = fc.bigInt(0n, MODULUS - 1n);

test('the native prover is the default', () => {
  expect(getBackendPreference()).toBe(process.env.O1JS_BACKEND ?? 'native');
});

test('plain hashing equals o1js', () => {
  fc.assert(
    fc.property(fc.array(element, { maxLength: 7 }), (input) => {
      expect(hash(input)).toBe(Poseidon.hash(toFields(input)).toBigInt());
      expect(hashIn(Domain.list, input)).toBe(
        Poseidon.hashWithPrefix(Domain.list, toFields(input)).toBigInt(),
      );
    }),
    { seed: 1 },
  );
});

test("IndexedMap has the root of o1js's IndexedMerkleMap after any writes", () => {
  const key = fc.oneof(
    fc.constantFrom(1n, 2n, MODULUS - 1n, 1n << 254n),
    fc.bigInt(1n, MODULUS - 1n),
  );
  const batches = fc.array(fc.array(fc.tuple(key, element), { maxLength: 5 }), { maxLength: 4 });
  fc.assert(
    fc.property(batches, (writes) => {
      const ours = IndexedMap.from(6);
      const theirs = new (IndexedMerkleMap(6))();
      for (const batch of writes) {
        ours.setAll(batch);
        batch.forEach(([key, value]) => theirs.set(key, value));
        expect(ours.root).toBe(theirs.root.toBigInt());
      }
    }),
    { seed: 2, numRuns: 20 },
  );
});

test('IndexedMap refuses key 0 and an overflow, and stays as it was', () => {
  const map = IndexedMap.from(2, [[5n, 1n]]);
  const { root } = map;
  expect(() => map.setAll([[0n, 1n]])).toThrow('key 0 is reserved');
  expect(() => map.setAll([[6n, 1n]])).toThrow('at most 1 entries');
  expect(map.root).toBe(root);
});

test('field text at or above the modulus is refused, not reduced', () => {
  expect(MODULUS).toBe(Field.ORDER);
  expect(parseField('007', 'x')).toBe(7n);
  for (const text of [`${MODULUS}`, `${MODULUS + 7n}`, '-1', '0x10', '', ' 1', 7]) {
    expect(() => parseField(text, 'x')).toThrow('x must be decimal text below the field modulus');
  }
});
