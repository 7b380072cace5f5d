/** A Spec's outputs as o1js values, inside a zkApp's method. */
import { Bool, Field, Int64, Provable, PublicKey, UInt8, UInt32, UInt64 } from 'o1js';
import { UNIT } from '../../src/core/decimal.js';
import { hashText } from '../../src/core/hash.js';
import { InputError } from '../../src/errors.js';
import { hashOutputs, type Statement } from '../../src/presentation/circuit/statement.js';
import { toValueType } from '../../src/spec/types/declare.js';
import type { ShapeOf } from '../../src/spec/types/infer.js';
import { isArrayType, membersOfType, type ValueType } from '../../src/spec/types/value-type.js';
import { nounOf, sizeOf, splitMembers } from '../../src/spec/types/values.js';
import { hashType, type GatedPolicy } from './policy.js';

/** An output declared as `String`. */
export class RevealedText {
  constructor(readonly hash: Field) {}

  equals(text: string): Bool {
    return this.hash.equals(hashText(text));
  }
}

/** An output declared as `Number`, in units of 10^-18. */
export class RevealedNumber {
  constructor(readonly units: Field) {}

  /** Fails for a fraction or a negative number. */
  toUInt64(): UInt64 {
    const whole = Provable.witness(UInt64, () => BigInt.asUintN(64, this.units.toBigInt() / UNIT));
    whole.value.mul(UNIT).assertEquals(this.units, 'the output is not a UInt64');
    return whole;
  }
}

interface Leaves {
  string: RevealedText;
  number: RevealedNumber;
  /** Milliseconds since 1970. */
  date: Field;
  field: Field;
  boolean: Bool;
  uint8: UInt8;
  uint32: UInt32;
  uint64: UInt64;
  int64: Int64;
  publicKey: PublicKey;
}

// The Spec's circuit has constrained each value to its type.
const READERS: { [Name in keyof Leaves]: (fields: Field[]) => Leaves[Name] } = {
  string: ([hash]) => new RevealedText(hash),
  number: ([units]) => new RevealedNumber(units),
  date: ([time]) => time,
  field: ([field]) => field,
  boolean: ([bit]) => Bool.Unsafe.fromField(bit),
  uint8: ([value]) => UInt8.Unsafe.fromField(value),
  uint32: ([value]) => UInt32.Unsafe.fromField(value),
  uint64: ([value]) => UInt64.Unsafe.fromField(value),
  int64: (fields) => Int64.fromFields(fields),
  publicKey: (fields) => PublicKey.fromFields(fields),
};

export type Revealed<S> = S extends keyof Leaves ? Leaves[S] : { [K in keyof S]: Revealed<S[K]> };

/** A presentation that the zkApp has accepted. */
export interface Admitted {
  /** Zero if the zkApp has no scope. */
  nullifier: Field;
  /**
   * The Spec's outputs, declared with the Spec's own names and types, in its order.
   *
   *     const { weight } = admitted.outputs({ country: String, weight: UInt32 });
   */
  outputs<const D>(declared: D): Revealed<ShapeOf<D>>;
}

export function admitted(
  policy: GatedPolicy,
  { nullifier, outputsHash }: Pick<Statement, 'nullifier' | 'outputsHash'>,
  elements: () => readonly bigint[],
): Admitted {
  return {
    nullifier,
    outputs(declared: unknown): never {
      const type = toValueType(declared);
      // Otherwise a swapped member, or a Number read as an integer, would pass unnoticed.
      policy.outputsType.assertEquals(
        hashType(type),
        "the Spec's outputs have other names or types, or another order, than the method declares",
      );
      const size = sizeOf(type);
      const fields: Field[] = Provable.witnessFields(size, () =>
        Array.from({ length: size }, (_, index) => elements()[index] ?? 0n),
      );
      hashOutputs(fields).assertEquals(outputsHash, 'the outputs are not those that were proved');
      return read(type, fields) as never;
    },
  };
}

function read(type: ValueType, fields: Field[]): unknown {
  if (typeof type === 'string' && type in READERS) {
    return READERS[type as keyof Leaves](fields);
  }
  if (membersOfType(type) === undefined) {
    const message = `a zkApp cannot read ${nounOf(type)} as an output; give it a type in the Spec`;
    throw new InputError('SPEC_INVALID', message);
  }
  const members = splitMembers(type, fields).map((it) => [it.key, read(it.type, it.fields)]);
  return isArrayType(type) ? members.map(([, member]) => member) : Object.fromEntries(members);
}
