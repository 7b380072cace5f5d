import { Field, Nullifier } from 'o1js';
import { toBigInts, toFields } from '../core/hash.js';
import { toSignature } from '../core/keys.js';
import { RefusedError } from '../errors.js';
import { kindOf } from '../spec/attestations/kind.js';
import { inputsOf } from '../spec/spec.js';
import { encode } from '../spec/types/values.js';
import { hashAudience } from './request/audience.js';
import type { PresentationWitness } from './circuit/circuit.js';
import type { Evidence } from './evidence.js';
import {
  nullifierMessage,
  ownerMessage,
  ownerTag,
  throwawaySigner,
  type OwnerSigner,
} from './circuit/owner.js';
import type { PresentationRequest } from './request/request.js';
import { hashOutputs, Statement } from './circuit/statement.js';

/** A statement that its owner has signed, with all that proves it. */
export interface Authorized {
  statement: Statement;
  witness: PresentationWitness;
}

/** Asks the owner for a nullifier, if the request has a scope, and for a signature. */
export async function authorize(
  request: PresentationRequest,
  evidence: Evidence,
  signer: OwnerSigner,
): Promise<Authorized> {
  const { world, view } = evidence;
  const { audience, scope } = hashAudience(request.audience, request.scope);
  const hasScope = request.scope !== undefined;
  const nullifier = Nullifier.fromJSON(
    await (hasScope ? signer : throwawaySigner()).createNullifier(
      toBigInts(nullifierMessage(scope)),
    ),
  );
  const blinding = Field.random();
  const statement = new Statement({
    audience,
    nonce: Field(request.nonce),
    scope,
    nullifier: hasScope ? nullifier.key() : Field(0),
    issuersRoot: Field(view.issuers.root),
    revocationsRoot: Field(view.revocations.root),
    validFrom: Field(evidence.validFrom),
    validUntil: Field(evidence.validUntil),
    inputsHash: request.inputsHash,
    outputsHash: hashOutputs(toFields(encode(request.spec.data.type, evidence.outputs))),
    ownerTag: ownerTag(world.owner, blinding),
  });
  const message = ownerMessage(statement);
  const signature = toSignature(
    await signer.signFields(toBigInts(message)),
    "the owner's signature",
  );
  const isOwnNullifier = !hasScope || nullifier.getPublicKey().equals(world.owner).toBoolean();
  if (!isOwnNullifier || !signature.verify(world.owner, message).toBoolean()) {
    throw new RefusedError(
      'OWNER_MISMATCH',
      "the wallet signed with another account than the credential's owner",
    );
  }
  for (const [name, input] of inputsOf(request.spec, 'attestation')) {
    await kindOf(input).prepare?.(world.attested[name].witness, input.options, input.type);
  }
  return {
    statement,
    witness: { world, view, owner: { key: world.owner, blinding, nullifier, signature } },
  };
}
