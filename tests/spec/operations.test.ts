import { describe, expect, test } from '@jest/globals';
import { Field, Provable, Signature } from 'o1js';
import { readSpec } from '../../src/frontends/index.js';
import {
  Credential,
  Input,
  MerkleSet,
  Operation,
  PresentationRequest,
  Spec,
} from '../../src/index.js';
import { constrain } from '../../src/spec/interpret.js';
import { OPERATIONS } from '../../src/spec/operations/index.js';
import { honestWitness, runCircuit } from '../support/circuit.js';
import { addressOf, audience, issuer, owner } from '../support/people.js';
import { nodesIn, Trial } from './harness.js';

const sets = [MerkleSet.from(['AT', 'DE'])];
const signature = Signature.create(issuer, [Field(1)]).toBase58();
const [ownerAddress, issuerAddress] = [owner, issuer].map(addressOf);

// A statement about x, a value for which it holds, and the nearest for which it does not.
const CASES: [statement: string, type: string, good: unknown, bad: unknown][] = [
  ['x == "Zoë"', 'string', 'Zoe\u0308', 'Zoe'],
  ['x != 0', 'number', 1e-18, 0],
  ['x < -1.5', 'number', -1.5000001, -1.5],
  ['x <= 1969-12-31', 'date', '1969-12-31', '1969-12-31T00:00:00.001Z'],
  ['x > 18', 'uint8', 19, 18],
  ['x >= 18', 'field', 18, 17],
  ['between(x, -1, 1)', 'int64', -1, -2],
  ['x AND true', 'boolean', true, false],
  ['x OR false', 'boolean', true, false],
  ['NOT x', 'boolean', false, true],
  ['ifThenElse(x, 1, 2) == 1', 'boolean', true, false],
  ['x + 0.2 == 0.3', 'number', 0.1, 0.1000001],
  ['x - 1 < 0', 'uint64', 0, 1],
  ['x * -2 == 5', 'number', -2.5, 2.5],
  ['x / 3 == -0.666666666666666666', 'number', -2, 2],
  ['oneOf(x, "AT", "DE")', 'string', 'DE', 'de'],
  ['notOneOf(x, 1, 2)', 'number', 3, 2],
  [`inSet(x, ${sets[0].root})`, 'string', 'AT', 'FR'],
  [`notInSet(x, ${sets[0].root})`, 'string', 'FR', 'AT'],
  ['contains(x, "editor")', 'list', ['reader', 'editor'], ['reader', ['editor']]],
  ['strictContains(x, "editor", 2)', 'list', ['reader', 'editor'], ['reader', '2024-01-31']],
  ['strictOneOf(x, "AT", 1)', 'any', 1, '1'],
  ['strictNotOneOf(textOrNumber(x), "AT")', 'any', 'DE', 'AT'],
  [`canonical(x) == "${signature}"`, 'signature', signature, Signature.create(owner, [])],
  ['exists(credential.age) == x', 'boolean', true, false],
  ['exists(credential.name) == x', 'boolean', false, true],
  ['age(x) >= 18', 'date', '2007-02-28', '2007-03-01'],
  ['x < now', 'date', '2025-02-28', '2025-02-28T12:00Z'],
  ['x == owner', 'publicKey', ownerAddress, issuerAddress],
  ['x == issuer(credential)', 'publicKey', issuerAddress, ownerAddress],
  ['hash(x) == hash(1)', 'number', 1, 2],
  [`verifySignature(x, "${signature}", ${issuerAddress})`, 'field', 1, 2],
  ['{a: x, b: 2} == {b: 2, a: credential.age}', 'number', 21, 2],
];

const trial = (statement: string, type: string, x: unknown) =>
  Trial.of(
    `UNCORRECTED; ATTESTATION credential: signature {age: number}; PRIVATE x: ${type}; OUTPUT ${statement};`,
    { values: { x }, sets },
  );

describe('with no early check', () => {
  test.each(CASES)('the circuit tells true from false: %s', async (statement, type, good, bad) => {
    expect(trial(statement, type, good).value()).toBe(true);
    expect(trial(statement, type, bad).value()).toBe(false);
    expect(await trial(statement, type, good).run()).toEqual([1n]);
    const asserted = trial(statement, type, bad).run((circuit) => {
      circuit()[0].assertEquals(1, 'the statement is false');
      return [];
    });
    await expect(asserted).rejects.toThrow('the statement is false');
  });

  test('verifyProof compares the public input', async () => {
    const { data } = Spec(
      { proof: Input.proof({ key: 1n, publicInput: Field, publicOutput: Field }) },
      ({ proof }) => ({ data: Operation.verifyProof(proof, 5) }),
    );
    for (const [fields, result] of [
      [[5n, 6n], 1],
      [[6n, 5n], 0],
    ] as const) {
      await Provable.runAndCheck(() => {
        const inputs = { proof: Provable.witnessFields(2, () => [...fields]) };
        constrain(data, { inputs } as never)[0].assertEquals(result);
      });
    }
  });

  test('the cases above cover every operation', () => {
    const nodes = CASES.flatMap(([statement, type, good]) =>
      nodesIn(trial(statement, type, good).node),
    );
    const covered = new Set([...nodes.map(({ op }) => op), 'verifyProof']);
    expect([...covered].sort()).toEqual(Object.keys(OPERATIONS).sort());
  });

  test.each([
    'ASSERT input.x;',
    'IF input.x THEN SET OUTPUT valid true; ELSE SET OUTPUT valid false; ENDIF;',
  ])('the presentation circuit enforces: %s', async (program) => {
    const { spec } = readSpec({ text: `PRIVATE x: boolean; ${program}`, rules: ['age gte 18'] });
    const request = PresentationRequest.create({ spec, issuers: [issuerAddress], audience });
    const credentials = [Credential.create({ age: 21 }, issuer, { owner: ownerAddress })];
    const authorized = await honestWitness(request, owner, { credentials, inputs: { x: true } });
    authorized.witness.world.inputs.x = false;
    await expect(runCircuit(spec, authorized)).rejects.toThrow('the statement is false');
  });
});

test.each([
  ['x / 0', 1, 'division by zero', 'division by zero'],
  ['x + 1', 10n ** 48n - 1n, 'reaches 10^48', 'out of range'],
  ['x - 1', 1n - 10n ** 48n, 'reaches 10^48', 'out of range'],
  ['x * x', 10n ** 18n, 'reaches 10^36', 'out of range'],
  ['ifThenElse(true, 1, 1 / x)', 0, 'division by zero', 'division by zero'],
])('%s has no result for %s, and does not wrap around', async (statement, x, plain, circuit) => {
  expect(() => trial(statement, 'number', x).value()).toThrow(plain);
  await expect(trial(statement, 'number', x).run()).rejects.toThrow(circuit);
});

test.each([
  ['2004-02-29', '2022-02-28T23:59:59.999Z', 17],
  ['2004-02-29', '2022-03-01', 18],
  ['2004-02-29', '2024-02-28', 19],
  ['2004-02-29', '2024-02-29', 20],
  ['2006-02-28', '2024-02-28', 18],
  ['2006-03-01', '2024-02-29', 17],
  ['2006-03-01', '2024-03-01', 18],
  ['1965-03-04', '2025-03-03', 59],
  ['1965-03-04', '2025-03-04', 60],
  ['1969-12-31T23:59:59.999Z', '2024-12-31', 55],
  ['1896-02-29', '2100-02-28', 203],
  ['1896-02-29', '2100-03-01', 204],
  ['0000-01-01', '9999-12-31', 9999],
  ['2030-01-01', '2029-12-31', -1],
])('born on %s, on %s one is %i', async (born, at, years) => {
  const age = Trial.of(`SET INPUT born ${born}; OUTPUT age(born);`, { at });
  expect(age.value()).toBe(years);
  expect(await age.run()).toEqual(age.expected());
});

test('a set ignores order and repeats, and refuses a mix of numbers and text', () => {
  expect(MerkleSet.from(['DE', 'AT', 'DE']).root).toBe(sets[0].root);
  expect([sets[0].has('AT'), sets[0].has('FR')]).toEqual([true, false]);
  expect(() => MerkleSet.from(['1', 2])).toThrow('entry 1: a set holds single values');
  expect(() => MerkleSet.from(Array(2 ** 20).fill(1))).toThrow('at most 1048575 values');
});
