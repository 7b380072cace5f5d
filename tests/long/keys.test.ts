// A key that depends on the cache or the backend would make a deployed policy refuse honest owners.
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import { runNode, scratchDirectory } from '../support/cli.js';

const cache = scratchDirectory();
const { hash } = JSON.parse(readFileSync('tests/fixtures/v1/verification-key.json', 'utf8'));

test.each([
  ['a cold cache', 'native', 'prove'],
  ['a warm cache', 'native', 'prove'],
  ['a cold cache', 'wasm', 'compile'],
])("the sample Spec's key is the pinned one on %s, %s", async (_, backend, work) => {
  const env = { ATTESTA_CACHE: cache, O1JS_BACKEND: backend };
  const run = await runNode(['tests/long/print-key.mjs', work], { env });
  expect(run).toEqual({ code: 0, stdout: `${backend} ${hash}\n`, stderr: '' });
});

test.each([
  ['the usual cache', 'native', {}],
  ['a cold cache', 'wasm', { ATTESTA_CACHE: cache }],
])("the contracts' keys are the pinned ones on %s, %s", async (_, backend, where) => {
  const env = { ...where, O1JS_BACKEND: backend };
  const { registry, verifier } = PINNED_KEY_HASHES;
  const run = await runNode(['tests/long/print-contract-keys.mjs'], { env });
  expect(run).toEqual({ code: 0, stdout: `${backend} ${registry} ${verifier}\n`, stderr: '' });
});
