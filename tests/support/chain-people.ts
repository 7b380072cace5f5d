/** Real credentials and presentations for a test chain. */
import type { PrivateKey, PublicKey } from 'o1js';
import { Attestation, Credential, Input, Operation, Spec } from '../../src/index.js';
import { PresentationRequest } from '../../src/index.js';
import { NETWORK, START_SLOT, timeOf, type Chain } from './chain.js';
import { issuer } from './people.js';

export const adultSpec = Spec(
  { id: Attestation.signature({ age: Number, name: String }), min: Input.public(Number) },
  ({ id, min }) => ({
    assert: Operation.greaterThanOrEqual(Operation.property(id, 'age'), min),
    data: { name: Operation.property(id, 'name') },
  }),
);

export const termsFor = (chain: Chain, app: PublicKey) => ({
  registry: chain.registryKey,
  audience: { network: NETWORK, app },
  scope: 'round-1',
});

export const adultRequest = (chain: Chain, app: PublicKey) =>
  PresentationRequest.create({ spec: adultSpec, inputs: { min: 18 }, ...termsFor(chain, app) });

export const credentialOf = (owner: PrivateKey, claims: object = { age: 30, name: 'Ada' }) =>
  Credential.create(claims as any, issuer, { owner: owner.toPublicKey() });

/** The options of `prove`, for the chain as it is now. */
export const holding = (chain: Chain, owner: PrivateKey, credentials = [credentialOf(owner)]) => ({
  owner,
  credentials,
  registry: chain.view(),
  at: timeOf(START_SLOT),
});
