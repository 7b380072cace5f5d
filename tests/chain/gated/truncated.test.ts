import { expect, test } from '@jest/globals';
import { IndexedMap } from '../../../src/core/indexed-map.js';

test('a truncated map equals one rebuilt from its first entries, at every length', () => {
  const entries = Array.from(
    { length: 31 },
    (_, at) => [BigInt(((at * 17) % 31) + 1), 1n] as const,
  );
  const map = IndexedMap.from(6, entries);
  const whole = map.toData();
  for (let length = 1; length <= map.length; length++) {
    const rebuilt = IndexedMap.from(6, entries.slice(0, length - 1));
    expect(map.truncated(length).toData()).toEqual(rebuilt.toData());
  }
  expect(map.toData()).toEqual(whole);
});
