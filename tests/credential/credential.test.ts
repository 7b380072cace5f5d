import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Field, Signature } from 'o1js';
import { MODULUS } from '../../src/core/field.js';
import { Credential, issuerMessage, signedFields } from '../../src/credential/credential.js';
import { addressOf, issuer, otherIssuer, otherOwner, owner } from '../support/people.js';

const withCode = (code: string) => expect.objectContaining({ code });
const options = {
  owner: addressOf(owner),
  type: 'Pass',
  validFrom: '2020-01-01',
  validUntil: '2040-01-01',
};
const claims = {
  age: 21,
  level: 3,
  name: 'Zoë',
  home: { city: 'Graz' },
  roles: ['a', 'b'],
  note: null,
};
const signed = Credential.create(claims, issuer, options);

describe("G1: the issuer's signature covers everything", () => {
  const { age: _age, ...withoutAge } = claims;
  test.each<[string, object]>([
    ['the type', { type: 'Passport' }],
    ['the id', { id: `${signed.id + 1n}` }],
    ['the issuer', { issuer: addressOf(otherIssuer) }],
    ['the owner', { owner: addressOf(otherOwner) }],
    ['validFrom', { validFrom: null }],
    ['validUntil, by a millisecond', { validUntil: '2040-01-02T00:00:00.000Z' }],
    ['the signature', { signature: Credential.create(claims, issuer, options).toJSON().signature }],
    ['a value', { claims: { ...claims, age: 22 } }],
    ['a number for text', { claims: { ...claims, age: '21' } }],
    ['a name', { claims: { ...withoutAge, years: 21 } }],
    ['two values swapped', { claims: { ...claims, age: 3, level: 21 } }],
    ['an attribute removed', { claims: withoutAge }],
    ['an attribute added', { claims: { ...claims, extra: {} } }],
    ['a nested value', { claims: { ...claims, home: { city: 'Linz' } } }],
    ["a list's order", { claims: { ...claims, roles: ['b', 'a'] } }],
    ['a list for an object', { claims: { ...claims, roles: { 0: 'a', 1: 'b' } } }],
    ['null for false', { claims: { ...claims, note: false } }],
  ])('changing %s fails', (_part, change) => {
    expect(() => Credential.recreate({ ...signed.toJSON(), ...change })).toThrow(
      withCode('SIGNATURE_INVALID'),
    );
  });

  test('a signature over the digest without the domain tag fails', () => {
    const message = issuerMessage(signedFields(signed));
    const over = (fields: Field[]) => ({
      ...signed.toJSON(),
      signature: Signature.create(issuer, fields).toBase58(),
    });
    expect(Credential.recreate(over(message)).id).toBe(signed.id);
    expect(() => Credential.recreate(over(message.slice(1)))).toThrow(
      withCode('SIGNATURE_INVALID'),
    );
  });

  test.each([
    ['an unsigned member', { admin: true }, 'FORMAT_INVALID'],
    ['an id plus the modulus', { id: `${signed.id + MODULUS}` }, 'FORMAT_INVALID'],
    ['a newer version', { version: 2 }, 'VERSION_UNSUPPORTED'],
    ['another format', { format: 'attesta-request' }, 'FORMAT_UNKNOWN'],
  ])('%s is refused', (_name, change, code) => {
    expect(() => Credential.recreate({ ...signed.toJSON(), ...change })).toThrow(withCode(code));
  });
});

describe('the envelope', () => {
  const did = `did:mina:${addressOf(owner)}`;
  const body = {
    '@context': ['https://www.w3.org/2018/credentials/v1'],
    type: ['VerifiableCredential', 'DegreeCredential'],
    issuanceDate: '2021-03-04T05:06:07Z',
    expirationDate: '2031-03-04T00:00:00Z',
    credentialSubject: { id: did, degree: { type: 'MSc' } },
  };

  test('a W3C body gives the owner, the type and the dates, and is signed whole', () => {
    expect(Credential.create(body, issuer).toJSON()).toMatchObject({
      owner: addressOf(owner),
      type: 'DegreeCredential',
      validFrom: '2021-03-04T05:06:07.000Z',
      validUntil: '2031-03-04T00:00:00.000Z',
      claims: body,
    });
  });

  test("options override a W3C body's type and dates", () => {
    expect(Credential.create(body, issuer, options).toJSON()).toMatchObject({
      type: 'Pass',
      validUntil: '2040-01-01T23:59:59.999Z',
    });
  });

  test.each([addressOf(owner), did, { id: did }])('the subject %p is the owner', (subject) => {
    expect(Credential.create({ subject }, issuer).toJSON().owner).toBe(addressOf(owner));
  });

  test.each<[string, object, object]>([
    ['OWNER_MISSING', { subject: 'Mathematics' }, {}],
    ['OWNER_MISMATCH', body, { owner: addressOf(otherOwner) }],
    ['ADDRESS_INVALID', {}, { owner: `${addressOf(owner).slice(0, -1)}1` }],
    ['DATE_INVALID', {}, { ...options, validUntil: '01/02/2030' }],
    ['DATE_INVALID', {}, { ...options, validUntil: '2019-12-31' }],
    ['DATE_INVALID', { ...body, expirationDate: 2031 }, {}],
    ['DATE_INVALID', { ...body, expirationDate: false, issuanceDate: null }, {}],
    ['DATE_INVALID', { ...body, issuanceDate: 2021 }, {}],
    ['TYPE_INVALID', {}, { ...options, type: '*' }],
  ])('%s (%#)', (code, given, settings) => {
    expect(() => Credential.create(given, issuer, settings)).toThrow(withCode(code));
  });

  test('the window includes both of its ends', () => {
    signed.assertValidAt('2020-01-01');
    signed.assertValidAt('2040-01-01T23:59:59.999Z');
    expect(() => signed.assertValidAt('2019-12-31T23:59:59.999Z')).toThrow(
      withCode('NOT_YET_VALID'),
    );
    expect(() => signed.assertValidAt('2040-01-02')).toThrow(withCode('EXPIRED'));
  });
});

describe('storing', () => {
  test('the frozen version 1 credential opens, and is written back the same', () => {
    const text = readFileSync('tests/fixtures/v1/credential.json', 'utf8');
    const credential = Credential.recreate(text);
    expect(credential.toJSON()).toEqual(JSON.parse(text));
    expect(credential.claims).toMatchObject({ big: 10n ** 30n, bytes: new Uint8Array([0, 255]) });
  });

  test.each([0, 1, 27, 28, 65_536])('text, bytes and lists of length %i survive', (length) => {
    const given = {
      text: 'x'.repeat(length),
      bytes: new Uint8Array(length).fill(7),
      list: Array(Math.min(length, 990)).fill(true),
      fields: { $fields: Array(Math.min(length, 2_048)).fill('5') },
    };
    const text = JSON.stringify(Credential.create(given, issuer, options));
    expect(JSON.stringify(Credential.recreate(text))).toBe(text);
  });

  test('whatever is signed survives serialising, shuffled keys and parsing', () => {
    const text = fc
      .string({ unit: 'grapheme', maxLength: 8 })
      .map((value) => value.normalize('NFC'));
    const key = fc.oneof(text, fc.constantFrom('a.b', 'a', '', '0', '\\', '__proto__', 'toJSON'));
    const scalar = fc.oneof(
      text,
      fc.constantFrom(null, true, false, addressOf(owner), MODULUS - 1n),
      fc.maxSafeInteger(),
      fc.integer().map((cents) => cents / 100),
      fc.bigInt({ min: 1n - 10n ** 48n, max: 10n ** 48n - 1n }),
      fc
        .bigInt({ min: -(10n ** 40n), max: 10n ** 40n })
        .map((units) => ({ $number: `${units}e-18` })),
      fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }),
      fc.uint8Array(),
    );
    const { record } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        scalar,
        fc.array(tie('value'), { maxLength: 4 }),
        tie('record'),
      ),
      record: fc.dictionary(key, tie('value'), { maxKeys: 5 }),
    }));
    const shuffle = (json: any, random: Iterator<number>): any => {
      if (Array.isArray(json)) return json.map((item) => shuffle(item, random));
      if (typeof json !== 'object' || json === null) return json;
      const ranked = Object.keys(json).map((name) => ({ name, rank: random.next().value }));
      ranked.sort((a, b) => a.rank - b.rank);
      return Object.fromEntries(ranked.map(({ name }) => [name, shuffle(json[name], random)]));
    };
    fc.assert(
      fc.property(record, fc.infiniteStream(fc.nat()), (given, random) => {
        const stored = JSON.parse(
          JSON.stringify(Credential.create(given as object, issuer, options)),
        );
        const opened = Credential.recreate(JSON.stringify(shuffle(stored, random)));
        expect(JSON.parse(JSON.stringify(opened))).toEqual(stored);
      }),
      { seed: 20, numRuns: 80 },
    );
  });
});
