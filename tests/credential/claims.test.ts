import { describe, expect, test } from '@jest/globals';
import { Bool, Bytes, Field, Int64, Signature, Struct, UInt8, UInt32, UInt64 } from 'o1js';
import { MODULUS } from '../../src/core/field.js';
import { attributeMap, attributeOf, Tag } from '../../src/credential/attribute.js';
import {
  CLAIM_LIMITS,
  claimAt,
  flattenObject,
  toClaim,
  toClaims,
} from '../../src/credential/claims.js';
import { joinPath, splitPath } from '../../src/credential/path.js';
import { addressOf, issuer, owner } from '../support/people.js';

const rootOf = (claims: object) => attributeMap(toClaims(claims)).root;
const failure = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });
const nested = (levels: number): any => (levels === 0 ? 1 : { a: nested(levels - 1) });

describe('values', () => {
  test.each([
    [null, Tag.null],
    [false, Tag.boolean],
    [-7, Tag.number],
    [0.1, Tag.number],
    [10n ** 30n, Tag.number],
    [MODULUS - 1n, Tag.field],
    ['日本語 🙂', Tag.text],
    ['', Tag.text],
    ['1912-06-23', Tag.date],
    ['2030-01-31T12:00:00+02:00', Tag.date],
    ['2023-02-30', Tag.text],
    ['01/02/2024', Tag.text],
    ['2030-01-31T12:00:00', Tag.text],
    [addressOf(owner), Tag.address],
    [new Uint8Array([1]), Tag.bytes],
    [[1], Tag.list],
    [{ a: 1 }, Tag.record],
  ])('%p is signed with its own type', (value, tag) => {
    expect(attributeOf(toClaim(value))[0]).toBe(tag);
  });

  test('values that only look alike are signed differently', () => {
    const alike = [
      ...[0, '0', false, 'false', null, 'null', '', '\0', [], {}, new Uint8Array(), [[]], [null]],
      ...[1, -1, '1', true, [1], { 0: 1 }, new Uint8Array([49]), { $fields: ['1'] }, 1e-18],
      ...['1970-01-01', '1970-01-01T00:00:00Z', [1, 2], [2, 1], 'a', 'A', 'a ', 'a\0'],
    ];
    expect(new Set(alike.map((value) => rootOf({ value }))).size).toBe(alike.length);
  });

  test('one number has one signed form, however it is written', () => {
    const forms = [
      12,
      12n,
      { $number: '12.000' },
      { $number: '1.2e1' },
      Field(12),
      UInt8.from(12),
      UInt32.from(12),
      UInt64.from(12),
      Int64.from(12),
    ];
    expect(new Set(forms.map((value) => rootOf({ value }))).size).toBe(1);
    expect(rootOf({ value: -0 })).toBe(rootOf({ value: 0 }));
  });

  test('decimals are exact to 18 places, and never rounded', () => {
    const precise = { $number: '1234567890.123456789012345678' };
    expect(toClaim(precise)).toEqual(precise);
    expect(rootOf({ x: 0.1 + 0.2 })).not.toBe(rootOf({ x: 0.3 }));
    expect(() => toClaims({ a: { b: 1e-19 } })).toThrow(
      failure('CLAIMS_INVALID', /^a\.b: .*18 decimal places/),
    );
  });

  test('text and keys are compared in NFC', () => {
    expect(rootOf({ 'ne\u0301e': 'Zoe\u0308' })).toBe(rootOf({ 'n\u00e9e': 'Zo\u00eb' }));
    expect(() => toClaims({ 'e\u0301': 1, '\u00e9': 2 })).toThrow(/duplicate key/);
  });

  test('dates, bytes and o1js values become what a person would write', () => {
    class Point extends Struct({ x: Field, visible: Bool }) {}
    const signature = Signature.create(issuer, [Field(1)]);
    expect(
      toClaims({
        born: new Date('1960-05-01'),
        key: owner.toPublicKey(),
        debt: Int64.from(-5),
        point: new Point({ x: Field(3), visible: Bool(true) }),
        tag: Bytes(2).from([1, 2]),
        signature,
      }),
    ).toEqual({
      born: '1960-05-01T00:00:00.000Z',
      key: addressOf(owner),
      debt: -5n,
      point: { x: 3n, visible: true },
      tag: new Uint8Array([1, 2]),
      signature: { $fields: Signature.toFields(signature).map(String) },
    });
  });

  test.each([
    ['NaN', NaN, /not a finite number/],
    ['Infinity', Infinity, /not a finite number/],
    ['an unsafe integer', 2 ** 60, /may have been rounded/],
    ['the modulus', MODULUS, /out of range/],
    ['the modulus in $fields', { $fields: [`${MODULUS}`] }, /list of field elements/],
    ['a huge negative number', -(10n ** 48n), /out of range/],
    ['undefined', undefined, /type undefined/],
    ['a function', () => 1, /type function/],
    ['a Map', new Map(), /a Map cannot/],
    ['a lone surrogate', '\ud800', /surrogate/],
    ['a private key', issuer, /private key cannot/],
    ['odd hex', { $bytes: 'abc' }, /hex text/],
  ])('%s is refused by its path', (_name, value, message) => {
    const read = () => toClaims({ list: [value] });
    expect(read).toThrow(failure('CLAIMS_INVALID', message));
    expect(read).toThrow(/^list\.0: /);
  });

  test.each([[[]], ['text'], [null], [{ $number: '1' }]])('%p is not a set of claims', (value) => {
    expect(() => toClaims(value)).toThrow('claims must be an object');
  });

  test('the result is a copy that later changes do not reach', () => {
    const given = { list: [1], bytes: new Uint8Array([1]) };
    const claims = toClaims(given);
    given.list.push(2);
    given.bytes[0] = 9;
    expect(claims).toEqual({ list: [1], bytes: new Uint8Array([1]) });
    expect(Object.isFrozen(claims.list)).toBe(true);
  });
});

describe('paths', () => {
  test('flattenObject gives dotted paths, and keeps empty containers', () => {
    expect(
      flattenObject({ degree: { type: 'BSc' }, roles: ['a', { b: null }], none: [], e: {} }),
    ).toEqual({
      'degree.type': 'BSc',
      'roles.0': 'a',
      'roles.1.b': null,
      none: [],
      e: {},
    });
  });

  test('a key with a dot or a backslash never collides with nesting', () => {
    expect(flattenObject({ 'a.b': 1, a: { b: 2 }, 'a\\': { b: 3 } })).toEqual({
      'a\\.b': 1,
      'a.b': 2,
      'a\\\\.b': 3,
    });
    expect(rootOf({ 'a.b': 1 })).not.toBe(rootOf({ a: { b: 1 } }));
    const path = ['a.b', '', '\\', '\\.', '🙂'];
    expect(splitPath(joinPath(path))).toEqual(path);
  });

  test("Object.prototype's names are keys like any other", () => {
    const claims = toClaims(JSON.parse('{"__proto__": {"admin": true}, "constructor": 1}'));
    expect(Object.keys(flattenObject(claims))).toEqual(['__proto__.admin', 'constructor']);
    expect(claimAt(claims, ['admin'])).toBeUndefined();
    expect(claimAt(claims, ['toString'])).toBeUndefined();
  });
});

describe('limits', () => {
  const { values, levels, valueBytes, totalBytes } = CLAIM_LIMITS;
  const many = (count: number, value: unknown) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`k${index}`, value]));

  test('each limit can be reached', () => {
    expect(attributeMap(toClaims(many(values, 1))).length).toBe(values + 1);
    expect(attributeMap(toClaims(nested(levels))).length).toBe(levels + 1);
    expect(toClaim('é'.repeat(valueBytes / 2))).toHaveLength(valueBytes / 2);
    const dates = Array.from({ length: values - 1 }, (_, day) => new Date(day * 86_400_000));
    expect(attributeMap(toClaims({ dates })).length).toBe(values + 1);
  });

  const cycle: any = {};
  cycle.self = cycle;
  test.each([
    ['values', many(values + 1, 1), /more than 1000 values/],
    ['a sparse list', { list: new Array(2 ** 31).fill(1, 0, values) }, /more than 1000 values/],
    ['levels', nested(levels + 1), /more than 32 levels/],
    ['a cycle', cycle, /more than 32 levels/],
    ['bytes of text', { text: `${'é'.repeat(valueBytes / 2)}x` }, /^text: more than 64 KiB/],
    ['bytes in all', many(totalBytes / valueBytes, 'x'.repeat(valueBytes)), /more than 1 MiB/],
  ])('past the limit: %s', (_name, claims, message) => {
    expect(() => toClaims(claims)).toThrow(failure('LIMIT_EXCEEDED', message));
  });
});
