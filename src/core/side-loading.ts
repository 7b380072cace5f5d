/** One shape of side-loaded proof serves every program, whatever its gates and recursion. */
import {
  Bool,
  DynamicProof,
  FeatureFlags,
  Field,
  Proof,
  Provable,
  VerificationKey,
  Void,
  type JsonProof,
  type Unconstrained,
} from 'o1js';
import { InputError } from '../errors.js';
import { checkPicklesKey } from './key-data.js';
import { checkedProof } from './proof-text.js';
import { widen } from './widen.js';

/** A proof with the key that checks it, as plain JSON. */
export interface KeyedProof {
  proof: JsonProof;
  verificationKey: { data: string; hash: string };
}

/** A parsed `KeyedProof`. Only the prover of the method that verifies it looks inside. */
export interface Evidence<T> {
  proof: DynamicProof<T, void>;
  key: VerificationKey;
}

export interface SideLoader<T> {
  parse(keyed: KeyedProof): Promise<Evidence<T>>;
  /** Asserts that the program with one of these key hashes proved `statement`. */
  verify(evidence: Unconstrained<Evidence<T>>, statement: T, keyHashes: Field[]): void;
}

let placeholder: Promise<string> | undefined;

/** A method that verifies two proofs needs a loader for each, unless they share a key. */
export function sideLoader<T>(type: { toFields(value: T): Field[] }): SideLoader<T> {
  const statementType = type as unknown as Provable<T>;
  // A class expression, because zkapp-cli takes a declared subclass for a contract.
  const Shape = class extends DynamicProof<T, void> {
    static override publicInputType = statementType;
    static override publicOutputType = Void;
    static override maxProofsVerified = 2 as const;
    static override featureFlags = FeatureFlags.allMaybe;
  };
  return {
    async parse({ proof, verificationKey: { data, hash } }) {
      // With proofs off a key is only its hash.
      if (data !== '') checkPicklesKey({ data, hash });
      const widened = widen(checkedProof(proof));
      try {
        const parsed = (await Shape.fromJSON(widened)) as DynamicProof<T, void>;
        return { proof: parsed, key: new VerificationKey({ data, hash: Field(hash) }) };
      } catch (cause) {
        throw new InputError('PROOF_MALFORMED', 'the proof cannot be read', { cause });
      }
    },
    verify(evidence, statement, keyHashes) {
      const proof = Provable.witness(Shape, () => evidence.get().proof) as DynamicProof<T, void>;
      const key = Provable.witness(VerificationKey, () => evidence.get().key);
      const matches = keyHashes.map((hash) => key.hash.equals(hash));
      matches.reduce(Bool.or).assertTrue('the proof is from another program');
      const proved = type.toFields(proof.publicInput);
      type.toFields(statement).forEach((field, index) => {
        field.assertEquals(proved[index], 'the proof is of another statement');
      });
      // A calling zkApp's prover reruns this on constants, and must not take the proof for its own.
      if (!key.hash.isConstant()) proof.declare();
      proof.verify(key);
    },
  };
}

/** A well-formed proof of nothing. Only for proofs off: see `widen` for its side effect. */
export async function placeholderProof(publicInput: Field[]): Promise<JsonProof> {
  placeholder ??= Proof.dummy(undefined, undefined, 2).then(({ proof }) =>
    Proof._proofToBase64(proof, 2),
  );
  return {
    publicInput: publicInput.map(String),
    publicOutput: [],
    maxProofsVerified: 2,
    proof: await placeholder,
  };
}
