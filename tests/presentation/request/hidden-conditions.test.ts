// What a Spec or a composition must not leave unsaid.
import { expect, test } from '@jest/globals';
import { Field, UInt8, Bytes } from 'o1js';
import {
  Attestation,
  describeRequest,
  explain,
  MerkleSet,
  Operation,
  PresentationRequest,
  preview,
  Spec,
} from '../../../src/index.js';
import { assertComposable } from '../../../src/presentation/composition/composite-request.js';
import { at, issue, request, spec as passport, terms } from '../scenario.js';
import { audience, owner } from '../../support/people.js';

const { property, notInSet } = Operation;

test('text that is read as bytes is not absent from a block list that holds it', () => {
  const blocked = MerkleSet.from(['XX']);
  expect(() => {
    const spec = Spec({ id: Attestation.signature({ country: Bytes(2) }) }, ({ id }) => ({
      assert: notInSet(property(id, 'country'), Field(blocked.root)),
    }));
    const options = { credentials: [issue({ country: 'XX' })], sets: [blocked], at };
    preview(PresentationRequest.create({ spec, ...terms }), {
      ...options,
      owner: owner.toPublicKey(),
    });
  }).toThrow('cannot look for 2 bytes');
});

test("G7: a later part's scope is not dropped in silence", () => {
  const open = PresentationRequest.create({
    spec: passport,
    inputs: { min: 18 },
    ...terms,
    scope: undefined,
  });
  expect(() => assertComposable([open, request])).toThrow("the first part's scope, or none");
});

test('G10: a declared type that narrows an attribute is explained', () => {
  const [wide, narrow] = [Number, UInt8].map((debt) =>
    explain(
      PresentationRequest.create({
        spec: Spec({ id: Attestation.signature({ debt }) }, () => ({})),
        ...terms,
      }),
    ),
  );
  expect(wide).toContain('debt (a number)');
  expect(narrow).toContain('debt (a UInt8)');
});

test("G10: a proof's pinned public input is explained", () => {
  const program = { key: '7', publicInput: [424242] };
  const spec = Spec({ member: Attestation.proof({ level: Field }, program) }, () => ({}));
  expect(explain(PresentationRequest.create({ spec, audience }))).toContain('424242');
});

test.each([
  ['credentialSubject.id', true],
  ['credentialSubject', true],
  ['credentialSubject.degree', false],
])('G10: revealing %s is recognisable: %s', (path, recognisable) => {
  const id = Attestation.signature({ credentialSubject: { id: String, degree: String } });
  const spec = Spec({ id }, ({ id }) => ({ data: { shown: property(id, path) } }));
  const asked = PresentationRequest.create({ spec, ...terms, scope: undefined });
  expect(describeRequest(asked).recognisable).toBe(recognisable);
});

test("G6: the presentation's start does not depend on the statement", () => {
  const spec = Spec({}, () => ({
    assert: Operation.greaterThan(Operation.now, new Date(Date.now() - 1)),
  }));
  const asked = PresentationRequest.create({ spec, audience });
  expect(() => preview(asked, { owner: owner.toPublicKey() })).toThrow(
    'this condition does not hold',
  );
});
