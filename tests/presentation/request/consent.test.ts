// What the owner reads must be whole, and beyond a request's power to imitate.
import { expect, test } from '@jest/globals';
import { Field } from 'o1js';
import {
  Attestation,
  describeRequest,
  explain,
  Input,
  MerkleSet,
  Operation,
  PresentationRequest,
  Spec,
} from '../../../src/index.js';
import { describeAnswer } from '../../../src/presentation/request/explain.js';
import { revealedValues } from '../../../src/presentation/request/revealed.js';
import { disclosures } from '../../../src/wallet/disclosure.js';
import { addressOf, issuer, otherOwner, owner } from '../../support/people.js';
import { terms } from '../scenario.js';

const { property, equals, exists, greaterThan, inSet } = Operation;
const [me, other] = [owner, otherOwner].map(addressOf);
const ask = (spec, more = {}) =>
  PresentationRequest.create({ spec, ...terms, scope: undefined, ...more });
const id = Attestation.signature({ name: String, home: { city: String }, age: Number });

test('an attestation that is output whole is listed leaf by leaf, whatever its name', () => {
  const spec = Spec({ nothing: id }, ({ nothing }) => ({ data: nothing }));
  expect(describeRequest(ask(spec)).reveals.sort()).toEqual([
    'age: nothing.age',
    'home.city: nothing.home.city',
    'name: nothing.name',
  ]);
  const single = Spec({ nothing: Input.private(Number) }, ({ nothing }) => ({ data: nothing }));
  expect(describeRequest(ask(single)).reveals).toEqual(['the output: self-asserted nothing']);
});

test('revealed values cannot pose as other lines', () => {
  expect(revealedValues({ 'a: 1': ['x\ny', []], 'no\u3164more': 'a   b' })).toEqual([
    { path: '"a: 1".0', value: '"x\\ny"' },
    { path: '"a: 1".1', value: '[]' },
    { path: '"no\\u3164more"', value: '"a\\u0020\\u0020\\u0020b"' },
  ]);
  expect(revealedValues({})).toEqual([]);
});

test('a sender is public, and the address is then not called hidden', () => {
  const spec = Spec({ id }, () => ({}));
  const request = ask(spec, {
    audience: { network: 'devnet', app: addressOf(issuer), sender: me },
  });
  expect(describeRequest(request).hides).not.toContain('address');
  expect(describeRequest(request).warnings).toEqual([expect.stringContaining(`its sender, ${me}`)]);
  expect(describeAnswer(request, me, {}).warnings).toEqual([
    expect.stringContaining('You are the sender'),
  ]);
  expect(describeAnswer(request, other, {}).warnings).toEqual([]);
  expect(describeAnswer(ask(spec), me, { payee: `did:mina:${me}` }).recognisable).toBe(true);
  expect(describeRequest(ask(spec))).toMatchObject({
    warnings: [],
    hides: expect.stringContaining('your address'),
  });
});

test("a set on the subject's id is a test of the address", () => {
  const spec = Spec(
    { id: Attestation.signature({ credentialSubject: { id: String } }) },
    ({ id }) => ({
      assert: inSet(property(id, 'credentialSubject.id'), Field(MerkleSet.from([me]).root)),
    }),
  );
  const { warnings, hides } = describeRequest(ask(spec));
  expect(warnings).toEqual([expect.stringContaining('tests your address')]);
  expect(hides).not.toContain('address');
});

test('padding neither hides a threshold nor passes unmentioned', () => {
  const limits = Input.constant({ a: String, min: Number }, { a: 'x'.repeat(5_000), min: 65 });
  const spec = Spec({ id, limits }, ({ id, limits }) => ({
    assert: greaterThan(property(id, 'age'), property(limits, 'min')),
  }));
  expect(describeRequest(ask(spec)).proves[0]).toMatch(/^id\.age is \w+ than limits\.min \(65\)$/);
  const whole = Spec({ limits }, ({ limits }) => ({ assert: equals(limits, limits) }));
  expect(explain(ask(whole))).toMatch(/min: 65[^]*limits is too long to show whole/);
});

test('an attribute whose presence is proved is not hidden', () => {
  const spec = Spec({ id: Attestation.signature({ age: Number }) }, ({ id }) => ({
    assert: exists(id, 'visa'),
    data: { ill: exists(id, 'diagnosis') },
  }));
  const claims = { age: 1, visa: { kind: 'B' }, diagnosis: 'x', name: 'A' };
  expect(disclosures(spec, { id: { claims } as never }).map(({ use }) => use)).toEqual([
    'tested',
    'tested',
    'revealed',
    'hidden',
  ]);
});

test.each([
  ['IR ', 'a stray space'],
  ['I\u200bR', 'U+200B'],
  ['IR\u00a0', 'U+00A0'],
  ['', 'is empty'],
  ['IR, KP', 'reads as several'],
  ['“IR”', 'has quotes'],
  ...['31.01.2024', '2024/01/31', 'January 31, 2024', '31 Jan 2024'].map((day) => [
    day,
    'not an ISO date',
  ]),
  ['2023-02-29', 'not a real ISO date'],
  [me.slice(0, -1), 'not a valid Mina address'],
  [me.slice(1), 'not a valid Mina address'],
  [`did:mina:${me.toLowerCase()}`, 'not a valid Mina address'],
])('the set entry %j is kept, with a warning', (entry, warning) => {
  const set = MerkleSet.from(['SY', entry]);
  expect(set.warnings).toEqual([expect.stringContaining(warning)]);
  expect(set.has(entry)).toBe(true);
});

test('ordinary set entries get no warning', () => {
  const entries = [
    'Korea, North',
    'Côte d’Ivoire',
    'علی\u200cرضا',
    '2024-02-29',
    me,
    `did:mina:${me}`,
  ];
  expect(MerkleSet.from(entries).warnings).toEqual([]);
});
