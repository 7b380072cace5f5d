/** Real credentials and presentations for a test chain. */
import type { PrivateKey, PublicKey } from 'o1js';
import { Credential, PresentationRequest } from '../../src/index.js';
import { adultSpec } from './adult-spec.js';
import { NETWORK, START_SLOT, timeOf, type Chain } from './chain.js';
import { issuer } from './people.js';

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
