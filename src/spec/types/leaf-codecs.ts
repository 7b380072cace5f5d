import { Field, Poseidon, Provable, PublicKey, Scalar } from 'o1js';
import { NUMBER_LIMIT, UNIT, unitsInRange } from '../../core/decimal.js';
import { Domain } from '../../core/domains.js';
import { mod, MODULUS, signed } from '../../core/field.js';
import { hashText, toBigInts, toFields } from '../../core/hash.js';
import { addressIn } from '../../core/keys.js';
import { formatTime, parseIsoTime } from '../../core/time.js';
import { attributeOf, Tag } from '../../credential/attribute.js';
import { fieldsIn, numberOf, unitsOf, type Claim } from '../../credential/claims.js';
import { hashByteFields, ONE_BLOCK_BYTES } from '../../gadgets/bytes.js';
import { assertTime } from '../../gadgets/calendar.js';
import { assertNumber } from '../../gadgets/decimal.js';
import { assertBelow, isFieldLess } from '../../gadgets/range.js';
import type { LeafType, NamedType } from './value-type.js';

/** How one type's values look to people and to circuits. */
export interface LeafCodec {
  /** For messages: "must be …". */
  noun: string;
  /** Field elements in a value. */
  size: number;
  /** The canonical plain form of a claim, or undefined if it is not of this type. */
  cast(claim: Claim): Claim | undefined;
  /** Takes a cast value. */
  encode(value: Claim): bigint[];
  /** Absent where the fields are a hash. */
  decode?(elements: bigint[]): Claim;
  /** Constrains witnessed fields to be a value of this type. */
  check?(fields: Field[]): void;
  /** The tag and payload under which an issuer signs this value. Takes checked fields. */
  identify(fields: Field[]): [tag: Field, payload: Field];
}

const OUT_OF_RANGE = 'a value is outside its type';

export function codecOf(type: LeafType): LeafCodec {
  if (typeof type === 'string') return NAMED[type];
  return 'bytes' in type ? bytesCodec(type.bytes) : fieldsCodec(type.fields);
}

const NAMED: Record<NamedType, LeafCodec> = {
  number: {
    noun: 'a number',
    size: 1,
    cast(claim) {
      const units = unitsOf(claim);
      return units !== undefined && unitsInRange(units) ? numberOf(units) : undefined;
    },
    encode: (value) => [mod(unitsOf(value) as bigint)],
    decode: ([units]) => numberOf(signed(units)),
    check: ([units]) => assertNumber(units),
    identify: ([units]) => [Field(Tag.number), units],
  },
  field: {
    noun: 'a Field',
    size: 1,
    cast: (claim) => wholeNumber(claim, 0n, MODULUS),
    encode: (value) => [value as bigint],
    decode: ([value]) => value,
    identify([x]) {
      const isSmall = isFieldLess(x, Field(NUMBER_LIMIT));
      return [
        Provable.if(isSmall, Field(Tag.number), Field(Tag.field)),
        Provable.if(isSmall, x.mul(UNIT), x),
      ];
    },
  },
  uint8: unsignedCodec(8),
  uint32: unsignedCodec(32),
  uint64: unsignedCodec(64),
  int64: {
    noun: 'an Int64',
    size: 2,
    cast: (claim) => wholeNumber(claim, 1n - 2n ** 64n, 2n ** 64n),
    encode: (value) =>
      (value as bigint) < 0n ? [-(value as bigint), mod(-1n)] : [value as bigint, 1n],
    decode: ([magnitude, sign]) => magnitude * signed(sign),
    check([magnitude, sign]) {
      assertBelow(magnitude, 2n ** 64n, OUT_OF_RANGE);
      sign.square().assertEquals(1, OUT_OF_RANGE);
      // Zero is positive, so that it has one encoding.
      magnitude.equals(0).implies(sign.equals(1)).assertTrue(OUT_OF_RANGE);
    },
    identify: ([magnitude, sign]) => [Field(Tag.number), magnitude.mul(sign).mul(UNIT)],
  },
  boolean: {
    noun: 'true or false',
    size: 1,
    cast: (claim) => (typeof claim === 'boolean' ? claim : undefined),
    encode: (value) => [value ? 1n : 0n],
    decode: ([bit]) => bit === 1n,
    check: ([bit]) => bit.assertBool(OUT_OF_RANGE),
    identify: ([bit]) => [Field(Tag.boolean), bit],
  },
  string: {
    noun: 'text',
    size: 1,
    cast: (claim) => (typeof claim === 'string' ? claim : undefined),
    encode: (value) => [hashText(value as string)],
    identify: ([textHash]) => [Field(Tag.text), textHash],
  },
  date: {
    noun: 'an ISO date',
    size: 1,
    cast(claim) {
      const time = typeof claim === 'string' ? parseIsoTime(claim) : undefined;
      return time === undefined ? undefined : dateText(time);
    },
    encode: (value) => [mod(BigInt(Date.parse(value as string)))],
    decode: ([time]) => dateText(Number(signed(time))),
    check: ([time]) => assertTime(time),
    identify: ([time]) => [Field(Tag.date), time],
  },
  publicKey: {
    noun: 'a Mina address',
    size: 2,
    cast: (claim) => (typeof claim === 'string' && addressIn(claim) ? claim : undefined),
    encode: (value) => toBigInts(PublicKey.fromBase58(value as string).toFields()),
    decode: (elements) => PublicKey.fromFields(toFields(elements)).toBase58(),
    check: ([, isOdd]) => isOdd.assertBool(OUT_OF_RANGE),
    identify: (fields) => [Field(Tag.address), Poseidon.hash(fields)],
  },
  signature: {
    ...fieldsCodec(3),
    noun: 'a Signature',
    cast(claim) {
      const fields = fieldsIn(claim);
      if (fields?.length !== 3) return undefined;
      const [, lowBit, high] = fields;
      return lowBit < 2n && lowBit + 2n * high < Scalar.ORDER ? claim : undefined;
    },
    check: ([, lowBit]) => lowBit.assertBool(OUT_OF_RANGE),
  },
  list: {
    noun: 'a list',
    size: 1,
    cast: (claim) => (Array.isArray(claim) ? claim : undefined),
    encode: (value) => [attributeOf(value)[1]],
    identify: ([payload]) => [Field(Tag.list), payload],
  },
  any: {
    noun: 'any value',
    size: 3,
    cast: (claim) => claim,
    encode: (value) => [...attributeOf(value)],
    identify: ([tag, payload]) => [tag, payload],
  },
  auxiliary: {
    noun: 'an auxiliary value',
    size: 0,
    cast: () => null,
    encode: () => [],
    decode: () => null,
    identify: () => [Field(Tag.null), Field(0)],
  },
};

function unsignedCodec(bits: number): LeafCodec {
  const limit = 2n ** BigInt(bits);
  const plain = (value: bigint): Claim => (bits <= 32 ? Number(value) : value);
  return {
    noun: `a UInt${bits}`,
    size: 1,
    cast(claim) {
      const value = wholeNumber(claim, 0n, limit);
      return value === undefined ? undefined : plain(value);
    },
    encode: (value) => [BigInt(value as number | bigint)],
    decode: ([value]) => plain(value),
    check: ([value]) => assertBelow(value, limit, OUT_OF_RANGE),
    identify: ([value]) => [Field(Tag.number), value.mul(UNIT)],
  };
}

function bytesCodec(length: number): LeafCodec {
  return {
    noun: `${length} bytes`,
    size: length,
    cast(claim) {
      if (claim instanceof Uint8Array) return claim.length === length ? claim : undefined;
      if (typeof claim !== 'string' || length > ONE_BLOCK_BYTES) return undefined;
      // Short text is padded with zeros, as `Bytes(n).fromString` does.
      const text = new TextEncoder().encode(claim);
      return text.length <= length
        ? Uint8Array.from({ length }, (_, at) => text[at] ?? 0)
        : undefined;
    },
    encode: (value) => Array.from(value as Uint8Array, BigInt),
    decode: (elements) => Uint8Array.from(elements, Number),
    check: (bytes) => bytes.forEach((byte) => assertBelow(byte, 256n, OUT_OF_RANGE)),
    identify: (bytes) => [Field(Tag.bytes), hashByteFields(Field(length), bytes)],
  };
}

function fieldsCodec(size: number): LeafCodec {
  return {
    noun: `an o1js value of ${size} fields`,
    size,
    cast: (claim) => (fieldsIn(claim)?.length === size ? claim : undefined),
    encode: (value) => fieldsIn(value) as bigint[],
    decode: (elements) => ({ $fields: elements.map(String) }),
    identify: (fields) => [
      Field(Tag.fields),
      Poseidon.hashWithPrefix(Domain.fields, [Field(size), ...fields]),
    ],
  };
}

function wholeNumber(claim: Claim, from: bigint, below: bigint): bigint | undefined {
  const units = unitsOf(claim);
  if (units === undefined || units % UNIT !== 0n) return undefined;
  const value = units / UNIT;
  return from <= value && value < below ? value : undefined;
}

export function dateText(time: number): string {
  return formatTime(time).replace('T00:00:00.000Z', '');
}
