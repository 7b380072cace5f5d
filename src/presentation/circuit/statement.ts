import { Field, Poseidon } from 'o1js';
import { Domain } from '../../core/domains.js';
import { structOf } from '../../core/struct.js';

interface StatementFields {
  /** Who the presentation is for; see `audience.ts`. */
  audience: Field;
  /** The request's nonce. */
  nonce: Field;
  /** The scope, within its audience. Zero when there is none. */
  scope: Field;
  /** The owner's nullifier in that scope. Zero when there is none. */
  nullifier: Field;
  /** Root of the map that holds every credential's issuer. */
  issuersRoot: Field;
  /** Root of a map of revocations that holds none of the credentials. */
  revocationsRoot: Field;
  /**
   * Every credential is valid from `validFrom` to `validUntil`, inclusive, in milliseconds. The
   * circuit keeps both below 2^48. A verifier checks that now lies between them, and bounds their
   * distance, since ages are measured at `validFrom`.
   */
  validFrom: Field;
  validUntil: Field;
  /** Commits to the Spec and its public inputs. */
  inputsHash: Field;
  outputsHash: Field;
  /** A freshly blinded commitment to the owner. It is the presentation's id; composition opens it. */
  ownerTag: Field;
}

/** The public input of every Spec's program, which is why one verifier accepts them all. */
export class Statement extends structOf<StatementFields>({
  audience: Field,
  nonce: Field,
  scope: Field,
  nullifier: Field,
  issuersRoot: Field,
  revocationsRoot: Field,
  validFrom: Field,
  validUntil: Field,
  inputsHash: Field,
  outputsHash: Field,
  ownerTag: Field,
}) {}

export const TIME_BITS = 48;

export function hashInputs(specHash: Field, inputs: Field[]): Field {
  return Poseidon.hashWithPrefix(Domain.inputs, [specHash, ...inputs]);
}

export function hashOutputs(outputs: Field[]): Field {
  return Poseidon.hashWithPrefix(Domain.outputs, [Field(outputs.length), ...outputs]);
}
