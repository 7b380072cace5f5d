import { Provable, type Field } from 'o1js';
import { isFieldText } from '../../core/field.js';
import { toSignature } from '../../core/keys.js';
import { attributeOf, Tag } from '../../credential/attribute.js';
import { claimAt, isClaimRecord, toClaim, type Claim } from '../../credential/claims.js';
import { joinPath } from '../../credential/path.js';
import { InputError } from '../../errors.js';
import { excerpt } from '../../io/text.js';
import { codecOf } from './leaf-codecs.js';
import {
  isArrayType,
  leavesOf,
  membersOfType,
  type LeafType,
  type ValueType,
} from './value-type.js';

/** The canonical plain form of a claim as `type`. Members that the type does not name are dropped. */
export function cast(type: ValueType, claim: Claim | undefined, path: string[]): Claim {
  return castWith(type, claim, path, (leaf, value) => codecOf(leaf).cast(value));
}

/** Like `cast`, for a value that a person gave: any JavaScript or o1js form will do. */
export function castGiven(type: ValueType, given: unknown, path: string[]): Claim {
  const claim = given === undefined ? undefined : toClaim(given, path);
  return castWith(type, claim, path, (leaf, value) => {
    if (leaf === 'field' && isFieldText(value)) return BigInt(value as string);
    if (leaf !== 'signature' || typeof value !== 'string') return codecOf(leaf).cast(value);
    return toClaim(toSignature(value, joinPath(path)));
  });
}

export function sizeOf(type: ValueType): number {
  return leavesOf(type).reduce((size, leaf) => size + codecOf(leaf.type).size, 0);
}

/** The field elements of a cast value. */
export function encode(type: ValueType, value: Claim): bigint[] {
  return leavesOf(type).flatMap((leaf) =>
    codecOf(leaf.type).encode(claimAt(value, leaf.path) as Claim),
  );
}

/** The value behind field elements, for types that hold no hash. */
export function decode(type: ValueType, elements: bigint[]): Claim {
  if (membersOfType(type) === undefined) {
    const codec = codecOf(type as LeafType);
    if (codec.decode) return codec.decode(elements);
    throw new InputError('SPEC_INVALID', `${codec.noun} cannot be read from field elements`);
  }
  const members = splitMembers(type, elements);
  return assemble(
    type,
    members.map((member) => [member.key, decode(member.type, member.fields)]),
  );
}

/** Witnesses a value and constrains it to its type. */
export function witnessValue(type: ValueType, value: () => Claim): Field[] {
  const fields: Field[] = Provable.witnessFields(sizeOf(type), () => encode(type, value()));
  checkValue(type, fields);
  return fields;
}

export function checkValue(type: ValueType, fields: Field[]): void {
  if (membersOfType(type) === undefined) codecOf(type as LeafType).check?.(fields);
  for (const member of splitMembers(type, fields)) checkValue(member.type, member.fields);
}

/** Each member of a record or array with its share of the fields; nothing for a leaf. */
export function splitMembers<T>(
  type: ValueType,
  fields: T[],
): { key: string; type: ValueType; fields: T[] }[] {
  let end = 0;
  return (membersOfType(type) ?? []).map(([key, member]) => {
    const start = end;
    end += sizeOf(member);
    return { key, type: member, fields: fields.slice(start, end) };
  });
}

export function nounOf(type: ValueType): string {
  if (isArrayType(type)) return `a list of ${type.length}`;
  return membersOfType(type) ? 'an object' : codecOf(type as LeafType).noun;
}

function castWith(
  type: ValueType,
  claim: Claim | undefined,
  path: string[],
  castLeaf: (type: LeafType, claim: Claim) => Claim | undefined,
): Claim {
  if (type === 'auxiliary') return null;
  const name = excerpt(joinPath(path));
  if (claim === undefined) throw new InputError('VALUE_MISSING', `${name} is missing`);
  const members = membersOfType(type);
  if (members === undefined) {
    const value = castLeaf(type as LeafType, claim);
    if (value !== undefined) return value;
  } else if (isArrayType(type) ? hasLength(claim, type.length) : isContainer(claim)) {
    const castMember = ([key, member]: [string, ValueType]): [string, Claim] => [
      key,
      castWith(member, claimAt(claim, [key]), [...path, key], castLeaf),
    ];
    return assemble(type, members.map(castMember));
  }
  const hint =
    isArrayType(type) && Array.isArray(claim)
      ? '; for a list of any length, declare it as Array (list)'
      : '';
  throw new InputError(
    'VALUE_INVALID',
    `${name} must be ${nounOf(type)}, but is ${nounOfClaim(claim)}${hint}`,
  );
}

function hasLength(claim: Claim, length: number): boolean {
  return Array.isArray(claim) && claim.length === length;
}

// A record type also reads a list by position, which is how `roles.0` is declared.
function isContainer(claim: Claim): boolean {
  return Array.isArray(claim) || isClaimRecord(claim);
}

function assemble(type: ValueType, members: [string, Claim][]): Claim {
  return isArrayType(type) ? members.map(([, member]) => member) : Object.fromEntries(members);
}

const TAG_NOUNS = new Map<bigint, string>([
  [Tag.null, 'null'],
  [Tag.boolean, 'a boolean'],
  [Tag.number, 'a number'],
  [Tag.field, 'a number of 10^48 or more'],
  [Tag.text, 'text'],
  [Tag.date, 'a date'],
  [Tag.address, 'a Mina address'],
  [Tag.fields, 'an o1js value'],
]);

// Names the kind of a value and never the value, which may be private.
function nounOfClaim(claim: Claim): string {
  if (Array.isArray(claim)) return `a list of ${claim.length}`;
  if (claim instanceof Uint8Array) return `${claim.length} bytes`;
  return isClaimRecord(claim) ? 'an object' : (TAG_NOUNS.get(attributeOf(claim)[0]) as string);
}
