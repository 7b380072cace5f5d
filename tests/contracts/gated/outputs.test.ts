import { expect, test } from '@jest/globals';
import { Bool, Field, Int64, Provable, PublicKey, UInt8, UInt32, UInt64 } from 'o1js';
import { admitted } from '../../../contracts/gated/outputs.js';
import { GatedPolicy, hashType } from '../../../contracts/gated/policy.js';
import { toFields } from '../../../src/core/hash.js';
import { hashOutputs } from '../../../src/presentation/circuit/statement.js';
import { toValueType } from '../../../src/spec/types/declare.js';
import { castGiven, encode } from '../../../src/spec/types/values.js';
import { issuer } from '../../support/people.js';

/** A presentation that proved `value`, whose prover shows the method `shown`. */
function entryFor(declared: unknown, value: unknown, shown = value) {
  const type = toValueType(declared);
  const fieldsOf = (given: unknown) => encode(type, castGiven(type, given, []));
  const policy = new GatedPolicy({ ...GatedPolicy.empty(), outputsType: hashType(type) });
  const outputsHash = hashOutputs(toFields(fieldsOf(value)));
  return admitted(policy, { nullifier: Field(1), outputsHash }, () => fieldsOf(shown));
}

test('outputs of every kind arrive as o1js values', async () => {
  const native = {
    field: Field(5),
    byte: UInt8.from(6),
    small: UInt32.from(7),
    large: UInt64.MAXINT(),
    signed: Int64.from(-8),
    key: issuer.toPublicKey(),
  };
  const declared = {
    ...{ field: Field, byte: UInt8, small: UInt32, large: UInt64, signed: Int64, key: PublicKey },
    ...{ country: String, age: Number, born: Date, flags: { isAdult: Boolean } },
    pair: Provable.Array(UInt32, 2),
  };
  const born = new Date('2000-01-02T00:00:00Z');
  const plain = { country: 'NZ', age: 30, born, flags: { isAdult: true }, pair: [1, 2] };
  const entry = entryFor(declared, { ...native, ...plain });
  const read = entry.outputs(declared);
  for (const [name, value] of Object.entries(native)) {
    const got = read[name as keyof typeof native];
    expect([got.constructor, JSON.stringify(got)]).toEqual([
      value.constructor,
      JSON.stringify(value),
    ]);
  }
  expect([read.country.equals('NZ'), read.country.equals('AU')]).toEqual([Bool(true), Bool(false)]);
  expect(read.age.toUInt64().toBigInt()).toBe(30n);
  expect(read.born.toBigInt()).toBe(BigInt(born.getTime()));
  expect(read.flags.isAdult.toBoolean()).toBe(true);
  expect((read.pair as UInt32[]).map(String)).toEqual(['1', '2']);
  await Provable.runAndCheck(() => void entry.outputs(declared).age.toUInt64());
});

test('a prover cannot show other outputs than it proved', () => {
  const entry = entryFor({ weight: UInt32 }, { weight: 1 }, { weight: 100 });
  expect(() => entry.outputs({ weight: UInt32 })).toThrow(/not those that were proved/);
});

test.each([
  ['name', { years: UInt32, weight: UInt32 }],
  ['type', { age: UInt64, weight: UInt32 }],
  ['order', { weight: UInt32, age: UInt32 }],
])('a method cannot read outputs by another %s', (_, declared) => {
  const entry = entryFor({ age: UInt32, weight: UInt32 }, { age: 30, weight: 1 });
  expect(() => entry.outputs(declared)).toThrow(/other names or types, or another order/);
});

test.each([1.5, -1, 2n ** 64n])('the Number %s is no UInt64', (amount) => {
  const read = entryFor({ amount: Number }, { amount }).outputs({ amount: Number });
  expect(() => read.amount.toUInt64()).toThrow(/not a UInt64/);
});
