/** Turns the field elements of a zcred attribute into a Spec's value. Each has one reading. */
import { bytesToNumberLE, numberToBytesBE } from '@noble/curves/utils.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { iso31661 } from 'iso-3166';
import { Bool, Field, Poseidon, Provable } from 'o1js';
import { NUMBER_LIMIT, UNIT } from '../../core/decimal.js';
import { BYTES_PER_FIELD, LENGTH_BYTES } from '../../core/hash.js';
import type { Claim } from '../../credential/claims.js';
import { joinPath } from '../../credential/path.js';
import { hashByteFields } from '../../gadgets/bytes.js';
import { assertBelow, assertBits } from '../../gadgets/range.js';
import type { LeafType } from '../../spec/types/value-type.js';
import { checkValue } from '../../spec/types/values.js';
import type { AttributeTree } from './credential.js';
import { leafFields, valueAt } from './schema.js';
import { requireNormalized, unfit } from '../foreign.js';
import type { Slot } from './layout.js';

/** Any 31 bytes are below the modulus, so no two such texts share a field element. */
const MAX_TEXT_BYTES = BYTES_PER_FIELD;

/** The claim that `constrainSlot` proves, or why the owner's value has no such reading. */
export function readSlot(type: LeafType, slot: Slot, attributes: AttributeTree): Claim {
  const { path, meaning } = slot;
  const value = valueAt(attributes, path);
  if (type === 'string' && meaning.is === 'text') {
    const text = requireNormalized(value as string, path);
    const { length } = utf8ToBytes(text);
    if (length > MAX_TEXT_BYTES) {
      unfit(path, `is longer than ${MAX_TEXT_BYTES} bytes, so zcred does not sign it as text`);
    }
    if (text.startsWith('\0') || /\p{Cs}/u.test(text) || (meaning.ascii && length > text.length)) {
      unfit(path, 'holds a character that zcred does not sign exactly');
    }
    return text;
  }
  if (type === 'number' && meaning.is === 'digits') return BigInt(value);
  const isAsWritten = ['string', 'date', 'boolean', 'publicKey'].some((name) => name === type);
  return isAsWritten ? value : leafFields(attributes, slot)[0];
}

export function constrainSlot(type: LeafType, { path, meaning }: Slot, signed: Field[]): Field[] {
  const message = `the issuer did not sign this ${joinPath(path)}`;
  const [element] = signed;
  if (type === 'number') {
    assertBelow(element, NUMBER_LIMIT, message);
    return [element.mul(UNIT)];
  }
  if (type === 'string' && meaning.is === 'text') {
    return [hashOfText(element, meaning.ascii ? 128n : 256n, message)];
  }
  if (type === 'string' && meaning.is === 'country') {
    return [hashOfCountry(element, meaning.code, message)];
  }
  const fields = meaning.is === 'date' ? [element.sub(meaning.offset).seal()] : signed;
  checkValue(type, fields);
  return fields;
}

export function rowsToRead(type: LeafType, { meaning }: Slot): number {
  if (type !== 'string') return 40;
  return meaning.is === 'country' ? iso31661.length + 40 : 330;
}

/** Attesta's hash of the text whose bytes are this number, big-endian and with no leading zero. */
function hashOfText(element: Field, byteLimit: bigint, message: string): Field {
  const [length, ...bytes] = Provable.witnessFields(1 + MAX_TEXT_BYTES, () => {
    const all = [...numberToBytesBE(element.toBigInt(), 32)].slice(-MAX_TEXT_BYTES);
    const start = all.findIndex((byte) => byte !== 0);
    const text = start < 0 ? [] : all.slice(start);
    return [text.length, ...all.map((_, at) => text[at] ?? 0)].map(BigInt);
  }) as Field[];
  let number = Field(0);
  let hasEnded = Bool(false);
  bytes.forEach((byte, at) => {
    hasEnded = hasEnded.or(length.equals(at));
    assertBelow(byte, byteLimit, message);
    byte.mul(hasEnded.toField()).assertEquals(0, message);
    number = number.mul(Field(256).sub(hasEnded.toField().mul(255))).add(byte);
  });
  hasEnded.or(length.equals(MAX_TEXT_BYTES)).assertTrue(message);
  bytes[0].equals(0).assertEquals(length.equals(0), message);
  number.assertEquals(element, message);
  return hashByteFields(length, bytes);
}

/** Attesta's hash of the letters that ISO 3166 pairs with this number. */
function hashOfCountry(numeric: Field, code: 'alpha2' | 'alpha3', message: string): Field {
  const countries = iso31661.map((country) => ({
    numeric: BigInt(country.numeric),
    letters: bytesToNumberLE(utf8ToBytes(country[code])),
  }));
  const letters = Provable.witness(
    Field,
    () => countries.find((country) => country.numeric === numeric.toBigInt())?.letters ?? 0n,
  );
  assertBits(numeric, 16, message);
  assertBits(letters, 32, message);
  const pair = letters
    .mul(1n << 16n)
    .add(numeric)
    .seal();
  countries
    .reduce(
      (product, country) => product.mul(pair.sub((country.letters << 16n) + country.numeric)),
      Field(1),
    )
    .assertEquals(0, message);
  const length = code === 'alpha2' ? 2 : 3;
  return Poseidon.hash([letters.mul(256n ** BigInt(LENGTH_BYTES)).add(length)]);
}
