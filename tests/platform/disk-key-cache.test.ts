import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import type { CacheHeader } from 'o1js';
import { diskKeyCache } from '../../src/platform/disk-key-cache.js';
import { scratchDirectory } from '../support/cli.js';

const directory = scratchDirectory();
const header = { persistentId: 'key', uniqueId: 'circuit-1' } as CacheHeader;

test('a stale, damaged or cut entry reads as a miss', () => {
  const cache = diskKeyCache(directory);
  expect(cache.read(header)).toBeUndefined();
  cache.write(header, Uint8Array.of(1, 2, 3));
  expect([...cache.read(header)!]).toEqual([1, 2, 3]);
  expect(cache.read({ ...header, uniqueId: 'circuit-2' })).toBeUndefined();

  const path = join(directory, 'key');
  const whole = readFileSync(path);
  for (const damaged of [
    Buffer.from([9, ...whole.subarray(1)]),
    whole.subarray(0, -1),
    Buffer.alloc(0),
  ]) {
    writeFileSync(path, damaged);
    expect(cache.read(header)).toBeUndefined();
  }
});
