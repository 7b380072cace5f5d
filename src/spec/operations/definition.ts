import { Bool, type Field, type PublicKey } from 'o1js';
import type { Claim } from '../../credential/claims.js';
import { InputError, RefusedError } from '../../errors.js';
import type { Json } from '../../io/json.js';
import type { Attested, AttestedFields } from '../attestations/kind.js';
import type { InputDeclarations, TypedNode } from '../data.js';
import type { MerkleSet } from '../merkle-set.js';
import type { NamedType, ValueType } from '../types/value-type.js';
import { nounOf } from '../types/values.js';

/** Everything a Spec can see, as plain values. */
export interface World {
  /** Every input, cast to its type. */
  inputs: Record<string, Claim>;
  attested: Record<string, Attested>;
  owner: PublicKey;
  time: number;
  sets: readonly MerkleSet[];
}

/** The same in a circuit. */
export interface CircuitWorld {
  inputs: Record<string, Field[]>;
  attested: Record<string, AttestedFields>;
  owner: PublicKey;
  time: Field;
  /** For witnesses only. */
  plain(): World;
}

export interface Value extends TypedNode {
  value: Claim;
}

export interface Wires extends TypedNode {
  fields: Field[];
  /** For witnesses only. */
  plain(): Claim;
}

export interface Wording {
  inputs: InputDeclarations;
  /** The public inputs' values, where they are known. */
  values: Record<string, Claim>;
}

/**
 * What an operand is expected to be. It types a literal, and an attribute that nobody declared; the
 * type rule has the last word. Operands that are `alike` or `ordered` share one type, and a
 * function is given the first operand's type.
 */
export type Slot =
  | NamedType
  | 'alike'
  | 'ordered'
  | 'attestation'
  | 'free'
  | ((first: ValueType) => ValueType | undefined);

/**
 * One operation: its type rule, plain meaning, circuit and wording. Evaluation is strict in both
 * forms, so a division by zero in a branch that is not taken still fails.
 */
export interface OperationDefinition {
  arity: readonly [least: number, most: number];
  /** A slot for each operand; the last one repeats. Default: `free`. */
  takes?: readonly Slot[];
  /** The result's type, where it is known before the operands' types are. */
  gives?: NamedType | 'alike';
  /** The operands' keys in a JSON program, where they are not the usual ones. */
  operandNames?: readonly string[];
  /** Checks an untrusted parameter and returns its canonical form. Absent if there is none. */
  param?(param: unknown): Json;
  type(args: TypedNode[], param: Json, inputs: InputDeclarations): ValueType;
  evaluate(args: Value[], node: TypedNode, world: World): Claim;
  circuit(args: Wires[], node: TypedNode, world: CircuitWorld): Field[];
  words(args: string[], node: TypedNode, wording: Wording): string;
  /** An upper bound, which a test holds to the real count. */
  rows(node: TypedNode): number;
  /** True if the wording needs no brackets inside another's. */
  atomic?: boolean;
}

export type Definitions = Record<string, OperationDefinition>;

export const MANY = 1_000;

export function wrongType(problem: string): never {
  throw new InputError('SPEC_INVALID', problem);
}

export function requireType(arg: TypedNode, type: ValueType & string): void {
  if (arg.type !== type) wrongType(`needs ${nounOf(type)}, not ${nounOf(arg.type)}`);
}

/** The statement has no value for these inputs, so it cannot be proved. */
export function undefinedResult(problem: string): never {
  throw new RefusedError('STATEMENT_UNDEFINED', problem);
}

/** Every boolean's field was constrained where it entered the circuit. */
export function asBool({ fields }: Wires): Bool {
  return Bool.Unsafe.fromField(fields[0]);
}
