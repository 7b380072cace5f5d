import { expect } from '@jest/globals';
import { CredentialVerifier } from '../../contracts/index.js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import { createProgram } from '../../src/index.js';
import { startChain } from './chain.js';
import { issuer } from './people.js';

/** Turns proofs on after the set-up, which tests/contracts proves. Only the verifier has its key. */
export async function startProvingChain() {
  const { verificationKey } = await CredentialVerifier.compile();
  expect(verificationKey.hash.toString()).toBe(PINNED_KEY_HASHES.verifier);
  const chain = await startChain();
  await chain.register(issuer.toPublicKey());
  chain.local.setProofsEnabled(true);
  return chain;
}

export const keyOf = async (spec: Parameters<typeof createProgram>[0]) =>
  (await createProgram(spec).compile()).verificationKey;
