import { expect, test } from '@jest/globals';
import { Field, IndexedMerkleMap } from 'o1js';
import { hash } from '../../src/core/hash.js';
import { IndexedMap } from '../../src/core/indexed-map.js';

const HEIGHT = 12;
const entries = Array.from({ length: 1300 }, (_, n): [bigint, bigint] => [hash([BigInt(n)]), 1n]);
const mapOf = (count: number) => IndexedMap.from(HEIGHT, entries.slice(0, count));

test('a map over several pages is the same however it was filled, and o1js continues it', () => {
  const map = mapOf(0);
  for (let start = 0; start < 1290; start += 129) map.setAll(entries.slice(start, start + 129));
  expect(map.toData()).toEqual(mapOf(1290).toData());
  const { sortedLeaves } = map.toData();
  const keys = entries.slice(0, 1290).map(([key]) => key);
  expect(sortedLeaves.map(({ nextKey }) => nextKey)).toEqual([
    ...keys.sort((a, b) => (a < b ? -1 : 1)),
    0n,
  ]);

  const theirs = new (IndexedMerkleMap(HEIGHT))();
  theirs.data.set(map.toData());
  theirs._internalRoot = Field(map.treeRoot);
  theirs.length = Field(map.length);
  const writes = [...entries.slice(1290), [entries[3][0], 9n] as const];
  for (const [key, value] of writes) theirs.set(key, value);
  map.setAll(writes);
  expect(map.root).toBe(theirs.root.toBigInt());
});

test('a clone and its original do not see each other’s writes', () => {
  const map = mapOf(600);
  const clone = map.clone();
  map.setAll(entries.slice(600, 610));
  expect(clone.toData()).toEqual(mapOf(600).toData());
  clone.setAll([[entries[0][0], 5n]]);
  expect(map.toData()).toEqual(mapOf(610).toData());
});

test.each([255, 256, 513])('cut back to %i leaves, a map grows as a new one does', (length) => {
  const map = mapOf(700).truncated(length);
  expect(map.toData()).toEqual(mapOf(length - 1).toData());
  map.setAll(entries.slice(length - 1, 520));
  expect(map.root).toBe(mapOf(520).root);
});
