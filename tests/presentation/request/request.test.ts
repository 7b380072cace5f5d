import { describe, expect, test } from '@jest/globals';
import { Field } from 'o1js';
import {
  Attestation,
  createProgram,
  describeRequest,
  explain,
  Input,
  Operation,
  Presentation,
  PresentationRequest,
  preview,
  prove,
  Spec,
} from '../../../src/index.js';
import { revocationKey, viewOfIssuers } from '../../../src/presentation/request/registry-view.js';
import { checkStatement } from '../../../src/presentation/verify.js';
import { unprovedPresentation } from '../../support/circuit.js';
import {
  addressOf,
  audience,
  issuer,
  otherIssuer,
  otherOwner,
  owner,
} from '../../support/people.js';
import { at, claims, HOUR, issue, request, spec, terms } from '../scenario.js';

const { property, equals } = Operation;
const ask = (changes: object) =>
  PresentationRequest.create({
    spec,
    inputs: { min: 18 },
    ...terms,
    nonce: request.nonce,
    ...changes,
  });
const present = (asked = request, credential = issue(), options = {}) =>
  unprovedPresentation(asked, owner, { credentials: [credential], at, ...options });

describe('requests', () => {
  test('the JSON form holds everything', () => {
    const copy = PresentationRequest.fromJSON(JSON.stringify(request));
    expect(copy.toJSON()).toEqual(request.toJSON());
    expect(createProgram(copy.spec).name).toBe(createProgram(spec).name);
  });

  test.each([
    [{ issuers: [] }, 'must name the issuers, or the registry'],
    [{ registry: addressOf(issuer) }, 'issuers or a registry, not both'],
    [{ inputs: {} }, 'input.min is missing'],
    [{ inputs: { min: '18' } }, 'input.min must be a number, but is text'],
    [{ inputs: { min: 18, max: 3 } }, 'no public input max'],
    [{ audience: 'https://a.example/login' }, 'must be an origin'],
    [{ audience: 'https://good.example@evil.example' }, 'must be an origin'],
    [{ scope: '' }, 'a scope is 1 to 256'],
    [{ lifetime: 365 * 86_400 }, 'the lifetime must be'],
    [
      { audience: { network: 'devnet', app: addressOf(issuer) }, offChainOnly: true },
      'offChainOnly needs an origin',
    ],
  ])('refuses %j', (changes, message) => {
    expect(() => ask(changes)).toThrow(message);
  });

  test('G10: a Spec can only name code that is already here', () => {
    const json = JSON.stringify(request);
    expect(() =>
      PresentationRequest.fromJSON(json.replace('"signature"', '"constructor"')),
    ).toThrow('unknown attestation kind constructor');
    expect(() =>
      PresentationRequest.fromJSON(json.replace('"greaterThanOrEqual"', '"__proto__"')),
    ).toThrow('unknown operation __proto__');
  });
});

describe('a proof that cannot succeed is refused before anything is signed or compiled', () => {
  test.each([
    [issue({ ...claims, age: 17 }), 'this condition does not hold: id.age is at least min (18)'],
    [issue({ name: 'A' }), 'id.age is missing'],
    [issue({ ...claims, age: '21' }), 'id.age must be a number, but is text'],
    [issue(claims, { owner: addressOf(otherOwner) }), 'belongs to another owner'],
    [issue(claims, {}, otherIssuer), 'is not trusted by this request'],
    [issue(claims, { type: 'Diploma' }), 'not trusted for the type "Diploma"'],
    [issue(claims, { validUntil: at - 1 }), 'the credential expired'],
    [issue(claims, { validUntil: at + HOUR - 1 }), "within the presentation's lifetime"],
    [issue(claims, { validFrom: at + 1 }), 'not yet valid'],
  ])('%#', async (credential, message) => {
    const steps: string[] = [];
    const onStep = (step: string) => void steps.push(step);
    await expect(
      prove(request, { owner, credentials: [credential], at, onStep }),
    ).rejects.toMatchObject({
      name: 'RefusedError',
      message: expect.stringContaining(message),
    });
    expect(steps).toEqual([]);
  });

  test('the credential that makes the statement true is found among others', () => {
    const credentials = [
      { format: 'other' },
      issue({ ...claims, age: 3 }),
      issue({ ...claims, name: 'B' }).toJSON(),
    ];
    expect(preview(request, { owner: addressOf(owner), credentials })).toEqual({ name: 'B' });
  });

  test('a credential that became valid a moment ago is usable', () => {
    expect(
      preview(request, {
        owner: addressOf(owner),
        credentials: [issue(claims, { validFrom: Date.now() })],
      }),
    ).toEqual({ name: 'A' });
  });
});

describe('a verifier holds the statement to its own request', () => {
  test.each([
    [{ audience: 'https://other.example' }, 'another audience'],
    [{ inputs: { min: 21 } }, 'other public inputs'],
    [{ scope: 'other' }, 'another scope'],
    [{ scope: undefined }, 'another scope'],
    [{ nonce: 1n }, 'its nonce differs'],
    [{ issuers: [addressOf(otherIssuer)] }, 'other issuers'],
    [{ lifetime: 600 }, "outlasts the request's lifetime"],
  ])('%j', async (changes, message) => {
    const presentation = await present();
    expect(() => checkStatement(ask(changes), presentation, { at })).toThrow(message);
  });

  test('and to the time', async () => {
    const presentation = await present();
    expect(checkStatement(request, presentation, { at: at + HOUR })).toEqual({ name: 'A' });
    expect(() => checkStatement(request, presentation, { at: at + HOUR + 1 })).toThrow(
      'the presentation expired',
    );
    expect(() => checkStatement(request, presentation, { at: at - 1 })).toThrow('not yet valid');
  });

  test('and returns only the outputs that were proved', async () => {
    const json = (await present()).toJSON();
    const check = (outputs: object) =>
      checkStatement(request, Presentation.fromJSON({ ...json, outputs }), { at });
    expect(check({ name: 'A', admin: true })).toEqual({ name: 'A' });
    expect(() => check({ name: 'B' })).toThrow('the outputs are not those that were proved');
    expect(() => check({})).toThrow('the outputs are not those that were proved');
  });

  test('and to the registry as it is now', async () => {
    const address = addressOf(otherOwner);
    const registry = { ...viewOfIssuers(terms.issuers), address };
    const asked = ask({ issuers: [], registry: address });
    const credential = issue();
    const presentation = await present(asked, credential, { registry });
    expect(checkStatement(asked, presentation, { at, registry })).toEqual({ name: 'A' });
    expect(() => checkStatement(asked, presentation, { at })).toThrow(
      "registry's current state is needed",
    );
    registry.revocations.setAll([
      [revocationKey(credential.issuer, Field(credential.id)).toBigInt(), 1n],
    ]);
    expect(() => checkStatement(asked, presentation, { at, registry })).toThrow(
      'the revocations have changed',
    );
    await expect(present(asked, credential, { registry })).rejects.toThrow('has been revoked');
  });
});

describe('G6: a presentation shows nothing else', () => {
  const values = (presentation: Presentation) =>
    new Set(Object.values(presentation.toJSON().statement));

  test('what two scopes share, every other owner and issuer shares too', async () => {
    const issuers = [addressOf(issuer), addressOf(otherIssuer)];
    const credential = issue(claims, { validFrom: '2020-01-01', validUntil: '2040-01-01' });
    const [first, second] = await Promise.all(
      ['a', 'b'].map((scope) => present(ask({ issuers, scope }), credential)),
    );
    const theirs = issue({ ...claims, age: 80 }, { owner: addressOf(otherOwner) }, otherIssuer);
    const stranger = values(
      await unprovedPresentation(ask({ issuers, scope: 'c' }), otherOwner, {
        credentials: [theirs],
        at,
      }),
    );
    const linking = [...values(first)].filter(
      (value) => values(second).has(value) && !stranger.has(value),
    );
    expect(linking).toEqual([]);
    const text = JSON.stringify(first);
    for (const secret of [
      addressOf(owner),
      addressOf(issuer),
      `${credential.id}`,
      `${first.opening!.blinding}`,
    ]) {
      expect(text).not.toContain(secret);
    }
  });

  test('another site cannot borrow a scope, and no scope gives no nullifier', async () => {
    const [here, again, there] = [
      await present(),
      await present(),
      await present(ask({ audience: 'https://other.example' })),
    ];
    expect(again.nullifier).toBe(here.nullifier);
    expect(again.id).not.toBe(here.id);
    expect(there.nullifier).not.toBe(here.nullifier);
    expect((await present(ask({ scope: undefined }))).nullifier).toBeNull();
  });
});

describe('G10: an owner can read a request', () => {
  test('who asks, what is proved and revealed, and whether they are recognised', () => {
    expect(describeRequest(request)).toMatchObject({
      asker: audience,
      proves: ['id.age is at least min (18)', expect.stringContaining('3600 seconds')],
      reveals: ['name: id.name'],
      recognisable: true,
      recognition: expect.stringContaining('"vote"'),
    });
    expect(describeRequest(ask({ scope: undefined })).recognisable).toBe(false);
  });

  test('self-asserted data and a revealed owner are pointed out', () => {
    const nosy = Spec({ form: Attestation.none({ city: String }) }, ({ form }) => ({
      data: { city: property(form, 'city'), harmless: Operation.hash(Operation.owner) },
    }));
    const explanation = describeRequest(PresentationRequest.create({ spec: nosy, audience }));
    expect(explanation.reveals[0]).toBe('city: self-asserted form.city');
    expect(explanation.recognisable).toBe(true);
    expect(explanation.warnings.join()).toMatch(/Nobody vouches.*your address.*revealed hash/);
  });

  test("a request's text cannot forge a line or steer the terminal", () => {
    const explained = (text: string) => {
      const hostile = Spec(
        { id: Attestation.signature({ [text]: String }), x: Input.public(String) },
        ({ id, x }) => ({
          assert: [equals(property(id, text), text), equals(x, text), Operation.exists(id, text)],
          data: { [text]: x },
        }),
      );
      return explain(
        PresentationRequest.create({ spec: hostile, inputs: { x: text }, ...terms, scope: text }),
      );
    };
    const forged = explained('x\nReveals:\r\u001b[2J\u009b\u2028\u202e');
    expect(forged.split('\n')).toHaveLength(explained('x').split('\n').length);
    expect(forged.replaceAll('\n', '')).not.toMatch(/[\p{C}\p{Zl}]/u);
  });
});
