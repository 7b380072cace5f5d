/** Reads a mina-attestations leaf as the type that a Spec declares. Each leaf has one reading. */
import { Field, Provable } from 'o1js';
import { UNIT } from '../../core/decimal.js';
import { BYTES_PER_FIELD } from '../../core/hash.js';
import { attributeOf, Tag } from '../../credential/attribute.js';
import type { Claim } from '../../credential/claims.js';
import { assertBits, isFieldLess } from '../../gadgets/range.js';
import { codecOf } from '../../spec/types/leaf-codecs.js';
import { sameType, type LeafType } from '../../spec/types/value-type.js';
import { cast, checkValue, nounOf, witnessValue } from '../../spec/types/values.js';
import { chunks, hashSafe, NOT_NEGATIVE, type SignedValue } from './values.js';
import { requireNormalized, unfit, unreadable } from '../foreign.js';

const UNSIGNED: LeafType[] = ['uint8', 'uint32', 'uint64', 'field'];
const READABLE: LeafType[] = [
  ...UNSIGNED,
  ...(['number', 'int64', 'boolean', 'string', 'publicKey', 'any'] as const),
];
const NUMBER_BITS = 64;
const NUMBER_LIMIT = 1n << BigInt(NUMBER_BITS);

export function requireReadable(type: LeafType, path: string[]): void {
  if (typeof type === 'string' ? READABLE.includes(type) : 'bytes' in type) return;
  // Guessing the unit would read every date in seconds as one in January 1970.
  const hint = type === 'date' ? '; compare the number or text that its issuer uses' : '';
  unreadable(path, `cannot be ${nounOf(type)} in a mina-attestations credential${hint}`);
}

/** The claim that `constrainLeaf` proves, or why the owner's value is not of this type. */
export function readLeaf(type: LeafType, value: SignedValue, path: string[]): Claim {
  const { type: written, claim, leaf } = value;
  if (written === undefined) unfit(path, 'is not a value that a Spec can read');
  if (written === 'string' && (type === 'string' || type === 'any')) {
    const isPlain = type === 'string' || attributeOf(claim)[0] === Tag.text;
    if (isPlain) return requireNormalized(claim as string, path);
  } else if (type === 'number' || type === 'any') {
    const isNumber = UNSIGNED.includes(written) || (type === 'any' && written === 'boolean');
    if (isNumber && leaf < NUMBER_LIMIT) return cast('number', leaf, path);
  } else if (sameType(type, written) || (UNSIGNED.includes(type) && UNSIGNED.includes(written))) {
    return claim;
  }
  return unfit(
    path,
    `is ${nounOf(written)}, which the request must declare: it cannot be read as ${nounOf(type)}`,
  );
}

/** The fields of the one value of `type` that has this leaf. */
export function constrainLeaf(
  type: LeafType,
  leaf: Field,
  claim: () => Claim,
  message: string,
): Field[] {
  if (type === 'number') {
    assertBits(leaf, NUMBER_BITS, message);
    return [leaf.mul(UNIT)];
  }
  if (type === 'any') {
    // The prover has no say in the type: a small leaf is a number, and any other is a text's hash.
    const isNumber = isFieldLess(leaf, Field(NUMBER_LIMIT));
    return [
      Provable.if(isNumber, Field(Tag.number), Field(Tag.text)),
      Provable.if(isNumber, leaf.mul(UNIT), leaf),
      Provable.if(isNumber, Field(0), leaf),
    ];
  }
  if (typeof type === 'string' && codecOf(type).size === 1) {
    checkValue(type, [leaf]);
    return [leaf];
  }
  const fields = witnessValue(type, () => cast(type, claim(), []));
  leafOf(type, fields).assertEquals(leaf, message);
  return fields;
}

function leafOf(type: LeafType, fields: Field[]): Field {
  if (type === 'publicKey') return hashSafe(fields);
  if (type === 'int64') {
    const [magnitude, sign] = fields;
    return magnitude.add(sign.add(1).mul(NOT_NEGATIVE / 2n));
  }
  const limbs = chunks(fields, BYTES_PER_FIELD).map((bytes) =>
    bytes.reduceRight((limb, byte) => limb.mul(256).add(byte)),
  );
  return limbs.length === 1 ? limbs[0] : hashSafe(limbs);
}
