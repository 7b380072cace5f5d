import { describe, expect, test } from '@jest/globals';
import { credentialProgram, printSpec, readSpec } from '../../src/frontends/index.js';
import {
  Attestation,
  explain,
  Input,
  Operation,
  PresentationRequest,
  Spec,
  type Expression,
} from '../../src/index.js';
import { audience } from '../support/people.js';
import { Trial } from './harness.js';

const inputs = { n: { role: 'public', type: 'number' }, s: { role: 'private', type: 'string' } };
const [n, s] = ['n', 's'].map((param) => ({ op: 'input', param }));
const node = (op: string, ...args: unknown[]) => ({ op, args });
const read = (parts: object) =>
  Spec.fromJSON({
    format: 'attesta-spec',
    version: 1,
    inputs,
    assert: node('equals', n, n),
    data: n,
    ...parts,
  });
const declare = (type: unknown) => ({ inputs: { ...inputs, x: { role: 'private', type } } });
const nested = (levels: number, inner: unknown, wrap: (inner: unknown) => unknown) =>
  Array.from({ length: levels }).reduce(wrap, inner);

test.each([
  [
    { assert: node('and', node('equals', n, n), node('xor', n)) },
    'assert.1 (xor): unknown operation xor',
  ],
  [
    { assert: node('not', node('equals', s, n)) },
    'assert.0 (equals): cannot compare text with a number',
  ],
  [
    { data: node('add', n, { op: 'input', param: 'm' }) },
    'data.1 (input): there is no input m (inputs: n, s)',
  ],
  [{ assert: node('lessThan', s, s) }, 'assert (lessThan): cannot order text'],
  [{ assert: node('not') }, 'assert (not): takes 1 arguments, not 0'],
  [{ assert: n }, 'assert: needs true or false, not a number'],
  [{ assert: node('constructor') }, 'unknown operation constructor'],
  [{ data: node('issuer', n) }, 'data (issuer): needs an attestation input'],
  [{ data: { ...node('record', n), param: ['valid'] } }, 'the output valid: needs true or false'],
  [{ data: { ...node('record', s), param: ['$number'] } }, 'cannot be named $number'],
  [declare('integer'), 'input x: unknown type integer'],
  [{ version: 2 }, 'upgrade attesta'],
])('a wrong Spec is refused by name (%#)', (parts, message) => {
  expect(() => read(parts)).toThrow(message);
});

describe('a Spec of 1,000 nodes is accepted', () => {
  const build = (logic: (n: Expression<'number'>) => Expression<'boolean'>) =>
    Spec({ n: Input.public(Number) }, ({ n }) => ({ assert: logic(n) }));
  const comparisons = (n: Expression<'number'>, length: number) =>
    Array.from({ length }, (_, at) => Operation.greaterThan(n, -at));

  test.each([
    ['side by side', () => build((n) => Operation.and(...comparisons(n, 333)))],
    [
      'as a chain of comparisons',
      () => build((n) => comparisons(n, 251).reduce((a, b) => Operation.or(b, a))),
    ],
    [
      '1,000 levels deep',
      () =>
        build(
          (n) =>
            nested(998, Operation.equals(n, 1), (inner) => Operation.not(inner as never)) as never,
        ),
    ],
    [
      'as one long sum',
      () =>
        build((n) =>
          Operation.equals(
            nested(499, n, (sum) => Operation.add(n, sum as never)) as typeof n,
            500,
          ),
        ),
    ],
  ])('%s', async (_name, make) => {
    const spec = make();
    const request = PresentationRequest.create({ spec, inputs: { n: 1 }, audience });
    expect(PresentationRequest.fromJSON(JSON.stringify(request)).spec.hash).toBe(spec.hash);
    expect(readSpec({ text: JSON.stringify(spec) }).spec.hash).toBe(spec.hash);
    expect(readSpec({ text: printSpec(spec) }).spec.hash).toBe(spec.hash);
    expect(explain(request)).toContain('n (1)');
    const trial = new Trial(spec.inputs, spec.toJSON().assert, { values: { n: 1 } });
    expect(trial.value()).toBe(true);
    expect(await trial.run()).toEqual([1n]);
  });

  test('as a JSON program', () => {
    const test = { operation: 'equals', firstInput: 'credential.age', secondInput: 1 };
    const logic = nested(996, test, (inner) => ({ operation: 'and', inputs: [inner] }));
    expect(
      readSpec({ text: JSON.stringify({ logic, output: { valid: 'boolean' } }) }).spec.conditions,
    ).toHaveLength(1);
  });
});

test('a long constant that is used many times does not swell the explanation', () => {
  const spec = Spec({ text: Input.constant(String, 'x'.repeat(60_000)) }, ({ text }) => ({
    assert: Array.from({ length: 999 }, () => Operation.equals(text, 'y')),
  }));
  const explanation = explain(PresentationRequest.create({ spec, audience }));
  expect(explanation).toContain('x… and 59002 more characters)');
  expect(explanation.length).toBeLessThan(2_000_000);
});

describe('past a limit', () => {
  const commands = (text: string) => () => readSpec({ text });
  const repeat = (length: number, each: (at: number) => string) =>
    Array.from({ length }, (_, at) => each(at)).join('\n');
  const doubled = (inner: unknown) => node('and', inner, inner);
  const attributes = Object.fromEntries(Array.from({ length: 400 }, (_, at) => [`a${at}`, Number]));
  const cycle: { operation: string; input?: unknown } = { operation: 'not' };
  cycle.input = cycle;

  test.each([
    [
      'levels',
      () => read({ assert: nested(1001, node('equals', n, n), (inner) => node('not', inner)) }),
    ],
    ['nodes', () => read({ assert: nested(60, node('equals', n, n), doubled) })],
    ['rows', () => read({ data: nested(200, n, (inner) => node('mul', inner, n)) })],
    ['rows', () => Spec({ id: Attestation.signature(attributes) }, () => ({}))],
    [
      'nodes',
      () =>
        Spec({ b: Input.public(Boolean) }, ({ b }) => ({
          assert: nested(60, b, (x) => Operation.and(x as never, x as never)) as typeof b,
        })),
    ],
    ['members', () => read(declare(nested(5, 'number', (array) => ({ array, length: 1000 }))))],
    ['levels', () => read(declare(nested(40, 'number', (array) => ({ array, length: 1 }))))],
    ['inputs', commands(repeat(300, (at) => `INPUT a${at}: boolean;`))],
    ['levels', commands(`ASSERT ${'('.repeat(50_000)}`)],
    ['levels', commands(`ASSERT ${'['.repeat(50_000)}`)],
    ['levels', commands(`ASSERT ${'{a:'.repeat(50_000)}`)],
    ['levels', commands(`ASSERT ${'hash('.repeat(50_000)}`)],
    ['levels', commands(`ASSERT ${'NOT '.repeat(50_000)}`)],
    ['levels', commands(`ASSERT 1${' + 1'.repeat(50_000)}`)],
    ['levels', commands(`ASSERT credential${'.a'.repeat(50_000)}`)],
    ['levels', commands(`INPUT a: ${'{a:'.repeat(50_000)}`)],
    ['levels of IF', commands('IF true THEN '.repeat(50_000))],
    [
      'nodes',
      commands(
        `SET OUTPUT x 0; ${repeat(60, () => 'IF credential.a THEN IF credential.b THEN SET OUTPUT x 1; ENDIF ENDIF')}`,
      ),
    ],
    [
      'nodes',
      commands(
        `${'IF credential.a THEN '.repeat(90)} ${repeat(900, (at) => `SET OUTPUT o${at} 1;`)} ${'ENDIF '.repeat(90)}`,
      ),
    ],
    ['2 MiB', commands(`#${' '.repeat(3_000_000)}`)],
    ['levels', commands(`{"logic": ${'['.repeat(100_000)}`)],
    ['levels', () => credentialProgram.create({ logic: cycle })],
    [
      'nodes',
      () =>
        credentialProgram.create({
          logic: nested(60, true, (x) => ({ operation: 'and', inputs: [x, x] })) as object,
        }),
    ],
    ['in a rule', () => readSpec({ rules: [`name eq ${'x'.repeat(200_000)}`] })],
  ])('the error says which: %s (%#)', (limit, attempt) => {
    expect(attempt).toThrow(
      expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(limit) }),
    );
  });
});
