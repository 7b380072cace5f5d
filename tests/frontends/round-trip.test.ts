import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Field, PublicKey, Struct } from 'o1js';
import { printSpec, readSpec } from '../../src/frontends/index.js';
import { Attestation, Input, Operation, Spec } from '../../src/index.js';
import { arbitrarySpec } from '../support/arbitrary-spec.js';

function expectRoundTrips(spec: Spec) {
  const json = JSON.stringify(spec);
  expect(Spec.fromJSON(json).hash).toBe(spec.hash);
  expect(readSpec({ text: json }).spec.hash).toBe(spec.hash);
  const reread = readSpec({ text: printSpec(spec) }).spec;
  expect(JSON.stringify(reread)).toBe(json);
  expect(reread.hash).toBe(spec.hash);
}

test('JSON and text round trips keep the hash of a random Spec', () => {
  fc.assert(fc.property(arbitrarySpec, expectRoundTrips), {
    seed: Number(process.env.SEED ?? 2),
    numRuns: 300,
    endOnFailure: true,
  });
});

test('so do proofs, auxiliary members, odd names and a Spec that says nothing', () => {
  class Note extends Struct({ text: String, by: PublicKey }) {}
  const inputs = {
    input: Input.proof({ key: 7n, publicInput: Field, maxProofsVerified: 1 }),
    hash: Attestation.proof({ score: Field }, { key: 8n, publicInput: [1, 2] }),
    WITH: Attestation.none(Note),
    plain: Attestation.none(Number),
  };
  expectRoundTrips(
    Spec(inputs, ({ input, hash, WITH, plain }) => ({
      assert: Operation.verifyProof(input, Operation.property(hash, 'score')),
      data: {
        '': Operation.property(WITH, 'by'),
        'a\n"b': plain,
        valid: Operation.ifThenElse(Operation.equals(plain, 1), true, false),
      },
    })),
  );
  expectRoundTrips(Spec({}, () => ({})));
  expectRoundTrips(Spec({}, () => ({ data: { constant: 1 } })));
});

test('a printed Spec reads as it would be written', () => {
  const text = [
    'ATTESTATION id: signature {born: date, name: string} WITH {type: "Passport"};',
    'INPUT min: number;',
    'ASSERT age(id.born) >= input.min - (1 - 2) * 3 OR NOT id.name == "x";',
    'SET OUTPUT name id.name;\n',
  ].join('\n');
  expect(printSpec(readSpec({ text }).spec)).toBe(text);
});
