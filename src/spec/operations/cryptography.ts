import { Poseidon, PublicKey, Signature } from 'o1js';
import { hash, toFields } from '../../core/hash.js';
import { claimAt, type Claim } from '../../credential/claims.js';
import { isSignatureValid, toCurveKey } from '../../gadgets/curve.js';
import type { TypedNode } from '../data.js';
import { rowsToHash } from '../rows.js';
import { membersOfType, type ValueType } from '../types/value-type.js';
import { encode, nounOf, splitMembers } from '../types/values.js';
import { MANY, requireType, wrongType, type Definitions, type Value } from './definition.js';
import { comparable, fieldsEqual, rowsToCompare, valuesEqual } from './equality.js';

export const cryptographyOperations: Definitions = {
  hash: {
    arity: [1, MANY],
    gives: 'field',
    type: () => 'field',
    evaluate: (args) => hash(args.flatMap(elementsOf)),
    circuit: (args) => [Poseidon.hash(args.flatMap((arg) => arg.fields))],
    words: (args) => `the hash of ${args.join(', ')}`,
    rows: ({ args }) => args.reduce((rows, { type }) => rows + rowsToHash(type), 0),
  },

  verifySignature: {
    arity: [3, 3],
    takes: ['free', 'signature', 'publicKey'],
    gives: 'boolean',
    operandNames: ['message', 'signature', 'publicKey'],
    type([, signature, publicKey]) {
      requireType(signature, 'signature');
      requireType(publicKey, 'publicKey');
      return 'boolean';
    },
    evaluate([message, signature, publicKey]) {
      const signer = PublicKey.fromBase58(publicKey.value as string);
      const parsed: Signature = Signature.fromFields(toFields(elementsOf(signature)));
      return parsed.verify(signer, toFields(elementsOf(message))).toBoolean();
    },
    circuit([message, signature, publicKey]) {
      const signer = toCurveKey(PublicKey.fromFields(publicKey.fields));
      return [
        isSignatureValid(Signature.fromFields(signature.fields), signer, message.fields).toField(),
      ];
    },
    words: ([message, signature, publicKey]) =>
      `${signature} is a signature by ${publicKey} on ${message}`,
    rows: ({ args: [message] }) => 500 + rowsToHash(message.type),
  },

  /** The proof input is always verified; this ties its public input to a value of the Spec. */
  verifyProof: {
    arity: [2, 2],
    takes: ['attestation', (proof) => membersOfType(proof)?.[0]?.[1]],
    gives: 'boolean',
    type([proof, expected], _param, inputs) {
      const input = proof.op === 'input' ? inputs[proof.param as string] : undefined;
      if (
        input?.role !== 'attestation' ||
        input.kind !== 'proof' ||
        'publicInput' in input.options
      ) {
        wrongType('needs an input made by Input.proof');
      }
      const type = publicInputType(proof);
      if (!comparable(type, expected.type))
        wrongType(`cannot compare ${nounOf(type)} with ${nounOf(expected.type)}`);
      return 'boolean';
    },
    evaluate: ([proof, expected]) =>
      valuesEqual(
        { type: publicInputType(proof), value: claimAt(proof.value, ['publicInput']) as Claim },
        expected,
      ),
    circuit([proof, expected]) {
      const [{ type, fields }] = splitMembers(proof.type, proof.fields);
      return [
        fieldsEqual(
          { type, value: fields },
          { type: expected.type, value: expected.fields },
        ).toField(),
      ];
    },
    words: ([proof, expected]) => `${proof} is a valid proof about ${expected}`,
    rows: ({ args: [proof, expected] }) => rowsToCompare(publicInputType(proof), expected.type),
  },
};

function elementsOf({ type, value }: Value): bigint[] {
  return encode(type, value);
}

function publicInputType(proof: TypedNode): ValueType {
  const [key, type] = membersOfType(proof.type)?.[0] ?? [];
  return key === 'publicInput' && type ? type : wrongType('the proof has no publicInput');
}
