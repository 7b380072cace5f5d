import { Credential, PresentationRequest } from '../../src/index.js';
import type { Authorized } from '../../src/presentation/authorize.js';
import { adultSpec as spec } from '../support/adult-spec.js';
import { honestWitness, runCircuit, signAgain } from '../support/circuit.js';
import { audience, issuer, owner } from '../support/people.js';

export const at = Date.parse('2026-06-01T12:00:00Z');
export const HOUR = 3_600_000;
export const claims = { age: 21, shoeSize: 44, name: 'A' };
export const issue = (body: object = claims, options = {}, key = issuer) =>
  Credential.create(body, key, { owner: owner.toPublicKey(), type: 'Passport', ...options });

export { spec };
const trusted = [{ key: issuer.toPublicKey(), types: ['Passport'] }];
export const terms = { issuers: trusted, audience, scope: 'vote' };
export const request = PresentationRequest.create({ spec, inputs: { min: 18 }, ...terms });

export const honest = (credential = issue()) =>
  honestWitness(request, owner, { credentials: [credential], at });

/** Tampers with an honest witness, and lets the owner sign the result. */
export async function attempt(tamper: (attack: Authorized) => void) {
  const attack = await honest();
  tamper(attack);
  signAgain(attack, owner);
  return runCircuit(spec, attack);
}

/** Puts a credential, with any fields overridden, where the honest one was. */
export function swapIn(
  { witness }: Authorized,
  credential: Credential,
  forged: object = {},
  name = 'id',
) {
  const copy = { ...credential, ...forged } as Credential;
  witness.world.attested[name] = { claims: copy.claims, witness: copy };
}
