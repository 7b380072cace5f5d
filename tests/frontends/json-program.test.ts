import { expect, test } from '@jest/globals';
import { Signature } from 'o1js';
import {
  credentialProgram,
  Operations as O,
  readSpec,
  type ProgramDefinition,
} from '../../src/frontends/index.js';
import { Attestation, fieldsOf, Input, MerkleSet, Operation, Spec } from '../../src/index.js';
import { OPERATIONS } from '../../src/spec/operations/index.js';
import { strictOperations } from '../../src/spec/operations/strict.js';
import { addressOf, issuer, owner } from '../support/people.js';
import { outputsOf } from './support.js';

const source = (program: ProgramDefinition) => ({
  text: JSON.stringify(credentialProgram.create(program)),
});

test('a rule, a program, the command language and the builder give one hash', () => {
  const built = Spec(
    { credential: Attestation.signature({ age: Number, born: Date }) },
    ({ credential }) => ({
      assert: [
        Operation.lessThan(Operation.property(credential, 'born'), '2000-01-01'),
        Operation.greaterThanOrEqual(Operation.property(credential, 'age'), 18),
      ],
    }),
  );
  for (const written of [
    { rules: ['born lt 2000-01-01', 'age gte 18'] },
    { text: 'ASSERT credential.born < 2000-01-01;', rules: ['age gte 18.0'] },
    { text: 'ASSERT credential.born < "2000-01-01" AND credential.age >= 18;' },
    source({
      name: 'Any',
      logic: O.and(
        O.lessThan('credential.born', '2000-01-01'),
        O.greaterThanOrEqual('credential.age', 18n),
      ),
    }),
  ]) {
    expect(readSpec(written).spec.hash).toBe(built.hash);
  }
});

test('so do they with an input and a `valid` output', () => {
  const built = Spec(
    { credential: Attestation.signature({ age: Number }), min: Input.public(Number) },
    ({ credential, min }) => ({
      data: { valid: Operation.greaterThan(Operation.property(credential, 'age'), min) },
    }),
  );
  const program = credentialProgram.create({
    input: { min: 'number' },
    output: { valid: 'boolean' },
    logic: O.greaterThan('credential.age', 'input.min'),
  });
  const text =
    'SET INPUT min 1; IF credential.age > input.min THEN SET OUTPUT valid true; ELSE SET OUTPUT valid false; ENDIF;';
  expect([program.spec.hash, readSpec({ text }).spec.hash]).toEqual([built.hash, built.hash]);
});

test('the helpers return plain nodes, and there is one for every operation', () => {
  expect(O.equals('credential.a', 1)).toEqual({
    operation: 'equals',
    firstInput: 'credential.a',
    secondInput: 1,
  });
  expect(O.or([true, false])).toEqual({ operation: 'or', inputs: [true, false] });
  expect(O.hash('credential.a')).toEqual({ operation: 'hash', input: 'credential.a' });
  expect(O.verifySignature('m', 's', 'k')).toEqual({
    operation: 'verifySignature',
    message: 'm',
    signature: 's',
    publicKey: 'k',
  });
  const implied = ['input', 'property', ...Object.keys(strictOperations)];
  expect([...Object.keys(O), ...implied].sort()).toEqual(Object.keys(OPERATIONS).sort());
});

test('every helper makes a node that means what it says', () => {
  const set = MerkleSet.from(['AT']);
  const [n, country] = ['credential.n', 'credential.country'];
  const logic = O.and(
    O.between(O.div(O.mul(O.sub(O.add(n, 2), 1), 3), 2), 4.5, 4.5),
    O.or(O.lessThan(n, 2), O.lessThanOrEqual(n, 2)),
    O.not(O.notEquals(O.ifThenElse(O.exists('credential.a.b'), 'yes', 'no'), 'yes')),
    O.oneOf(country, ['AT', 'DE']),
    O.notOneOf(n, [1]),
    O.inSet(country, set),
    O.notInSet('FR', 'input.root'),
    O.contains('credential.roles', 'editor'),
    O.greaterThan(O.age('credential.born'), 18),
    O.lessThan('credential.born', O.now()),
    O.equals(O.issuer(), addressOf(issuer)),
    O.equals(O.owner(), 'input.key'),
    O.notEquals(O.hash(n, country), O.hash(n)),
    O.verifySignature(country, 'input.signature', 'input.key'),
  );
  const program = source({ input: { root: 'string', key: 'string', signature: 'string' }, logic });
  expect(readSpec(program).spec.inputs).toMatchObject({
    root: { type: 'field' },
    key: { type: 'publicKey' },
    signature: { type: 'signature' },
  });
  const signature = Signature.create(owner, fieldsOf(String, 'AT')).toBase58();
  const claims = { n: 2, country: 'AT', a: { b: null }, roles: ['editor'], born: '1965-03-04' };
  expect(
    outputsOf(program, claims, { root: `${set.root}`, key: addressOf(owner), signature }, [set]),
  ).toEqual({});
});

test('text that looks like a path can be a literal', () => {
  const claims = { a: 'credential.b', b: 'x' };
  expect(
    outputsOf(source({ logic: O.equals('credential.a', O.literal('credential.b')) }), claims),
  ).toEqual({});
  expect(() =>
    outputsOf(source({ logic: O.equals('credential.a', 'credential.b') }), claims),
  ).toThrow('does not hold');
});

test('a lone condition must hold whatever its output is called; a record only reveals', () => {
  const logic = O.greaterThan('credential.age', 17);
  expect(() => outputsOf(source({ output: { adult: 'boolean' }, logic }), { age: 1 })).toThrow(
    'does not hold',
  );
  const record = source({
    output: { name: 'string', adult: 'boolean' },
    logic: O.record({ adult: logic, name: 'credential.name' }),
  });
  expect(outputsOf(record, { age: 1, name: 'Zoë' })).toEqual({ adult: false, name: 'Zoë' });
});

test.each([
  [{ logic: O.and(true, { operation: 'xor' }) }, 'logic.inputs.1: unknown operation xor'],
  [
    { logic: { operation: 'equals', firstInput: 1, second: 2 } },
    'logic: equals takes firstInput, secondInput',
  ],
  [
    { input: { min: 'number' }, logic: O.not(O.lessThan('credential.a', 'input.mni')) },
    'logic.input.secondInput (input): there is no input mni',
  ],
  [
    { input: { s: 'string' }, logic: O.equals('input.s', 1) },
    'logic (equals): cannot compare text with a number',
  ],
  [
    { logic: O.and('credential.a', O.equals('credential.a', 1)) },
    'logic.inputs.1 (equals): cannot compare true or false with a number',
  ],
  [{ logic: O.notEquals('country', 'US') }, 'compares only literals'],
  [{ logic: O.notEquals('credential.a', 'inputs.a') }, 'looks like a path'],
  [{ input: { a: 'integer' }, logic: true }, 'input a: unknown type integer'],
  [{ output: { a: 'date' }, logic: O.add(1, 2) }, 'logic: needs an ISO date, not a number'],
  [{ output: { valid: 'boolean', a: 'number' }, logic: true }, 'several outputs need a record'],
  [{ output: { a: 'number' }, logic: O.record({ b: 1 }) }, 'must name the fields of the record: b'],
  [{ logik: true }, 'invalid program'],
])('a wrong program is refused by name (%#)', (program, message) => {
  expect(() => credentialProgram.create(program as never)).toThrow(message);
});
