import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Provable } from 'o1js';
import { AttestaError } from '../../src/errors.js';
import { readSpec } from '../../src/frontends/index.js';
import { constrainPresentation } from '../../src/presentation/circuit/circuit.js';
import { Statement } from '../../src/presentation/circuit/statement.js';
import { definitionOf, OPERATIONS } from '../../src/spec/operations/index.js';
import { rowsToCheck } from '../../src/spec/rows.js';
import { witnessValue } from '../../src/spec/types/values.js';
import {
  arbitraryValueNode,
  arbitraryValues,
  poolInputs,
  sets,
} from '../support/arbitrary-spec.js';
import { nodesIn, Trial } from './harness.js';

const seed = Number(process.env.SEED ?? 1);
const CIRCUIT_REFUSAL =
  /out of range|division by zero|can be ordered|holds no text|another kind|more than 3 items/;
const times = fc.constantFrom('2025-02-28T23:59:59.999Z', '2024-02-29', '2025-03-01');

const trials = (depth: number, numRuns: number) =>
  fc
    .sample(fc.tuple(arbitraryValueNode(depth), arbitraryValues, times), { seed, numRuns })
    .map(([node, values, at]) => ({
      trial: new Trial(poolInputs, node, { values, sets, at }),
      node,
      values,
    }));

test('plain evaluation and the circuit agree, on values and on failures', async () => {
  const [seen, disagreements] = [new Set<string>(), [] as unknown[]];
  let failures = 0;
  for (const { trial, node, values } of [...trials(1, 500), ...trials(3, 60)]) {
    let plain = 'undefined';
    try {
      plain = trial.expected().join();
      nodesIn(trial.node).forEach(({ op }) => seen.add(op));
    } catch (error) {
      if (!(error instanceof AttestaError) || error.code !== 'STATEMENT_UNDEFINED') throw error;
      failures++;
    }
    const circuit = await trial
      .run()
      .then(String, ({ message }: Error) =>
        CIRCUIT_REFUSAL.test(message) ? 'undefined' : message,
      );
    if (plain !== circuit) {
      const used = nodesIn(trial.node)
        .filter(({ op }) => op === 'input')
        .map(({ param }) => String(values[param as string]));
      disagreements.push({ node: JSON.stringify(node), used, plain, circuit });
    }
  }
  expect(disagreements).toEqual([]);
  expect(failures).toBeGreaterThan(10);
  // verifyProof needs a proof input; operations.test.ts covers it.
  expect(Object.keys(OPERATIONS).filter((op) => !seen.has(op))).toEqual(['verifyProof']);
});

test('row estimates are upper bounds, and at most a few times too high', async () => {
  const tooLow: string[] = [];
  const closest = new Map<string, number>();
  const sample = trials(1, 1500);
  // Literals fold away, so each operation is also measured with as few of them as the sample has.
  const literals = ({ node }: (typeof sample)[0]) =>
    (node.args ?? []).filter(({ op }) => op === 'literal').length;
  const unfolded = Object.keys(OPERATIONS).flatMap((op) =>
    sample
      .filter(({ node }) => node.op === op)
      .sort((a, b) => literals(a) - literals(b))
      .slice(0, 3),
  );
  for (const { trial, node } of [...sample.slice(0, 150), ...unfolded]) {
    // Constants that have no result fail while the circuit is laid out.
    const rows = await trial
      .rows()
      .catch((error: Error) => expect(error.message).toMatch(CIRCUIT_REFUSAL));
    if (!rows) continue;
    if (rows.real > rows.estimate)
      tooLow.push(`${rows.real} > ${rows.estimate}: ${JSON.stringify(node)}`);
    const slack = rows.estimate / (rows.real + 4);
    closest.set(node.op, Math.min(slack, closest.get(node.op) ?? Infinity));
  }
  expect(tooLow).toEqual([]);
  expect([...closest].filter(([, slack]) => slack > 3)).toEqual([]);
});

test('the estimate for checking an input is an upper bound', async () => {
  for (const { type } of Object.values(poolInputs)) {
    const { rows } = await Provable.constraintSystem(() => witnessValue(type, () => null));
    expect({ type, fits: rows <= rowsToCheck(type) }).toEqual({ type, fits: true });
  }
});

test.each([
  'ASSERT credential.age >= 18;',
  'ASSERT credential.a AS field < credential.b AND credential.c AS int64 > 0; SET OUTPUT d credential.d;',
  'ASSERT contains(credential.a, credential.b AS bytes(500)); SET OUTPUT c credential.c AS bytes(27);',
  'INPUT a: fields(300); ASSERT inSet(a, 1) AND credential.a == a; SET OUTPUT valid credential.b;',
])('a whole presentation stays within its estimate: %s', async (text) => {
  const { spec } = readSpec({ text });
  const unknown = () => undefined as never;
  const { rows } = await Provable.constraintSystem(() =>
    constrainPresentation(spec, Provable.witness(Statement, unknown), unknown),
  );
  expect(rows).toBeLessThanOrEqual(spec.rows);
  expect(rows).toBeGreaterThan(spec.rows / 3);
});

test('what an operation says it gives is what its type rule finds', () => {
  for (const node of trials(2, 200).flatMap(({ trial }) => nodesIn(trial.node))) {
    const { gives } = definitionOf(node.op);
    if (gives !== undefined && gives !== 'alike') expect(node.type).toBe(gives);
  }
});
