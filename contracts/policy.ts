import { Field, Poseidon, PublicKey } from 'o1js';
import { structOf } from '../src/core/struct.js';
import { ContractDomain } from './domains.js';

/** How a policy counts its users: not at all, by a marker account, or by the settled queue. */
export const Route = { gate: 1, once: 2, queue: 3 } as const;
export type Route = keyof typeof Route;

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

export function storedKey(policyId: Field, nullifier: Field): Field {
  return Poseidon.hashWithPrefix(ContractDomain.storedKey, [policyId, nullifier]);
}

/** The account, under the verifier's token, that exists once a stored key has been used. */
export function markerAddress(key: Field): PublicKey {
  // The map fixes x and leaves the sign of y to the prover, so the sign is not taken from it.
  const domain = Poseidon.hashWithPrefix(ContractDomain.marker, [key]);
  return PublicKey.from({ x: Poseidon.Unsafe.hashToGroup([domain]).x, isOdd: false });
}
