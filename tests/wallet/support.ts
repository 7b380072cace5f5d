import { expect } from '@jest/globals';
import { Credential, Presentation, PresentationRequest } from '../../src/index.js';
import { authorize, type Authorized } from '../../src/presentation/authorize.js';
import type { Answered } from '../../src/presentation/composition/compose.js';
import { gatherEvidence } from '../../src/presentation/evidence.js';
import {
  localWallet,
  memoryStorage,
  openWallet,
  type WalletOptions,
  type WalletProver,
} from '../../src/wallet/index.js';
import { toPublicKey } from '../../src/core/keys.js';
import { adultSpec as spec } from '../support/adult-spec.js';
import { addressOf, audience, issuer, owner } from '../support/people.js';

export const passphrase = 'correct horse battery';
export const failing = (code: string, message: RegExp = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

export { spec };
export const terms = { spec, inputs: { min: 18 }, issuers: [addressOf(issuer)], audience };

export const requestWith = (changes: object = {}) =>
  PresentationRequest.create({ ...terms, ...changes });

export function issue(
  claims: object = { name: 'Ada', age: 36 },
  options: object = {},
  key = issuer,
) {
  return Credential.create(claims, key, { owner: addressOf(owner), ...options });
}

/** Does all that a prover does, the wallet's signatures included, except make the proof. */
export function unprovingProver() {
  const authorized: Authorized[] = [];
  const composed: (readonly Answered[])[] = [];
  const prover: WalletProver = {
    async prove(request, job) {
      const owner = toPublicKey(await job.owner.getAddress(), 'the owner');
      const evidence = gatherEvidence(request, owner, job.evidence);
      const { statement, witness } = await authorize(request, evidence, job.owner);
      authorized.push({ statement, witness });
      const proof = { system: 'pickles', maxProofsVerified: 0, data: 'AAAA' } as const;
      return new Presentation(statement, evidence.outputs, proof, {
        owner,
        blinding: witness.owner.blinding,
      });
    },
    async compose(parts) {
      composed.push(parts);
      return parts[0].presentation;
    },
  };
  return { ...prover, authorized, composed };
}

/** A wallet in memory, with a key derivation that costs nothing. */
export function testWallet(options: Partial<WalletOptions> = {}) {
  const defaults = {
    adapter: localWallet(owner),
    storage: memoryStorage(),
    prover: unprovingProver(),
  };
  return openWallet({ ...defaults, passphrase, logN: 4, ...options });
}

export const approving = { origin: audience, consent: () => true };
