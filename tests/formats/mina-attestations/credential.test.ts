import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { DynamicArray, DynamicBytes, DynamicRecord, DynamicString } from 'mina-attestations';
import { Bool, Bytes, Field, Int64, PublicKey, Struct, UInt8, UInt32, UInt64 } from 'o1js';
import { AttestaError } from '../../../src/errors.js';
import { inspectCredential } from '../../../src/formats/index.js';
import { readData } from '../../../src/formats/mina-attestations/values.js';
import { failing } from '../../support/foreign-checks.js';
import { signWithMinaAttestations } from '../../support/foreign.js';
import { addressOf, issuer, otherOwner, owner } from '../../support/people.js';
import { describeVectors, readVector } from '../../support/vectors.js';

const Text = DynamicString({ maxLength: 20 });
const list = (type: any, items: any[]) => DynamicArray(type, { maxLength: 70 }).from(items);
const counting = (length: number) => Array.from({ length }, (_, at) => at + 1);
const bytes = (length: number) => Uint8Array.from(counting(length));
const hexOf = (length: number) => ({ $bytes: Buffer.from(bytes(length)).toString('hex') });
const sample = () => JSON.parse(signWithMinaAttestations());
class Place extends Struct({ zip: UInt32, at: { floor: UInt8 } }) {}

describeVectors('mina-attestations vectors', () => {
  test.each([
    ['person', { name: 'Ada', age: 36 }],
    [
      'mixed',
      { nationality: 'Österreich', member: true, balance: -5, id: 77, tag: { $bytes: '616263' } },
    ],
  ])('%s is valid, and refused when any one value changes', (name, claims) => {
    const read = () => readVector(`mina-attestations/${name}.json`);
    expect(inspectCredential(read())).toMatchObject({ format: 'mina-attestations', claims });
    const other: any = { Bool: false, Bytes: '616264' };
    for (const [key, value] of Object.entries<any>(read().credential.data)) {
      const changed = read();
      changed.credential.data[key] = value._type
        ? { ...value, value: other[value._type] ?? '5' }
        : `${value}!`;
      expect(() => inspectCredential(changed)).toThrow(failing('SIGNATURE_INVALID'));
    }
  });
});

describe('credentials that the published package signs', () => {
  test.each<[string, unknown, unknown]>([
    ['long text', 'é山'.repeat(40), 'é山'.repeat(40)],
    ['DynamicString', Text.from('hi'), 'hi'],
    ['a large Field', Field(-1), { $number: `${Field.ORDER - 1n}` }],
    ['UInt8', UInt8.from(200), 200],
    ['a zero Int64', Int64.from(0), 0],
    ['a negative Int64', Int64.from(-7), -7],
    ['PublicKey', owner.toPublicKey(), addressOf(owner)],
    ['31 Bytes', Bytes.from(bytes(31)), hexOf(31)],
    ['32 Bytes', Bytes.from(bytes(32)), hexOf(32)],
    ['70 Bytes', Bytes.from(bytes(70)), hexOf(70)],
    ['DynamicBytes', DynamicBytes({ maxLength: 50 }).fromBytes(bytes(40)), hexOf(40)],
    ['Undefined', undefined, null],
    ['DynamicRecord', DynamicRecord({}, { maxEntries: 4 }).from({ a: Field(1) }), { a: 1 }],
    ['Struct', Place.fromValue({ zip: 9, at: { floor: 2 } } as any), { zip: 9, at: { floor: 2 } }],
    ['an Array of Field', [Field(1), Field(2)], [1, 2]],
    ['an Array of Bool', [Bool(true), Bool(false)], [true, false]],
    ['an Array of Int64', [-1, 2, 3].map((n) => Int64.from(n)), [-1, 2, 3]],
    ['an Array of Bytes', [Bytes.from(bytes(3))], [hexOf(3)]],
    ['an empty Array', [], []],
    ['a list of UInt8', list(UInt8, counting(65)), counting(65)],
    ['a list of UInt32', list(UInt32, counting(15)), counting(15)],
    ['a list of UInt64', list(UInt64, counting(6)), counting(6)],
    ['a list of text', list(Text, ['a', 'b']), ['a', 'b']],
    [
      'a list of keys',
      list(
        PublicKey,
        [owner, issuer].map((key) => key.toPublicKey()),
      ),
      [owner, issuer].map(addressOf),
    ],
    ['an empty list', list(Field, []), []],
  ])('%s', (_name, value, claim) => {
    expect(inspectCredential(signWithMinaAttestations({ value }))).toMatchObject({
      issuer: addressOf(issuer),
      owner: addressOf(owner),
      claims: { value: claim },
    });
  });

  test('in their older and wrapped forms', () => {
    const json = JSON.parse(signWithMinaAttestations({ debt: Int64.from(-7) }));
    json.credential.data.debt.value = { magnitude: '7', sgn: 'Negative' };
    json.credential = { _type: 'Struct', properties: {}, value: json.credential };
    expect(inspectCredential({ ...json, metadata: [1] }).claims).toEqual({ debt: -7 });
  });

  test.each<[string, (body: any) => unknown]>([
    ['another owner', (body) => (body.owner.value = addressOf(otherOwner))],
    ['reordered keys', (body) => (body.data = { age: body.data.age, name: 'Ada' })],
    ['a renamed key', (body) => (body.data = { nick: 'Ada', age: body.data.age })],
    ['a dropped entry', (body) => delete body.data.age],
  ])('are refused with %s', (_name, change) => {
    const json = sample();
    change(json.credential);
    expect(() => inspectCredential(json)).toThrow(failing('SIGNATURE_INVALID'));
  });
});

describe('malformed credentials', () => {
  const typed = (_type: string, value: unknown, rest = {}) => ({ _type, value, ...rest });

  test.each<[unknown, RegExp]>([
    [36, /text or \{_type/],
    [{ city: 'x' }, /text or \{_type/],
    ['\ud800', /well-formed/],
    [typed('UInt8', '256'), /range/],
    [typed('Field', `${Field.ORDER}`), /range/],
    [typed('Bytes', '0102', { size: 3 }), /size/],
    [typed('constructor', null), /not supported/],
    [typed('Array', [typed('UInt32', '256')], { inner: { _type: 'UInt8' } }), /list's type/],
    [typed('Array', [], { inner: { _type: 'Struct' } }), /lists of records/],
  ])('the value %j is named', (age, message) => {
    expect(() => readData({ age })).toThrow(failing('FORMAT_INVALID', message));
    expect(() => readData({ age })).toThrow(/data\.age/);
  });

  test('an imported credential or a later version is refused by name', () => {
    const json = sample();
    expect(() => inspectCredential({ ...json, version: 'v1' })).toThrow(/only version v0/);
    json.witness.type = 'imported';
    expect(() => inspectCredential(json)).toThrow(/only native/);
  });

  test('size and depth are limited', () => {
    const deep = counting(40).reduce<unknown>((a) => typed('DynamicRecord', { a }), 'x');
    const wide = Object.fromEntries(counting(1001).map((key) => [key, '']));
    for (const data of [deep, wide, { a: 'x'.repeat(70_000) }]) {
      expect(() => readData(data)).toThrow(failing('LIMIT_EXCEEDED'));
    }
  });

  test('random typed values parse, or give an Attesta error', () => {
    const names = fc.constantFrom(
      ...'Field UInt8 Int64 Bool PublicKey Bytes DynamicBytes DynamicString Undefined'.split(' '),
      ...'DynamicRecord Struct Array DynamicArray'.split(' '),
    );
    const junk = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.integer().map(String));
    const inner = fc.record({ _type: names, size: junk });
    const { value } = fc.letrec((tie) => ({
      value: fc.record({
        _type: names,
        size: junk,
        inner,
        innerType: inner,
        value: fc.oneof(
          { maxDepth: 3 },
          junk,
          fc.array(tie('value'), { maxLength: 2 }),
          fc.dictionary(fc.string(), tie('value'), { maxKeys: 2 }),
        ),
      }),
    }));
    let parsed = 0;
    const property = fc.property(value, (a) => {
      try {
        parsed += readData({ a }).entries!.length;
      } catch (error) {
        expect(error).toBeInstanceOf(AttestaError);
      }
    });
    fc.assert(property, { seed: 6, numRuns: 1_000 });
    expect(parsed).toBeGreaterThan(30);
  });
});
