// G11 and G13: which negative tests are refused, which are warned of, and which are left alone.
import { expect, test } from '@jest/globals';
import { readSpec } from '../../src/frontends/index.js';
import { specWarnings } from '../../src/spec/warnings.js';
import { addressOf, issuer } from '../support/people.js';
import { nodesIn } from './harness.js';

const read = (condition: string, inputs = '') =>
  readSpec({ text: `${inputs} ASSERT ${condition.replace(/\bx\b/g, 'credential.x')};` }).spec;

test.each(['hash(1, hash(x AS any))', 'hash({inner: hash(hash(x AS any))})'])(
  'a block list of %s is refused',
  (value) => {
    expect(() => read(`notInSet(${value}, 1)`)).toThrow("state each value's type");
    expect(specWarnings(read(`inSet(${value}, 1)`))).toEqual([]);
  },
);

test.each([
  ['(x AS list) != [364]', '["364"] differs'],
  ['NOT ((x AS list) == [364])', '["364"] differs'],
  ['notOneOf(x AS list, [], [364])', '["364"] differs'],
  ['notInSet(hash(x AS list), 1)', '["364"] differs'],
  ['NOT exists(x.b)', 'x has another shape'],
  ['exists(x.0) == false', 'x has another shape'],
  ['NOT exists(x.b.c) AND x.d == 1', 'x.b has another shape'],
  ['NOT exists(x.b) AND contains(x, 1)', 'x has another shape'],
])('%s is warned of', (condition, warning) => {
  expect(specWarnings(read(condition))).toEqual([expect.stringContaining(warning)]);
});

test.each([
  '(x AS list) == [364]',
  '(x AS list) != []',
  'NOT contains(x, 364)',
  'exists(x.b)',
  'NOT exists(x)',
  'NOT exists(x.b) AND x.c == 1',
  'NOT exists(x.3) AND contains(x, 1)',
])('%s needs no warning', (condition) => {
  expect(specWarnings(read(condition))).toEqual([]);
});

test.each([
  ['PRIVATE', true],
  ['INPUT', false],
])('looking up a signature declared %s changes the Spec: %s', (role, isCorrected) => {
  const condition = `verifySignature(1, s, ${addressOf(issuer)}) AND notInSet(s, 1)`;
  const { assert } = read(condition, `${role} s: signature;`);
  expect(nodesIn(assert).some(({ op }) => op === 'canonical')).toBe(isCorrected);
});
