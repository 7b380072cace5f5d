// A key that depends on the cache or the backend would make a deployed policy refuse honest owners.
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { runNode, scratchDirectory } from '../support/cli.js';

const cache = scratchDirectory();
const { hash } = JSON.parse(readFileSync('tests/fixtures/v1/verification-key.json', 'utf8'));

const script = (proves: boolean) => `
  import { readFileSync } from 'node:fs';
  import { createProgram, Credential, PresentationRequest, prove, verify } from 'attesta';
  import { getBackendPreference, PrivateKey } from 'o1js';
  const request = PresentationRequest.fromJSON(readFileSync('tests/fixtures/v1/request-recursive.json', 'utf8'));
  const { verificationKey } = await createProgram(request.spec).compile();
  if (${proves}) {
    const [issuer, owner] = [11n, 21n].map(PrivateKey.fromBigInt);
    const credential = Credential.create({ age: 21, name: 'A' }, issuer, { owner: owner.toPublicKey(), type: 'Passport' });
    await verify(request, await prove(request, { owner, credentials: [credential] }));
  }
  console.log(getBackendPreference(), verificationKey.hash.toString());`;

test.each([
  ['a cold cache', 'native', true],
  ['a warm cache', 'native', true],
  ['a cold cache', 'wasm', false],
])("the sample Spec's key is the pinned one on %s, %s", async (_, backend, proves) => {
  const env = { ATTESTA_CACHE: cache, O1JS_BACKEND: backend };
  const run = await runNode(['--input-type=module', '-e', script(proves)], { env });
  expect(run).toEqual({ code: 0, stdout: `${backend} ${hash}\n`, stderr: '' });
});
