// Prints the backend and the frozen Spec's key hash. With `prove`, it also uses the key.
import { readFileSync } from 'node:fs';
import { createProgram, Credential, PresentationRequest, prove, verify } from 'attesta';
import { getBackendPreference, PrivateKey } from 'o1js';

const request = PresentationRequest.fromJSON(
  readFileSync('tests/fixtures/v1/request-recursive.json', 'utf8'),
);
const { verificationKey } = await createProgram(request.spec).compile();
if (process.argv[2] === 'prove') {
  const [issuer, owner] = [11n, 21n].map(PrivateKey.fromBigInt);
  const options = { owner: owner.toPublicKey(), type: 'Passport' };
  const credentials = [Credential.create({ age: 21, name: 'A' }, issuer, options)];
  await verify(request, await prove(request, { owner, credentials }));
}
console.log(getBackendPreference(), verificationKey.hash.toString());
