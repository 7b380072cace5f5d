/** What crosses to and from the worker. A structured clone keeps data, but drops every class. */
import { Field } from 'o1js';
import { IndexedMap } from '../../core/indexed-map.js';
import { toPublicKey } from '../../core/keys.js';
import { toClaim } from '../../credential/claims.js';
import { AttestaError, InputError, messageOf, RefusedError, type ErrorCode } from '../../errors.js';
import { own } from '../../io/json.js';
import { Presentation } from '../../presentation/presentation.js';
import type { PresentationRequest } from '../../presentation/request/request.js';
import { MerkleSet } from '../../spec/merkle-set.js';
import type { ProofJob } from './prover.js';

type Evidence = ProofJob['evidence'];

/** A presentation with its secret opening, as plain data. */
export interface OpenedPresentation {
  presentation: unknown;
  opening: { owner: string; blinding: string };
}

export type Outcome<T> =
  { value: T } | { error: { isInput: boolean; code: ErrorCode; message: string } };

export function packPresentation(presentation: Presentation): OpenedPresentation {
  if (presentation.opening === undefined) {
    throw new InputError('PROVER_FAILED', 'the prover returned a presentation without its opening');
  }
  const { owner, blinding } = presentation.opening;
  return {
    presentation: presentation.toJSON(),
    opening: { owner: owner.toBase58(), blinding: blinding.toString() },
  };
}

export function unpackPresentation({ presentation, opening }: OpenedPresentation): Presentation {
  const owner = toPublicKey(opening.owner, "a proof's owner");
  return Presentation.fromJSON(presentation, { owner, blinding: Field(opening.blinding) });
}

export function packEvidence({ spec }: PresentationRequest, evidence: Evidence): Evidence {
  const { sets, registry, at } = evidence;
  const inputs = Object.entries(evidence.inputs ?? {}).map(([name, value]) => {
    const input = own(spec.inputs, name);
    const isDocument = input?.role === 'attestation' && input.kind !== 'none';
    return [name, isDocument ? JSON.parse(JSON.stringify(value)) : toClaim(value, [name])];
  });
  return {
    inputs: Object.fromEntries(inputs),
    sets,
    at,
    registry: registry && {
      address: registry.address,
      issuers: registry.issuers,
      grants: registry.grants,
      revocations: registry.revocations,
      acceptedIssuerRoots: registry.acceptedIssuerRoots,
    },
  };
}

/** Gives the cloned trees their classes back; building them again would rehash every leaf. */
export function unpackEvidence(evidence: Evidence): Evidence {
  const { sets = [], registry } = evidence;
  const maps = [
    ...sets.map((set) => set.map),
    ...(registry ? [registry.issuers, registry.revocations] : []),
  ];
  for (const set of sets) Object.setPrototypeOf(set, MerkleSet.prototype);
  for (const map of maps) Object.setPrototypeOf(map, IndexedMap.prototype);
  return evidence;
}

export async function toOutcome<T>(
  work: () => Promise<T>,
  fallback: ErrorCode,
): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    const code = error instanceof AttestaError ? error.code : fallback;
    return { error: { isInput: error instanceof InputError, code, message: messageOf(error) } };
  }
}

export function fromOutcome<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  const { isInput, code, message } = outcome.error;
  throw isInput ? new InputError(code, message) : new RefusedError(code, message);
}
