import { Field, Poseidon, PublicKey } from 'o1js';
import { hashText } from '../../src/core/hash.js';
import { structOf } from '../../src/core/struct.js';
import { InputError } from '../../src/errors.js';
import type { ZkAppAudience } from '../../src/presentation/request/audience.js';
import {
  assertPinnedKey,
  type PresentationRequest,
} from '../../src/presentation/request/request.js';
import { viewOf } from '../../src/presentation/request/trust.js';
import { ContractDomain } from '../gadgets/domains.js';
import { warnOfSharedScope } from './shared-scope.js';

/** How a policy counts its users: not at all, by a marker account, or by the settled queue. */
export const Route = { gate: 1, once: 2, queue: 3 } as const;
export type Route = keyof typeof Route;

/** What the contracts read from a request, or from a composition of requests. */
export type RequestLike = Pick<
  PresentationRequest,
  'inputsHash' | 'trust' | 'audience' | 'scope' | 'lifetime' | 'keyHash' | 'revocationDelay'
>;

interface PolicyFields {
  /** The hash of the Spec's verification key. */
  keyHash: Field;
  inputsHash: Field;
  /** The `IssuerRegistry` to trust, or the empty key for a fixed list of issuers. */
  registry: PublicKey;
  /** The root of that fixed list, or zero with a registry. */
  issuersRoot: Field;
  app: PublicKey;
  /** The hash of the scope's name, or zero for none. */
  scope: Field;
  route: Field;
  /** The longest validity window that a presentation may have, in milliseconds. */
  lifetime: Field;
}

/** What a zkApp accepts. It holds one as a constant or in its state, never as an argument. */
export class Policy extends structOf<PolicyFields>({
  keyHash: Field,
  inputsHash: Field,
  registry: PublicKey,
  issuersRoot: Field,
  app: PublicKey,
  scope: Field,
  route: Field,
  lifetime: Field,
}) {
  /** Accepts presentations of `request`, whatever their nonce, message and sender. */
  static fromRequest(
    request: RequestLike,
    verificationKey: { hash: Field | string },
    route: Route,
  ): Policy {
    const { trust, scope } = request;
    const { app } = zkAppAudienceOf(request);
    assertPinnedKey(request, verificationKey);
    if (!Object.hasOwn(Route, route)) {
      throw new InputError('POLICY_INVALID', 'the route is gate, once or queue');
    }
    if (route !== 'gate' && scope === undefined) {
      throw new InputError('POLICY_INVALID', `the ${route} route needs a request with a scope`);
    }
    warnOfSharedScope(request, route);
    const hasRegistry = 'registry' in trust;
    return new Policy({
      keyHash: Field(verificationKey.hash),
      inputsHash: request.inputsHash,
      registry: hasRegistry ? PublicKey.fromBase58(trust.registry) : PublicKey.empty(),
      issuersRoot: Field(hasRegistry ? 0n : viewOf(trust).issuers.root),
      app: PublicKey.fromBase58(app),
      scope: Field(scope === undefined ? 0n : hashText(scope)),
      route: Field(Route[route]),
      lifetime: Field(request.lifetime * 1000),
    });
  }

  /** Covers every field: anyone may call the verifier, and a laxer policy must not share keys. */
  id(): Field {
    return Poseidon.hashWithPrefix(ContractDomain.policy, Policy.toFields(this));
  }

  /** What the chain stores for a nullifier used under this policy. */
  keyOf(nullifier: Field): Field {
    return storedKey(this.id(), nullifier);
  }

  assertRoute(route: Route): void {
    this.route.assertEquals(Route[route], `the policy's route is not ${route}`);
  }
}

export function zkAppAudienceOf({ audience }: Pick<RequestLike, 'audience'>): ZkAppAudience {
  if (typeof audience === 'string') {
    throw new InputError('AUDIENCE_INVALID', `this request is for ${audience}, not for a zkApp`);
  }
  return audience;
}

export function storedKey(policyId: Field, nullifier: Field): Field {
  return Poseidon.hashWithPrefix(ContractDomain.storedKey, [policyId, nullifier]);
}

/** The account, under the verifier's token, that exists once a stored key has been used. */
export function markerAddress(key: Field): PublicKey {
  // The map fixes x and leaves the sign of y to the prover, so the sign is not taken from it.
  const domain = Poseidon.hashWithPrefix(ContractDomain.marker, [key]);
  return PublicKey.from({ x: Poseidon.Unsafe.hashToGroup([domain]).x, isOdd: false });
}
