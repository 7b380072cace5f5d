import { Field, Provable, PublicKey, Unconstrained, type JsonProof } from 'o1js';
import { sideLoader, type Evidence, type SideLoader } from '../../core/side-loading.js';
import { z } from 'zod';
import { toFields } from '../../core/hash.js';
import { InputError, RefusedError } from '../../errors.js';
import { fieldText, parseWith } from '../../io/versioned.js';
import { PROOF_ROWS, rowsToCheck } from '../rows.js';
import { codecOf } from '../types/leaf-codecs.js';
import { leavesOf, membersOfType, type ValueType } from '../types/value-type.js';
import { decode, sizeOf, splitMembers, witnessValue } from '../types/values.js';
import type { AttestationKind } from './kind.js';

/** Another ZkProgram's proof, with the key that verifies it. */
export interface ProofEvidence {
  proof: JsonProof | { toJSON(): JsonProof };
  verificationKey: { data: string; hash: Field | string };
}

const optionsSchema = z.strictObject({
  keyHash: fieldText,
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
type ProofWitness = z.infer<typeof evidenceSchema> & { parsed?: Evidence<Field[]> };

// o1js runs a circuit several times, and knows a side-loaded proof by its class.
const loaders = new WeakMap<ProofOptions, SideLoader<Field[]>>();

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

  async prepare(witness, options, shape) {
    witness.parsed = await loaderFor(options, shape).parse(witness);
  },

  circuit({ shape, options, attested }) {
    const pinned = (options.publicInput ?? []).map((element) => Field(element));
    const data = witnessValue(shape, () => attested().claims);
    const evidence = Unconstrained.witness(() => attested().witness.parsed as Evidence<Field[]>);
    loaderFor(options, shape).verify(evidence, [...pinned, ...data], [Field(options.keyHash)]);
    return { data, owner: ownerIn(shape, data) };
  },

  words: ({ keyHash, publicInput = [] }, shape) => ({
    source: `a proof of the program whose key hash is ${keyHash}${publicInput.length > 0 ? `, for the public input ${publicInput.join(' ')}` : ''}`,
    caveats: [
      'It does not expire and cannot be revoked.',
      ...(namesOwner(shape) ? [] : ['It names no owner: anyone who has the proof can present it.']),
    ],
  }),

  rows: (_options, shape) => PROOF_ROWS + rowsToCheck(shape),
};

// Pickles sees one list of public fields, so input and output are read as a single input.
function loaderFor(options: ProofOptions, shape: ValueType): SideLoader<Field[]> {
  const size = (options.publicInput?.length ?? 0) + sizeOf(shape);
  const loader = loaders.get(options) ?? sideLoader<Field[]>(Provable.Array(Field, size));
  loaders.set(options, loader);
  return loader;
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
