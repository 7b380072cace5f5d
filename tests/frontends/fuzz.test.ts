import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { parseInputText, printSpec, readSpec } from '../../src/frontends/index.js';
import { AttestaError, Spec } from '../../src/index.js';
import { OPERATIONS } from '../../src/spec/operations/index.js';
import { NAMED_TYPES } from '../../src/spec/types/value-type.js';
import { arbitrarySpec, poolInputs } from '../support/arbitrary-spec.js';

const seed = Number(process.env.SEED ?? 3);
const example = (name: string) => readFileSync(`examples/specs/${name}`, 'utf8');
const specs = fc.sample(arbitrarySpec, { seed, numRuns: 20 });

const WORDS = [
  ...Object.keys(OPERATIONS).flatMap((op) => [op, `${op}(`]),
  ...NAMED_TYPES,
  ...'IF THEN ELSE ENDIF SET INPUT OUTPUT ASSERT AS WITH NOT AND OR credential credential.a input. valid'.split(
    ' ',
  ),
  ...'( ) [ ] { } , : ; . " \' \\ /* # - / == < eq gte __proto__ constructor $number $fields true null'.split(
    ' ',
  ),
  ...[
    '',
    ' ',
    '\n',
    '\ud800',
    '\u0000',
    '0',
    '-1.5',
    '1e999',
    '9'.repeat(80),
    '2024-02-30',
    '2024-02-29',
  ],
];
const word = fc.constantFrom(...WORDS);

/** A valid text with a few of its pieces replaced, dropped or added to. */
const mutatedText = (texts: string[]) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(fc.tuple(fc.nat(), fc.nat(2), word), { minLength: 1, maxLength: 3 }),
    )
    .map(([text, edits]) => {
      const pieces = text.split(/\b|(?=\W)/);
      for (const [at, count, piece] of edits)
        pieces.splice(at % (pieces.length || 1), count, piece);
      return pieces.join('');
    });

/** Valid JSON with one value replaced, by something foreign or by another part of itself. */
const mutatedJson = (texts: string[]) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.noBias(fc.nat()),
      fc.noBias(fc.nat()),
      fc.option(fc.oneof(word, fc.jsonValue({ maxDepth: 2 })), { freq: 3, nil: undefined }),
    )
    .map(([text, target, source, foreign]) => {
      const values: unknown[] = [];
      JSON.parse(text, (_key, value) => (values.push(value), value));
      let index = 0;
      const replacement = foreign === undefined ? values[source % values.length] : foreign;
      return JSON.stringify(
        JSON.parse(text, (_key, value) =>
          index++ === target % values.length ? replacement : value,
        ),
      );
    });

/** Every input ends in a value or an AttestaError, and both happen. */
function fuzz<T>(inputs: fc.Arbitrary<T>, numRuns: number, parse: (input: T) => unknown) {
  let accepted = 0;
  const crashes: unknown[] = [];
  for (const input of fc.sample(inputs, { seed, numRuns })) {
    try {
      parse(input);
      accepted++;
    } catch (error) {
      if (!(error instanceof AttestaError)) crashes.push([input, (error as Error).stack]);
    }
  }
  expect(crashes.slice(0, 3)).toEqual([]);
  expect(accepted).toBeGreaterThan(0);
  expect(accepted).toBeLessThan(numRuns);
}

/** Whatever is accepted can also be printed and read back. */
function reprint(spec: Spec) {
  const text = printSpec(spec);
  expect(() => expect(readSpec({ text }).spec.hash).toBe(spec.hash)).not.toThrow();
}

const withoutInputs = (spec: Spec) =>
  printSpec(spec)
    .replace(/^(?:INPUT|PRIVATE) .*\n/gm, '')
    .replace(/input\.(\w+[AB])\b/g, 'credential.$1');

test('the command language', () => {
  const texts = [
    ...Array(8).fill(example('ticket.spec')),
    example('graduate.spec'),
    printSpec(specs[0]),
    ...specs.map(withoutInputs),
  ];
  fuzz(mutatedText(texts), 4000, (text) => reprint(readSpec({ text }).spec));
});

test('rules', () => {
  const texts = [
    'age gte 18',
    '"a b".c oneOf x, "y", 2024-01-01',
    'a\\.b exists',
    'age(born)<1.5',
    "roles contains 'x'",
  ];
  fuzz(mutatedText(texts), 3000, (rule) =>
    reprint(readSpec({ rules: [rule], reveal: [rule] }).spec),
  );
});

test('JSON programs', () => {
  const fields = {
    a: { operation: 'literal', value: 1, type: 'field' },
    b: { operation: 'exists', input: 'credential.a' },
  };
  const texts = [
    example('adult.json'),
    JSON.stringify({
      output: { a: 'field', b: 'boolean' },
      logic: { operation: 'record', fields },
    }),
  ];
  fuzz(fc.oneof(mutatedJson(texts), mutatedText(texts)), 3000, (text) =>
    reprint(readSpec({ text }).spec),
  );
});

test('Spec.fromJSON', () => {
  const texts = specs.map((spec) => {
    const logic = JSON.stringify([spec.toJSON().assert, spec.toJSON().data]);
    const inputs = Object.entries(spec.inputs).filter(([name]) => logic.includes(`"${name}"`));
    return JSON.stringify({ ...spec.toJSON(), inputs: Object.fromEntries(inputs) });
  });
  fuzz(mutatedJson(texts), 2500, (text) => reprint(Spec.fromJSON(text)));
});

test('input values', () => {
  const types = fc.constantFrom(...Object.values(poolInputs).map(({ type }) => type));
  const texts = mutatedText([
    '18',
    '[1, 2]',
    '0x00ff00',
    '2024-01-01T00:00Z',
    '{"$fields": ["1", "2"]}',
  ]);
  fuzz(fc.tuple(types, texts), 3000, ([type, text]) => parseInputText(type, text));
});
