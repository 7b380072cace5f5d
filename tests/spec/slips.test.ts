import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { Field } from 'o1js';
import { printSpec, readSpec } from '../../src/frontends/index.js';
import { Attestation, Input, Operation as O, Spec } from '../../src/index.js';
import { toValueType } from '../../src/spec/types/declare.js';
import { cast } from '../../src/spec/types/values.js';
import { specWarnings } from '../../src/spec/warnings.js';

const frozen = JSON.parse(readFileSync('api/release-1/specs.json', 'utf8'));
const read = (text: string) => readSpec({ text }).spec;
const build = (shape: object, logic: (x: any) => unknown) => () =>
  Spec({ id: Attestation.signature({ x: shape }) }, ({ id }) => logic(O.property(id, 'x')) as any);
const adult = (age: any) => O.greaterThanOrEqual(age, 18);

test.each<[string, () => unknown]>([
  ['unknown key asserts', build(Number, (x) => ({ asserts: adult(x) }))],
  ['unknown key date', build(Number, (x) => ({ assert: adult(x), date: x }))],
  ['bare condition', build(Number, adult)],
  ['bare condition', build(Number, (x) => [adult(x)])],
  ['no object', build(Number, () => undefined)],
  ['cannot be async', build(Number, async (x) => ({ assert: adult(x) }))],
  ['not undefined', build(Number, () => ({ assert: undefined }))],
  ['not undefined', build(Number, () => ({ assert: [undefined] }))],
  ["JavaScript's own operators", build(String, (x) => ({ assert: x !== 'banned' }))],
  ['empty shape', build([], (x) => ({ assert: O.equals(x, []) }))],
  ['empty shape', build({}, (x) => ({ data: x }))],
  ['empty shape', () => read('ATTESTATION id: signature {x: {}}; ASSERT id.x == [];')],
  ['empty shape', () => read('PRIVATE x: {}; ASSERT x == {};')],
  ['a longer list', build([String, Number], (x) => ({ assert: O.equals(x, ['a', 1]) }))],
  ['a longer list', () => read('ATTESTATION id: signature {x: {0: number}}; ASSERT id.x == [1];')],
  [
    'such as Field',
    () => Spec({ p: Attestation.proof({ risk: Number }, { key: 1n }) }, () => ({})),
  ],
  ['such as Field', () => Spec({ p: Input.proof({ key: 1n, publicInput: Number }) }, () => ({}))],
  ['name an attribute', () => read('ASSERT "credential.country" != "IR";')],
  ['no set holds', () => read('ASSERT notInSet(credential.x AS list, 1);')],
  ['lack a list', () => read('ASSERT NOT contains(credential.x, [1]);')],
  ["each value's type", () => read('ASSERT notInSet(hash(credential.x), 1);')],
  ["each value's type", () => read('ASSERT {a: credential.x} != {a: credential.y};')],
  ['as rules', () => readSpec({ reveal: ['name'], rule: ['age gte 18'] } as never)],
])('a slip is refused with its mend: %s', (mend, make) => {
  expect(make).toThrow(
    expect.objectContaining({ code: 'SPEC_INVALID', message: expect.stringContaining(mend) }),
  );
});

test.each([
  'ASSERT inSet(credential.x, 1) OR contains(credential.y, 1) OR credential.a == credential.b;',
  'ASSERT NOT notInSet(credential.x, 1) AND inSet(credential.y, 1) == true;',
  'IF contains(credential.x, 1) THEN SET OUTPUT valid true; ENDIF;',
  'ASSERT credential.x != null AND credential.y != [] AND notInSet(credential.z AS string, 1);',
  'PRIVATE s: signature; ASSERT verifySignature(credential.x, s, owner);',
  'ATTESTATION id: signature {x: {0: string, 1: number}}; ASSERT id.x.1 > 0;',
  'ASSERT age(credential.born) >= 18 AND NOT age(credential.born) < 21;',
])('a right Spec is left as it is, with no warning: %s', (text) => {
  expect(read(text).hash).toBe(read(`UNCORRECTED; ${text}`).hash);
  expect(specWarnings(read(text))).toEqual([]);
});

test.each([
  'SET OUTPUT blocked inSet(credential.x, 1);',
  'OUTPUT contains(credential.x, 1);',
  'IF credential.x == credential.y THEN ASSERT credential.a; ENDIF;',
  'PRIVATE s: signature; ASSERT verifySignature(1, s, owner); OUTPUT hash(s);',
])('a wrong source is corrected, and its stored form warns: %s', (text) => {
  const [sound, old] = [read(text), read(`UNCORRECTED; ${text}`)];
  expect(sound.hash).not.toBe(old.hash);
  expect(specWarnings(sound)).toEqual([]);
  expect(specWarnings(old)).toEqual([expect.stringContaining('again from its source')]);
  for (const spec of [sound, old]) expect(read(printSpec(spec)).hash).toBe(spec.hash);
});

test('the builder corrects a Spec as the command language does', () => {
  const inputs = { blocked: Input.public(Field), credential: Attestation.signature({ x: 'any' }) };
  const built = Spec(inputs, ({ blocked, credential }) => ({
    assert: O.notInSet(O.property(credential, 'x'), blocked),
  }));
  expect(built.hash).toBe(
    read('INPUT blocked: field; ASSERT notInSet(credential.x, blocked);').hash,
  );
});

test.each(['untypedNegatives', 'looseShapes'])("release 1's %s keeps its hash", (name) => {
  const spec = read(JSON.stringify(frozen[name].json));
  expect([spec, read(printSpec(spec))].map(({ hash }) => `${hash}`)).toEqual(
    Array(2).fill(frozen[name].hash),
  );
  expect(specWarnings(spec).length).toBeGreaterThan(1);
});

test('a rule added to a stored Spec is corrected, and the stored part is not', () => {
  const text = JSON.stringify(frozen.untypedNegatives.json);
  const printed = printSpec(readSpec({ text, rules: ['a ne 1'] }).spec);
  expect(printed).toContain('strictNotOneOf(credential.a, 1)');
  expect(printed).toContain('credential.a != credential.b');
});

test.each([
  'ASSERT credential.x < now;',
  'ASSERT age(credential.x) < 26;',
  'ASSERT between(age(credential.x), 18, 25);',
  'OUTPUT age(credential.x);',
])('backdating is warned of: %s', (text) => {
  expect(specWarnings(read(text))).toEqual([expect.stringContaining('backdate')]);
});

test.each(['boolean', 'signature', 'bytes(64)'])(
  'a block list for a %s must not be text',
  (type) => {
    expect(specWarnings(read(`ASSERT notInSet(credential.x AS ${type}, 1);`))).toEqual([
      expect.stringContaining('not from their text'),
    ]);
  },
);

test('a list of another length than [String] points to Array', () => {
  expect(() => cast(toValueType([String]), ['a', 'b'], ['roles'])).toThrow('declare it as Array');
});
