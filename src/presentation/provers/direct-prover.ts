/**
 * A Spec as a plain Kimchi circuit, with no recursion around it: the prover of `offChainOnly`
 * requests. It is zero-knowledge for the same reason as a ZkProgram, since both end in the same
 * Kimchi prover, which fills its last rows with randomness and blinds each commitment.
 *
 * Everything that depends on o1js's experimental `ZkFunction` is in this file.
 */
import { bytesToNumberBE, numberToBytesBE } from '@noble/curves/utils.js';
import { base64 } from '@scure/base';
import { Experimental, Field, initializeBindings, Provable, Scalar, VerificationKey } from 'o1js';
import { isOnCurve } from '../../core/encodings.js';
import { hashText } from '../../core/hash.js';
import { checkKimchiKey, type KeyData } from '../../core/key-data.js';
import { InputError } from '../../errors.js';
import type { CheckedSpec } from '../../spec/spec.js';
import { constrainPresentation, type PresentationWitness } from '../circuit/circuit.js';
import { ProgramKeys } from './program-keys.js';
import { oneAtATime, programName, type Prover } from './prover.js';
import { Statement } from '../circuit/statement.js';

const ELEMENT_BYTES = 32;

export function directProver(spec: CheckedSpec): Prover {
  const name = `${programName(spec)}-direct`;
  let current: PresentationWitness | undefined;
  const main = (statement: Statement): void =>
    constrainPresentation(spec, statement, () => current as PresentationWitness);
  const circuit = Experimental.ZkFunction({
    name,
    publicInputType: Statement,
    privateInputTypes: [],
    main,
  });
  const keys = new ProgramKeys(
    {
      name,
      async compile() {
        const data = (await circuit.compile()).verificationKey.toString();
        return { verificationKey: new VerificationKey({ data, hash: Field(hashText(data)) }) };
      },
      digest: async () =>
        (await Provable.constraintSystem(() => main(Provable.witness(Statement, Statement.empty))))
          .digest,
    },
    checkKey,
  );
  return {
    compile: (options) => keys.compile(options),
    verificationKey: (options) => keys.verificationKey(options),
    async prove(statement, witness, options) {
      await keys.compile(options);
      const proof = await oneAtATime(() => {
        current = witness;
        return circuit
          .prove(statement)
          .catch(rethrowUnwrapped)
          .finally(() => (current = undefined));
      });
      return { system: 'kimchi', maxProofsVerified: 0, data: writeProof(proof.value) };
    },
    async verify({ proof, statement }, key) {
      checkKey(key);
      if (proof.system !== 'kimchi') return false;
      await initializeBindings();
      return oneAtATime(async () => {
        const parsed = new Experimental.KimchiProof(
          readProof(proof.data),
          Statement.toFields(statement),
        );
        return parsed.verify(Experimental.KimchiVerificationKey.fromString(key.data));
      }).catch(() => false);
    },
  };
}

function checkKey(key: KeyData): void {
  checkKimchiKey(key, Statement.sizeInFields());
}

/** `ZkFunction` throws a failed constraint's error inside an OCaml exception. */
function rethrowUnwrapped(thrown: unknown): never {
  throw Array.isArray(thrown)
    ? (thrown[2] ?? new Error('the prover failed', { cause: thrown }))
    : thrown;
}

// `KimchiProof.fromJSON` does not work on the native backend, so a proof travels as its field
// elements in order, and is put back into the one layout that a circuit without optional gates has.

function writeProof(value: unknown): string {
  const elements = [value].flat(Infinity).filter((item) => typeof item === 'bigint');
  const data = base64.encode(
    Uint8Array.from(elements.flatMap((element) => [...numberToBytesBE(element, ELEMENT_BYTES)])),
  );
  try {
    if (String(readProof(data)) === String(value)) return data;
  } catch {
    // Reported below.
  }
  throw new InputError(
    'REQUEST_INVALID',
    'this Spec uses gates, or a size, that an offChainOnly proof cannot hold',
  );
}

function readProof(data: string): unknown {
  const bytes = base64.decode(data);
  let offset = 0;
  const next = (modulus: bigint): bigint => {
    const element = bytesToNumberBE(bytes.subarray(offset, (offset += ELEMENT_BYTES)));
    if (element >= modulus) throw new RangeError('not a field element');
    return element;
  };
  // The prover's points are on Vesta, whose base field is the scalar field of o1js's curve.
  const point = (): unknown => {
    const [x, y] = [next(Scalar.ORDER), next(Scalar.ORDER)];
    if (!isOnCurve(x, y, Scalar.ORDER)) throw new RangeError('not on the curve');
    return block([0, x], [0, y]);
  };
  const scalar = (): unknown => [0, next(Field.ORDER)];
  const commitment = (): unknown => block(point());
  const evaluation = (): unknown => block(block(scalar()), block(scalar()));
  const none = (): unknown => 0;

  const messages = block(vector(15, commitment), commitment(), block(...times(7, point)), none());
  const rounds = block(...times(16, () => block(point(), point())));
  const opening = block(rounds, scalar(), scalar(), point(), point());
  const evaluations = block(
    vector(15, evaluation),
    vector(15, evaluation),
    evaluation(),
    vector(6, evaluation),
    ...times(6, evaluation),
    ...times(8, none),
    vector(5, none),
    ...times(6, none),
  );
  const proof = block(block(messages, block(opening, evaluations, scalar())), block(evaluation()));
  if (offset !== bytes.length) throw new RangeError('wrong length');
  return proof;
}

/** An OCaml record, tuple or array, as o1js's bindings hold one. */
function block(...members: unknown[]): unknown[] {
  return [0, ...members];
}

function vector(length: number, item: () => unknown): unknown {
  return length === 0 ? 0 : block(item(), vector(length - 1, item));
}

function times(count: number, item: () => unknown): unknown[] {
  return Array.from({ length: count }, item);
}
