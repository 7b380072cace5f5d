import { Field, Poseidon, PublicKey } from 'o1js';
import { hashText } from '../../src/core/hash.js';
import { structOf } from '../../src/core/struct.js';
import { InputError } from '../../src/errors.js';
import { canonicalJson } from '../../src/io/json.js';
import type { PresentationRequest } from '../../src/presentation/request/request.js';
import type { ValueType } from '../../src/spec/types/value-type.js';
import { ContractDomain } from '../gadgets/domains.js';
import { Policy, Route, type RequestLike } from '../policy/policy.js';

/** A request, or a composition of requests, whose outputs then have no type. */
export type GatedRequest = RequestLike & Partial<Pick<PresentationRequest, 'spec'>>;

interface GatedPolicyFields extends Omit<Policy, 'app' | 'scope' | 'route' | PolicyMethod> {
  /** How long a revoked credential may still pass, in milliseconds. */
  revocationDelay: Field;
  /** The hash of the type of the Spec's outputs. */
  outputsType: Field;
}

type PolicyMethod = 'id' | 'keyOf' | 'assertRoute';

/** What a `GatedContract` accepts. The scope is not part of it, so a new policy keeps the count. */
export class GatedPolicy extends structOf<GatedPolicyFields>({
  keyHash: Field,
  inputsHash: Field,
  registry: PublicKey,
  issuersRoot: Field,
  lifetime: Field,
  revocationDelay: Field,
  outputsType: Field,
}) {
  /** Accepts presentations of `request` for any method. The key is needed unless it has `keyHash`. */
  static fromRequest(
    request: GatedRequest,
    verificationKey?: { hash: Field | string },
  ): GatedPolicy {
    const hash = verificationKey?.hash ?? request.keyHash;
    if (hash === undefined) {
      throw new InputError('POLICY_INVALID', "a policy needs the Spec's key; call pinKey(request)");
    }
    const { keyHash, inputsHash, registry, issuersRoot, lifetime } = Policy.fromRequest(
      request,
      { hash },
      'gate',
    );
    return new GatedPolicy({
      ...{ keyHash, inputsHash, registry, issuersRoot, lifetime },
      revocationDelay: Field((request.revocationDelay ?? 0) * 1000),
      outputsType: request.spec === undefined ? Field(0) : hashType(request.spec.data.type),
    });
  }

  id(): Field {
    return Poseidon.hashWithPrefix(ContractDomain.gatedPolicy, GatedPolicy.toFields(this));
  }

  /** @internal In the form that the shared checks take. */
  on(app: PublicKey, scope: Field, route: Route): Policy {
    const { keyHash, inputsHash, registry, issuersRoot, lifetime } = this;
    const rules = { keyHash, inputsHash, registry, issuersRoot, lifetime };
    return new Policy({ ...rules, app, scope, route: Field(Route[route]) });
  }
}

export function hashType(type: ValueType): Field {
  return Field(hashText(canonicalJson(type)));
}
