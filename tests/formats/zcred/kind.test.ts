import { afterEach, describe, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { Field, Provable, PublicKey, UInt8 } from 'o1js';
import { AttestaError } from '../../../src/errors.js';
import { ForeignAttestation, PASSPORT_SCHEMA, requestFormat } from '../../../src/formats/index.js';
import { zcredKind } from '../../../src/formats/zcred/kind.js';
import { Links } from '../../../src/formats/zcred/schema.js';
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
import { signZcred } from '../../support/foreign-zcred.js';
import { addressOf, otherOwner, owner } from '../../support/people.js';
import { describeVectors, readVector } from '../../support/vectors.js';

const requestFor = (subject: any, options = {}) =>
  revealing(
    ForeignAttestation.zcred(
      { subject },
      { accept, schema: PASSPORT_SCHEMA, type: 'passport', ...options },
    ),
  );
const previewOf = (request: any, credential: unknown) => () =>
  preview(request, { owner: addressOf(owner), credentials: [credential], at });
const withSubject = (links: object) => ({
  ...PASSPORT_SCHEMA,
  subject: { ...PASSPORT_SCHEMA.subject, ...links },
});
const anyOf = (keys: string[]): any => ({
  record: [['subject', { record: keys.map((key) => [key, 'any']) }]],
});
const passport = signZcred();

afterEach(() => void jest.restoreAllMocks());

// Nobody has the keys of these subjects, so the kind's circuit runs without a presentation.
describeVectors('zcred vectors in a circuit', () => {
  const constrain = async (id: any, credential: unknown) => {
    const { type: shape, options } = revealing(id).spec.inputs.id;
    const attested = zcredKind.read(credential, options, shape);
    await Provable.runAndCheck(async () => {
      await zcredKind.circuit({ shape, options, attested: () => attested });
    });
    return attested.claims;
  };

  test('the demo passport fits the default layout, until a value changes', async () => {
    const credential = readVector('zcred/demo-passport-mina-aci-jws.json');
    const id = requestFormat('zcred').attestation(anyOf(['firstName', 'birthDate', 'countryCode']));
    expect(await constrain(id, credential)).toEqual({
      subject: { firstName: 'JOHN', birthDate: '2000-01-01', countryCode: 'USA' },
    });
    credential.attributes.subject.birthDate = '1990-01-01';
    await expect(constrain(id, credential)).rejects.toEqual(failing('SIGNATURE_INVALID'));
  });

  test('the edge cases fit the schema of their own sample', async () => {
    const credential = readVector('zcred/generated-edge-cases.json');
    const format = requestFormat('zcred', credential);
    const id = format.attestation(anyOf(['empty', 'adult', 'score', 'country']));
    expect(await constrain(id, credential)).toEqual({
      subject: { empty: '', adult: true, score: 0n, country: 'DE' },
    });
    await expect(constrain(format.attestation(anyOf(['name'])), credential)).rejects.toThrow(
      /longer than 31 bytes/,
    );
  });

  test('an Ethereum subject cannot be an owner', () => {
    const format = requestFormat('zcred', readVector('zcred/sybil-passport-ethereum.json'));
    expect(() => revealing(format.attestation(anyOf([])))).toThrow(/as a Mina address/);
  });
});

describe('an honest owner', () => {
  test('proves every readable type', async () => {
    const schema = withSubject({
      adult: Links.boolean,
      score: Links.number,
      level: Links.number,
      zip: ['ascii-uint', 'uint-mina:field'],
      home: Links.country,
    });
    const values = {
      adult: false,
      score: 2 ** 53 - 1,
      level: 255,
      lastName: 'x'.repeat(29) + '\0y',
    };
    const credential = signZcred({ subject: { ...values, zip: '0042', home: 'USA' } }, schema);
    const shape = {
      ...{ adult: Boolean, score: Number, level: UInt8, zip: Number, home: Number },
      ...{ firstName: String, lastName: String, gender: String, countryCode: String },
      ...{ birthDate: Date, id: { key: PublicKey }, document: { id: Field } },
    };
    const { subject }: any = await revealed(requestFor(shape, { schema }), credential);
    expect(subject).toEqual({
      ...values,
      ...{ zip: 42, home: 840, firstName: 'Zoë', gender: 'female', countryCode: 'AUT' },
      ...{ birthDate: '1955-06-15', id: { key: addressOf(owner) }, document: { id: 0x50313233n } },
    });
  });

  test.each<[object, RegExp]>([
    [{ subject: { firstName: 'x'.repeat(32) } }, /longer than 31 bytes/],
    [{ subject: { firstName: '\0Ada' } }, /does not sign exactly/],
    [{ subject: { firstName: 'Zoe\u0308' } }, /not in Unicode NFC/],
    [{ subject: { gender: 'é' } }, /does not sign exactly/],
    [{ type: 'visa' }, /not of type "passport"/],
    [{ validUntil: '2025-01-01' }, /expired/],
  ])('is told when a credential does not fit (%#)', (attributes, message) => {
    const request = requestFor({ firstName: String, gender: String });
    expect(previewOf(request, signZcred(attributes))).toThrow(message);
  });

  test('is told when the issuer signed under another schema', () => {
    const credential = signZcred({}, withSubject({ birthDate: Links.text }));
    expect(previewOf(requestFor({}), credential)).toThrow(failing('CREDENTIAL_UNFIT', /schema/));
  });
});

describe('a dishonest owner', () => {
  const witnessOf = (attributes: object) =>
    zcredKind.read(signZcred(attributes), { accept, schema: PASSPORT_SCHEMA }, { record: [] })
      .witness;
  const holding = (shape: any, attributes: object, subject?: object) =>
    runTampered(requestFor(shape), passport, (attested) => {
      attested.witness = witnessOf(attributes);
      if (subject) attested.claims = { subject };
    });

  test('cannot change a value', async () => {
    const changing = runTampered(requestFor({}), passport, ({ witness }) => witness.elements[1]--);
    await expect(changing).rejects.toThrow(/the issuer's signature is invalid/);
  });

  test.each<[string, object, RegExp]>([
    ['another type', { type: 'visa' }, /has another type/],
    ['an expired credential', { validUntil: '2025-12-31' }, /has expired/],
    ['a future credential', { validFrom: '2026-01-02' }, /not yet valid/],
    [
      "another's credential",
      { subject: { id: { type: 'mina:publickey', key: addressOf(otherOwner) } } },
      /belongs to another owner/,
    ],
  ])('cannot use %s', (_name, attributes, message) =>
    expect(holding({}, attributes)).rejects.toThrow(message),
  );

  const bigEndian = (value: bigint) => [...Buffer.from(value.toString(16), 'hex')];
  const ada = [65, 100, 97];
  test.each<[string, number, number[]]>([
    ['a leading NUL', 4, [0, ...ada]],
    ['a trailing NUL', 4, ada],
    ['a shorter length', 2, ada],
    ['a byte after the end', 3, [65, 100, 96, 1]],
    ['a byte that overflows', 2, [65 * 256 + 100, 97]],
    ['a length out of range', 40, [...Array(28).fill(0), ...ada]],
    ['the value plus the modulus', 31, [0x4000, ...bigEndian(Field.ORDER + 0x416461n).slice(2)]],
  ])('cannot read text with %s', async (_name, length, bytes) => {
    const witnessFields = Provable.witnessFields;
    const forged = [length, ...bytes, ...Array(31 - bytes.length).fill(0)].map(BigInt);
    jest
      .spyOn(Provable, 'witnessFields')
      .mockImplementation(
        (size, compute) => witnessFields(size, size === 32 ? () => forged : compute) as any,
      );
    await expect(holding({ firstName: String }, { subject: { firstName: 'Ada' } })).rejects.toThrow(
      /did not sign this subject.firstName/,
    );
  });

  test.each<[string, object]>([
    ['firstName', { firstName: 'a name that is longer than thirty-one bytes' }],
    ['gender', { gender: 'Ã©' }],
  ])('cannot read %s as text that was not signed', async (key, subject) => {
    await expect(holding({ [key]: String }, { subject })).rejects.toThrow(/did not sign this/);
  });

  test("cannot pair a country's number with other letters", async () => {
    const witness = Provable.witness;
    const [aut, usa] = ['AUT', 'USA'].map((code) => BigInt(Buffer.from(code).readUIntLE(0, 3)));
    jest.spyOn(Provable, 'witness').mockImplementation((type, compute) =>
      witness(type, () => {
        const value = compute();
        return value === aut ? usa : value;
      }),
    );
    await expect(holding({ countryCode: String }, {}, { countryCode: 'USA' })).rejects.toThrow(
      /did not sign this subject.countryCode/,
    );
  });
});

describe('the Spec', () => {
  const { validUntil: _, ...endless } = PASSPORT_SCHEMA;
  const always = ['bare-signature', 'no-revocation', 'unsigned-names', 'unsigned-types'];

  test.each<[string, any, object]>([
    ['raw-text', { firstName: String }, {}],
    ['no-credential-type', {}, { type: undefined }],
    ['no-expiry', {}, { schema: endless }],
  ])('must accept %s where it applies', (weakness, shape, options) => {
    const warnings = (request: any) =>
      explain(request)
        .split('Warnings:')[1]
        .match(/- id: /g);
    expect(warnings(requestFor({ countryCode: String }, { accept: always }))).toHaveLength(4);
    expect(warnings(requestFor(shape, options))).toHaveLength(5);
    expect(() => requestFor(shape, { ...options, accept: always })).toThrow(
      failing('WEAKNESS_NOT_ACCEPTED', new RegExp(`accept: '${weakness}'$`)),
    );
  });

  const wide = Object.fromEntries(Array.from({ length: 257 }, (_, at) => [at, Links.number]));
  const deep = Array(100)
    .fill(0)
    .reduce((a) => ({ a }), Links.number);
  test.each<[any, unknown, RegExp]>([
    [{ birthDate: Number }, PASSPORT_SCHEMA, /is an ISO date in the schema, not a number/],
    [{ height: Number }, PASSPORT_SCHEMA, /subject.height is not an attribute/],
    [{}, withSubject({ a: ['eval', 'uint-mina:field'] }), /not supported/],
    [{}, withSubject({ a: ['isodate-unixtime'] }), /not supported/],
    [{}, withSubject(JSON.parse('{"__proto__": "a"}')), /__proto__/],
    [{}, withSubject(wide), /at most 256 attributes/],
    [{}, withSubject(deep), /levels/],
    [{}, { subject: PASSPORT_SCHEMA.subject }, /must sign type as text/],
    [{}, undefined, /invalid/],
  ])('refuses a shape or schema that it cannot read (%#)', (shape, schema, message) => {
    expect(() => requestFor(shape, { schema })).toThrow(message);
  });

  test('a random schema is read, or gives an Attesta error', () => {
    const link = fc.constantFrom(...Object.values(Links).flat(), '', '__proto__');
    const node = fc.oneof(fc.constantFrom(...Object.values(Links)), fc.array(link), fc.jsonValue());
    const key = fc.oneof(fc.string(), fc.constantFrom('type', 'validUntil', '__proto__', 'a.b'));
    let accepted = 0;
    const property = fc.property(fc.dictionary(key, node, { maxKeys: 2 }), (extra) => {
      try {
        const given = { accept: [...accept], type: 'a', schema: { ...PASSPORT_SCHEMA, ...extra } };
        const options = zcredKind.parseOptions(given as any, { record: [] });
        accepted += Number(zcredKind.rows(options, { record: [] }) > 0);
      } catch (error) {
        expect(error).toBeInstanceOf(AttestaError);
      }
    });
    fc.assert(property, { seed: 6, numRuns: 500 });
    expect(accepted).toBeGreaterThan(50);
  });

  const many = Object.fromEntries(Object.entries(wide).slice(0, 240));
  test.each<[any, object]>([
    [{}, {}],
    [{ firstName: String, lastName: String, gender: String }, {}],
    [{ countryCode: String, birthDate: Date }, {}],
    [{ 0: Number, 1: Number, 2: Number }, { schema: withSubject(many) }],
  ])('declares at least its rows (%#)', async (shape, options) => {
    const { rows, bound } = await rowsOf(requestFor(shape, options));
    expect(rows).toBeLessThanOrEqual(bound);
    expect(rows).toBeGreaterThan(bound / 2);
  });
});
