import { describe, expect, test } from '@jest/globals';
import { DynamicRecord } from 'mina-attestations';
import { Bool, Bytes, Field, Int64, PrivateKey, PublicKey, UInt8, UInt32, UInt64 } from 'o1js';
import { hashText } from '../../../src/core/hash.js';
import { ForeignAttestation, ForeignType, requestFormat } from '../../../src/formats/index.js';
import { readMinaCredential } from '../../../src/formats/mina-attestations/credential.js';
import { explain, preview } from '../../../src/index.js';
import {
  accept,
  at,
  failing,
  revealed,
  revealing,
  rowsOf,
  runTampered,
} from '../../support/foreign-checks.js';
import { signWithMinaAttestations as sign } from '../../support/foreign.js';
import { addressOf, issuer, otherIssuer, otherOwner, owner } from '../../support/people.js';
import { describeVectors, readVector } from '../../support/vectors.js';

const requestFor = (shape: any, options = {}, issuers?: any[]) =>
  revealing(
    ForeignAttestation.minaAttestations(shape, { accept, maxEntries: 4, ...options }),
    issuers,
  );
const previewOf = (request: any, credential: unknown) => () =>
  preview(request, { owner: addressOf(owner), credentials: [credential], at });
const record = (data: any) => DynamicRecord({}, { maxEntries: 4 }).from(data);
const entry = (key: string, leaf: bigint) => ({ key, keyHash: hashText(key), value: { leaf } });
const person = sign();
const badSignature = /the issuer's signature is invalid/;
const everyType = {
  n: Number,
  small: UInt8,
  big: Field,
  debt: Int64,
  credit: Int64,
  yes: Boolean,
  key: PublicKey,
  long: Bytes(40),
  home: { city: String, at: { floor: UInt32 } },
};

describeVectors('mina-attestations vectors in a circuit', () => {
  const [signer, holder] = [1001n, 2002n].map((key) => PrivateKey.fromBigInt(key));
  const mixed = () => readVector('mina-attestations/mixed.json');

  test('a sample gives every attribute its type', async () => {
    const format = requestFormat('mina-attestations', mixed());
    const record: any = ['nationality', 'member', 'id', 'tag'].map((key) => [key, 'any']);
    const id = format.attestation({ record: [...record, ['balance', 'number']] });
    expect(await revealed(revealing(id, [addressOf(signer)]), mixed(), holder)).toEqual({
      nationality: 'Österreich',
      member: true,
      id: 77n,
      tag: Uint8Array.of(97, 98, 99),
      balance: -5n,
    });
  });
});

describe('an honest owner', () => {
  test('proves every readable type, in full and nested records', async () => {
    const long = Uint8Array.from({ length: 40 }, (_, at) => 255 - at);
    const credential = sign({
      n: UInt64.MAXINT(),
      small: UInt8.from(255),
      big: Field(-1),
      debt: Int64.from(-5),
      credit: Int64.from(0),
      yes: Bool(true),
      key: issuer.toPublicKey(),
      long: Bytes.from(long),
      home: record({ city: 'Wien', at: record({ floor: UInt32.from(2) }) }),
      unread: [Field(1)],
    });
    expect(await revealed(requestFor(everyType, { maxEntries: 10 }), credential)).toEqual({
      n: 2n ** 64n - 1n,
      small: 255,
      big: Field.ORDER - 1n,
      debt: -5n,
      credit: 0n,
      yes: true,
      key: addressOf(issuer),
      long,
      home: { city: 'Wien', at: { floor: 2 } },
    });
  });

  test('reveals text and numbers of undeclared type, and a boolean as its number', async () => {
    const credential = sign({ a: 'Ada', b: UInt32.from(36), c: Bool(true) });
    const request = requestFor({ a: 'any', b: 'any', c: 'any' });
    expect(await revealed(request, credential)).toEqual({ a: 'Ada', b: 36, c: 1 });
  });

  test.each<[unknown, unknown, RegExp]>([
    [Number, Int64.from(-5), /is an Int64, which the request must declare/],
    [Number, Field(2n ** 64n), /is a Field/],
    [Int64, UInt64.from(5), /is a UInt64/],
    [UInt8, UInt64.from(256), /must be a UInt8/],
    ['any', '1990-01-01', /is text, which the request must declare/],
    [String, 'O\u0308sterreich', /not in Unicode NFC/],
    [{ city: String }, 'Wien', /is not a record/],
  ])('is told when a value does not fit (%#)', (type, a, message) => {
    expect(previewOf(requestFor({ a: type }), sign({ a }))).toThrow(
      failing('CREDENTIAL_UNFIT', message),
    );
  });

  test('is told of a missing attribute, and of too many', () => {
    expect(previewOf(requestFor({ city: String }), person)).toThrow(/city is not in/);
    expect(previewOf(requestFor({ age: Number }, { maxEntries: 1 }), person)).toThrow(
      /has 2 attributes, and the request allows 1 to 1/,
    );
  });

  test("needs a grant for the format, which one for the issuer's own types is not", async () => {
    const granting = (type: string) =>
      requestFor({ age: Number }, {}, [{ key: addressOf(issuer), types: [type] }]);
    expect(await revealed(granting(ForeignType.minaAttestations), person)).toEqual({ age: 36 });
    for (const type of ['Credential', ForeignType.zcred]) {
      expect(previewOf(granting(type), person)).toThrow(failing('ISSUER_UNTRUSTED'));
    }
  });
});

describe('a dishonest owner', () => {
  const request = requestFor({ age: Number });
  const withEntries = (change: (entries: any[]) => any) =>
    runTampered(request, person, ({ witness }) => {
      witness.data.entries = change(witness.data.entries);
    });
  const holding = (shape: any, honest: object, actual: object, claims = {}, options = {}) =>
    runTampered(requestFor(shape, options), sign(honest), (attested) => {
      attested.witness = readMinaCredential(sign(actual));
      Object.assign(attested.claims, claims);
    });

  test.each<[string, (entries: any[]) => any, RegExp]>([
    ['change a value', ([name]) => [name, entry('age', 99n)], badSignature],
    ['skip an entry', ([, age]) => [age], badSignature],
    ['repeat an entry', ([name, age]) => [name, age, age], badSignature],
    ['reorder entries', ([name, age]) => [age, name], badSignature],
    ['pad with zeros', (all) => [...all, { keyHash: 0n, value: { leaf: 0n } }], badSignature],
    ['count no entries', (all) => ({ ...all, length: 0 }), /no entries/],
    ['count past the slots', (all) => ({ ...all, length: 5 }), /more than maxEntries/],
  ])('cannot %s', (_name, change, message) => expect(withEntries(change)).rejects.toThrow(message));

  test('cannot read an entry from beyond the signed ones', async () => {
    const smuggling = runTampered(request, person, (attested) => {
      attested.witness = readMinaCredential(sign({ name: 'Ada' }));
      const { data } = attested.witness;
      data.entries = { 0: data.entries[0], 1: entry('age', 36n), length: 1 };
    });
    await expect(smuggling).rejects.toThrow(/did not sign this age/);
  });

  test('cannot swap a nested record', async () => {
    const credential = sign({ home: record({ floor: Field(1) }) });
    const swapping = runTampered(
      requestFor({ home: { floor: Number } }),
      credential,
      (attested) => {
        attested.witness.data.entries[0].value.entries = [entry('floor', 2n)];
        attested.claims = { home: { floor: 2 } };
      },
    );
    await expect(swapping).rejects.toThrow(/did not sign this home/);
  });

  test.each<[string, any, unknown, unknown, unknown, RegExp]>([
    ['half as a number', Number, Field(1), Field(1).div(2), 0.5, /did not sign this a/],
    ['2 as a boolean', Boolean, Bool(true), Field(2), true, /outside its type/],
    ['256 as a UInt8', UInt8, Field(0), Field(256), 0, /outside its type/],
    ['a debt as a credit', Int64, Int64.from(5), Int64.from(-5), 5n, /did not sign this a/],
    [
      'a key as another',
      PublicKey,
      owner.toPublicKey(),
      issuer.toPublicKey(),
      addressOf(owner),
      /did not sign this a/,
    ],
    ['a number as true', 'any', Field(1), Field(1), true, /outputs are not those/],
  ])('cannot read %s', async (_name, type, honest, actual, a, message) => {
    await expect(holding({ a: type }, { a: honest }, { a: actual }, { a })).rejects.toThrow(
      message,
    );
  });

  test.each([
    [{ issuer, owner: otherOwner }, /belongs to another owner/],
    [{ issuer: otherIssuer, owner }, /issuer is not trusted/],
  ])('cannot use a credential of other keys (%#)', async (keys, message) => {
    const borrowing = runTampered(request, person, (attested) => {
      attested.witness = readMinaCredential(sign(undefined, keys));
    });
    await expect(borrowing).rejects.toThrow(message);
  });

  test('cannot outlive the attribute named by expiresAt', async () => {
    const until = (date: string) => ({ a: Field(1), end: UInt64.from(Date.parse(date)) });
    const [valid, expired, options] = [
      until('2027-01-01'),
      until('2025-01-01'),
      { expiresAt: 'end' },
    ];
    await holding({ a: Number }, valid, valid, {}, options);
    await expect(holding({ a: Number }, valid, expired, {}, options)).rejects.toThrow(
      /has expired/,
    );
    expect(previewOf(requestFor({ a: Number }, options), sign(expired))).toThrow(
      failing('EXPIRED'),
    );
  });
});

describe('the Spec', () => {
  test('must accept each weakness that applies, and explain shows each', () => {
    const request = requestFor({ name: String });
    const needed: string[] = request.spec.inputs.id.options.accept;
    expect(needed).toEqual(accept.filter((name) => name !== 'unsigned-names'));
    for (const left of needed) {
      const options = { accept: needed.filter((name) => name !== left) };
      expect(() => requestFor({ name: String }, options)).toThrow(
        failing('WEAKNESS_NOT_ACCEPTED', new RegExp(`accept: '${left}'$`)),
      );
    }
    expect(
      explain(request)
        .split('Warnings:')[1]
        .match(/- id: /g),
    ).toHaveLength(needed.length);
    const { options } = requestFor({ age: Number }, { expiresAt: 'end' }).spec.inputs.id;
    expect(needed.filter((name) => !options.accept.includes(name))).toEqual([
      'no-expiry',
      'raw-text',
    ]);
  });

  test.each<[any, object, RegExp]>([
    [{ born: Date }, {}, /born cannot be an ISO date/],
    [{ roles: [String, String] }, {}, /roles cannot be a list/],
    [{ age: Number }, { maxEntries: 257 }, /maxEntries/],
  ])('cannot ask for what the format lacks (%#)', (shape, options, message) => {
    expect(() => requestFor(shape, options)).toThrow(message);
  });

  test.each<[any, object]>([
    [{}, { maxEntries: 1 }],
    [
      { a: 'any', b: 'any' },
      { maxEntries: 1, expiresAt: 'x.y' },
    ],
    [{ a: Number, b: String }, { maxEntries: 256 }],
    [everyType, { maxEntries: 32 }],
  ])('declares at least its rows (%#)', async (shape, options) => {
    const { rows, bound } = await rowsOf(requestFor(shape, options));
    expect(rows).toBeLessThanOrEqual(bound);
    expect(rows).toBeGreaterThan(bound / 2);
  });
});
