import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { readSpec } from '../../src/frontends/index.js';
import {
  describeRequest,
  Input,
  Operation,
  PresentationRequest,
  preview,
  Spec,
} from '../../src/index.js';
import { addressOf, audience, owner } from '../support/people.js';
import { issue, outputsOf, requestFor, shapeOf } from './support.js';

const example = (name: string) => ({ text: readFileSync(`examples/specs/${name}`, 'utf8') });
const gate = (least: number) => `SET INPUT least ${least};
  IF credential.age >= input.least THEN SET OUTPUT valid true; ELSE SET OUTPUT valid false; ENDIF;`;

test('SET INPUT gives a default, which is no part of the hash', () => {
  expect(readSpec({ text: gate(18) }).inputs).toEqual({ least: 18 });
  expect(readSpec({ text: gate(18) }).spec.hash).toBe(readSpec({ text: gate(21) }).spec.hash);
  expect(outputsOf({ text: gate(21) }, { age: 18 }, { least: 18 })).toEqual({ valid: true });
});

test('an IF that decides `valid` reads as its condition', () => {
  const words = 'credential.age is at least least (18)';
  expect(describeRequest(requestFor({ text: gate(18) })).proves[0]).toBe(words);
  expect(() => outputsOf({ text: gate(18) }, { age: 17 })).toThrow(`does not hold: ${words}`);
  const spec = Spec({ n: Input.public(Number) }, ({ n }) => ({
    data: { valid: Operation.ifThenElse(Operation.lessThan(n, 1), true, false) },
  }));
  expect(
    describeRequest(PresentationRequest.create({ spec, inputs: { n: 0 }, audience })).proves,
  ).toEqual(['n (0) is less than 1']);
});

test('a byte-order mark, CRLF, comments and the case of keywords change nothing', () => {
  const text = `\uFEFF# gate\r\n/* a\r\nb */ ${gate(18)
    .replace(/\b[A-Z]+\b/g, (word) => word.toLowerCase())
    .replace('\n', ' // least\r\n')}`;
  expect(readSpec({ text }).spec.hash).toBe(readSpec({ text: gate(18) }).spec.hash);
});

test('nested IFs mean what they would if run in order', () => {
  const leaves = ['', 'SET OUTPUT x true;', 'SET OUTPUT x false;', 'SET OUTPUT x credential.c;'];
  const cases = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => ({
    a: !!(bits & 1),
    b: !!(bits & 2),
    c: !!(bits & 4),
  }));
  const credentials = cases.map((claims) => issue(claims));
  for (let choice = 4; choice < 64; choice++) {
    const [third, second, first] = [choice & 3, (choice >> 2) & 3, choice >> 4];
    const text = `SET OUTPUT x true;
      IF credential.a THEN IF credential.b THEN ${leaves[first]} ELSE ${leaves[second]} ENDIF ELSE ${leaves[third]} ENDIF`;
    const request = requestFor({ text });
    cases.forEach(({ a, b, c }, index) => {
      const x = [true, true, false, c][a ? (b ? first : second) : third];
      expect(
        preview(request, { owner: addressOf(owner), credentials: [credentials[index]] }),
      ).toEqual({ x });
    });
  }
});

test('an ASSERT holds only in its branch, and a path that does not set `valid` is not valid', () => {
  const text =
    'IF credential.age < 18 THEN ASSERT credential.consent; ENDIF; IF credential.age > 5 THEN SET OUTPUT valid true; ENDIF;';
  expect(outputsOf({ text }, { age: 18, consent: false })).toEqual({ valid: true });
  expect(() => outputsOf({ text }, { age: 17, consent: false })).toThrow('does not hold');
  expect(() => outputsOf({ text }, { age: 5, consent: true })).toThrow(
    'does not hold: credential.age is more than 5',
  );
});

test('operators bind as usual', () => {
  const text =
    'SET OUTPUT a credential.n -2 * 3 - -1; SET OUTPUT b NOT credential.n == 1 AND false OR true; SET OUTPUT c 8 / 2 / 2;';
  expect(outputsOf({ text }, { n: 10 })).toEqual({ a: 5, b: true, c: 2 });
});

test('types are inferred through chains, in any order', () => {
  const text = `SET INPUT cutoff "2000-01-01";
    ASSERT credential.a == credential.b AND credential.b == credential.c AND age(credential.c) > 1;
    ASSERT credential.d < input.cutoff AND credential.e == credential.f AND credential.g AS uint8 > 1;
    ASSERT ifThenElse(credential.h, credential.i, credential.j) == owner AND credential.k == hash(credential.l);`;
  expect(shapeOf({ text })).toEqual({
    a: 'date',
    b: 'date',
    c: 'date',
    d: 'date',
    e: 'any',
    f: 'any',
    g: 'uint8',
    h: 'boolean',
    i: 'publicKey',
    j: 'publicKey',
    k: 'field',
    l: 'any',
  });
});

test.each([
  ['', 'line 1, column 1: expected a statement, found the end'],
  ['SET INPUT a 1\nASSERT true;', 'line 2, column 1: expected ;, found "ASSERT"'],
  ['IF credential.a = 1 THEN', 'line 1, column 17: expected THEN, found "="'],
  [
    'IF credential.a THEN\r\n SET OUTPUT x 1;',
    'line 2, column 17: expected SET OUTPUT, ASSERT, IF, ELSE or ENDIF, found the end',
  ],
  [
    'SET INPUT min 1;\nASSERT credential.a > input.mni;',
    'line 2, column 23 (input): there is no input mni',
  ],
  [
    'ASSERT credential.a > 1;\n  ASSERT credential.a == "x";',
    'line 2, column 23 (equals): cannot compare a number with text',
  ],
  ['ASSERT  frob(1);', 'line 1, column 9: unknown operation frob'],
  ['ASSERT 1 + 1;', 'line 1, column 10: needs true or false, not a number'],
  ['ASSERT true;\nASSERT 1 + 1;', 'line 2, column 10: needs true or false, not a number'],
  ['ASSERT credential.a == "x;', 'line 1, column 24: this text has no closing quote'],
  ['ASSERT true; /* open', 'line 1, column 14: expected */'],
  ['ASSERT credential.born < 01/02/2024;', 'write a date as 2024-01-31'],
  ['ASSERT credential.born < 2024-1-2;', 'write a date as 2024-01-31'],
  ['ASSERT credential.zip == 01234;', 'a number has no leading zero'],
  ['ASSERT 1 < credential.a < 3;', 'join two comparisons with AND'],
  ['SET INPUT a 1; SET INPUT a 2;', 'the input a is set twice'],
  ['SET INPUT a AT;', 'expected a plain value; put text in quotes'],
  ['PRIVATE a: number; SET INPUT a 1;', 'a is not a public input'],
  ['INPUT a: uint8; SET INPUT a 256;', 'line 1, column 29: input.a must be a UInt8'],
  ['IF credential.a THEN SET OUTPUT x 1; ENDIF;', 'the output x is not set on every path'],
  ['IF credential.a THEN ENDIF;', 'this IF sets no output'],
  [
    `${gate(1)} IF credential.b THEN SET OUTPUT valid true; ELSE SET OUTPUT valid false; ENDIF;`,
    'discards the earlier value of valid',
  ],
  ['SET OUTPUT all credential;', 'name an attribute'],
  ['ATTESTATION a: passport;', 'line 1, column 1: unknown attestation kind passport'],
])('%j is refused', (text, message) => {
  expect(() => readSpec({ text })).toThrow(message);
});

test('the examples run', () => {
  const claims = { member: true, birthDate: '1950-01-01', country: 'AT' };
  expect(outputsOf(example('ticket.spec'), claims)).toEqual({ valid: true, fare: 'senior' });
  expect(outputsOf(example('adult.json'), claims, { minAge: 18 })).toEqual({ valid: true });
  const diploma = issue({ name: 'Zoë', degree: { type: 'BSc' } }, 'Diploma');
  const graduate = (name: string) =>
    preview(requestFor(example('graduate.spec')), {
      owner: addressOf(owner),
      credentials: [diploma, issue({ name }, 'Passport')],
    });
  expect(graduate('Zoë')).toEqual({ degree: 'BSc' });
  expect(() => graduate('Zoe')).toThrow('does not hold: diploma.name equals passport.name');
});
