/** Compile-time mirrors of `declare.ts`: from a declared type to its shape, and on to its values. */
import type { Bool, Field, Int64, PublicKey, Signature, UInt8, UInt32, UInt64 } from 'o1js';
import type { Claim, ExactDecimal, FieldList } from '../../credential/claims.js';
import type { DeclaredType } from './declare.js';
import type { NamedType, NUMERIC_TYPES } from './value-type.js';

export type NumericShape = (typeof NUMERIC_TYPES)[number];

/** A number is a plain `number` whenever that is exact. */
export type Numeric = number | bigint | ExactDecimal;

/** What `toValueType` accepts. */
export type TypeDeclaration =
  | NamedType
  | DeclaredType
  | BigIntConstructor
  | (abstract new (...args: never[]) => unknown)
  | { sizeInFields(): number }
  | { provable: object }
  | readonly TypeDeclaration[]
  | { readonly [key: string]: TypeDeclaration };

export type ShapeOf<D> = D extends NamedType
  ? D
  : D extends DeclaredType
    ? 'any'
    : D extends NumberConstructor | BigIntConstructor
      ? 'number'
      : D extends StringConstructor
        ? 'string'
        : D extends BooleanConstructor
          ? 'boolean'
          : D extends DateConstructor
            ? 'date'
            : D extends ArrayConstructor
              ? 'list'
              : D extends abstract new (...args: never[]) => infer I
                ? ShapeOfInstance<I>
                : D extends { provable: { toFields(value: infer I): unknown } }
                  ? ShapeOfInstance<I>
                  : D extends { toFields(value: infer I): unknown }
                    ? ShapeOfInstance<I>
                    : { -readonly [K in keyof D]: ShapeOf<D[K]> };

type Instances = [
  [Field, 'field'],
  [Bool, 'boolean'],
  [UInt64, 'uint64'],
  [UInt32, 'uint32'],
  [UInt8, 'uint8'],
  [Int64, 'int64'],
  [PublicKey, 'publicKey'],
  [Signature, 'signature'],
  [{ toBytes(): Uint8Array }, 'bytes'],
  [string | number | bigint | boolean | null | undefined, 'auxiliary'],
  [{ toFields(): unknown }, 'fields'],
];

type ShapeOfInstance<I, Rest = Instances> = Rest extends [[infer Class, infer Shape], ...infer More]
  ? [I] extends [Class]
    ? Shape
    : ShapeOfInstance<I, More>
  : { [K in keyof I]: ShapeOfInstance<I[K]> };

interface PlainLeaves {
  number: Numeric;
  field: bigint;
  uint8: number;
  uint32: number;
  uint64: bigint;
  int64: bigint;
  boolean: boolean;
  string: string;
  date: string;
  publicKey: string;
  signature: FieldList;
  fields: FieldList;
  bytes: Uint8Array;
  list: readonly Claim[];
  any: Claim;
  auxiliary: null;
}

type Whole = number | bigint;

interface GivenLeaves {
  number: Numeric | Field | UInt8 | UInt32 | UInt64 | Int64;
  field: Whole | Field;
  uint8: Whole | UInt8;
  uint32: Whole | UInt32;
  uint64: Whole | UInt64;
  int64: Whole | Int64;
  boolean: boolean | Bool;
  string: string;
  date: string | Date;
  publicKey: string | PublicKey;
  signature: string | Signature | FieldList;
  fields: object;
  bytes: string | Uint8Array | { toBytes(): Uint8Array };
  list: readonly unknown[];
  any: unknown;
  auxiliary: unknown;
}

/** What a verifier receives for a shape. */
export type Plain<S> = S extends keyof PlainLeaves
  ? PlainLeaves[S]
  : { [K in keyof S]: Plain<S[K]> };

/** What a caller may pass for a shape. */
export type Given<S> = S extends keyof GivenLeaves
  ? GivenLeaves[S]
  : { [K in keyof S]: Given<S[K]> };
