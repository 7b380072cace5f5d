import {
  DynamicProof,
  FeatureFlags,
  Field,
  Provable,
  PublicKey,
  Undefined,
  VerificationKey,
  type JsonProof,
} from 'o1js';
import { z } from 'zod';
import { toFields } from '../../core/hash.js';
import { InputError, RefusedError } from '../../errors.js';
import { fieldText, parseWith } from '../../io/versioned.js';
import { PROOF_ROWS, rowsToCheck } from '../rows.js';
import { codecOf } from '../types/leaf-codecs.js';
import { leavesOf, membersOfType, type ValueType } from '../types/value-type.js';
import { checkValue, decode, sizeOf, splitMembers } from '../types/values.js';
import type { AttestationKind } from './kind.js';

/** Another ZkProgram's proof, with the key that verifies it. */
export interface ProofEvidence {
  proof: JsonProof | { toJSON(): JsonProof };
  verificationKey: { data: string; hash: Field | string };
}

const optionsSchema = z.strictObject({
  keyHash: fieldText,
  maxProofsVerified: z.literal([0, 1, 2]),
  /** The pinned public input; the shape is then the public output. Without it, the shape is both. */
  publicInput: z.array(fieldText).max(1_024).optional(),
});
type ProofOptions = z.infer<typeof optionsSchema>;

const evidenceSchema = z.object({
  proof: z.object({
    publicInput: z.array(fieldText),
    publicOutput: z.array(fieldText),
    maxProofsVerified: z.literal([0, 1, 2]),
    proof: z.string(),
  }),
  verificationKey: z.object({ data: z.string(), hash: z.coerce.string().pipe(fieldText) }),
});
type ProofWitness = z.infer<typeof evidenceSchema>;

type SideLoaded = ReturnType<typeof sideLoadedClass>;

// o1js runs a circuit several times, and knows a side-loaded proof by its class.
const proofClasses = new WeakMap<ProofOptions, SideLoaded>();

export const proofKind: AttestationKind<ProofOptions, ProofWitness> = {
  name: 'proof',
  hasIssuer: false,
  proofs: 1,

  parseOptions(options, shape) {
    const hashed = leavesOf(shape).find(({ type }) => codecOf(type).decode === undefined);
    if (hashed)
      throw new InputError(
        'SPEC_INVALID',
        `a proof's public values cannot hold ${codecOf(hashed.type).noun}`,
      );
    return parseWith(optionsSchema, options, 'options');
  },

  read(evidence, options, shape) {
    const { proof: given, verificationKey } = (evidence ?? {}) as Partial<ProofEvidence>;
    if (verificationKey === undefined)
      throw new InputError('FORMAT_UNKNOWN', 'not a proof with its verificationKey');
    const json =
      typeof given === 'object' && given !== null && 'toJSON' in given ? given.toJSON() : given;
    const witness = parseWith(evidenceSchema, { proof: json, verificationKey }, 'proof');
    const elements = [...witness.proof.publicInput, ...witness.proof.publicOutput].map(BigInt);
    const pinned = (options.publicInput ?? []).map(BigInt);
    if (BigInt(witness.verificationKey.hash) !== BigInt(options.keyHash))
      unfit('is from another program');
    if (elements.length !== pinned.length + sizeOf(shape))
      unfit('has public values of another size');
    if (pinned.some((element, index) => element !== elements[index]))
      unfit('has another public input');
    const data = elements.slice(pinned.length);
    return { claims: decode(shape, data), owner: ownerIn(shape, toFields(data)), witness };
  },

  async circuit({ shape, options, attested }) {
    const pinned = options.publicInput ?? [];
    const Proof =
      proofClasses.get(options) ??
      sideLoadedClass(pinned.length + sizeOf(shape), options.maxProofsVerified);
    proofClasses.set(options, Proof);
    const proof = await Provable.witnessAsync(Proof, () =>
      Proof.fromJSON(attested().witness.proof),
    );
    const key = Provable.witness(VerificationKey, () => {
      const { data, hash } = attested().witness.verificationKey;
      return new VerificationKey({ data, hash: Field(hash) });
    });
    key.hash.assertEquals(options.keyHash, 'the proof is from another program');
    proof.declare();
    proof.verify(key);
    const fields = proof.publicInput as Field[];
    pinned.forEach((element, index) =>
      fields[index].assertEquals(element, 'the proof has another public input'),
    );
    const data = fields.slice(pinned.length);
    checkValue(shape, data);
    return { data, owner: ownerIn(shape, data) };
  },

  words: ({ keyHash }, shape) => ({
    source: `a proof of the program whose key hash is ${keyHash}`,
    caveats: [
      'It does not expire and cannot be revoked.',
      ...(namesOwner(shape) ? [] : ['It names no owner: anyone who has the proof can present it.']),
    ],
  }),

  rows: (_options, shape) => PROOF_ROWS + rowsToCheck(shape),
};

// Pickles sees one list of public fields, so input and output are read as a single input.
function sideLoadedClass(
  size: number,
  maxProofsVerified: 0 | 1 | 2,
): typeof DynamicProof<unknown, undefined> {
  return class AttestingProof extends DynamicProof<unknown, undefined> {
    static override publicInputType = Provable.Array(Field, size);
    static override publicOutputType = Undefined;
    static override maxProofsVerified = maxProofsVerified;
    static override featureFlags = FeatureFlags.allMaybe;
  };
}

/** A member `owner` of type `PublicKey` ties the proof to the presenter. */
function namesOwner(shape: ValueType): boolean {
  return (
    membersOfType(shape)?.some(([key, type]) => key === 'owner' && type === 'publicKey') ?? false
  );
}

function ownerIn(shape: ValueType, data: Field[]): PublicKey | undefined {
  const member = splitMembers(shape, data).find(({ key }) => key === 'owner');
  return member && namesOwner(shape) ? PublicKey.fromFields(member.fields) : undefined;
}

function unfit(problem: string): never {
  throw new RefusedError('CREDENTIAL_UNFIT', `the proof ${problem}`);
}
