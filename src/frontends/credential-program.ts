import { claimToJson, toClaim } from '../credential/claims.js';
import type { Json } from '../io/json.js';
import type { InputDeclaration } from '../spec/data.js';
import { MerkleSet } from '../spec/merkle-set.js';
import type { CheckedSpec, UnknownTypes } from '../spec/spec.js';
import type { ValueType } from '../spec/types/value-type.js';
import { compileDraft } from './compile.js';
import { operandNames, programDraft } from './json-program.js';

/** One node of a program's logic, as plain JSON. */
export type LogicNode = { operation: string; [key: string]: Json };

/** `credential.<path>`, `input.<name>`, a literal or a node. */
export type Operand = string | number | bigint | boolean | null | Date | LogicNode | object;

export interface ProgramDefinition {
  /** For people; it is no part of the Spec or its hash. */
  name?: string;
  description?: string;
  /** A type declares a public input. */
  input?: Record<string, ValueType | InputDeclaration>;
  output?: Record<string, ValueType>;
  logic: Operand;
}

/** A checked JSON program. `JSON.stringify` gives the file that `--spec` reads. */
export interface CredentialProgram extends ProgramDefinition {
  readonly spec: CheckedSpec<UnknownTypes>;
  toJSON(): ProgramDefinition;
}

export const credentialProgram = {
  create(definition: ProgramDefinition): CredentialProgram {
    const { spec } = compileDraft(programDraft(definition));
    return { ...definition, spec, toJSON: () => definition };
  },
};

type Unary = (input: Operand) => LogicNode;
type Binary = (first: Operand, second: Operand) => LogicNode;
type Many = (...inputs: Operand[]) => LogicNode;
type Choice = (value: Operand, options: readonly Operand[]) => LogicNode;

/** Builds the nodes of a JSON program. */
export const Operations = {
  equals: named('equals') as Binary,
  notEquals: named('notEquals') as Binary,
  lessThan: named('lessThan') as Binary,
  lessThanOrEqual: named('lessThanOrEqual') as Binary,
  greaterThan: named('greaterThan') as Binary,
  greaterThanOrEqual: named('greaterThanOrEqual') as Binary,
  between: named('between') as (input: Operand, low: Operand, high: Operand) => LogicNode,
  /** Takes the conditions one by one, or as a list; so does `or`. */
  and: junction('and'),
  or: junction('or'),
  not: named('not') as Unary,
  ifThenElse: named('ifThenElse') as (condition: Operand, yes: Operand, no: Operand) => LogicNode,
  add: named('add') as Binary,
  sub: named('sub') as Binary,
  mul: named('mul') as Binary,
  div: named('div') as Binary,
  oneOf: named('oneOf') as Choice,
  notOneOf: named('notOneOf') as Choice,
  /** The set is a `MerkleSet`, its root, or an input that holds the root. */
  inSet: named('inSet') as Binary,
  notInSet: named('notInSet') as Binary,
  contains: named('contains') as Binary,
  exists: named('exists') as (path: string) => LogicNode,
  age: named('age') as Unary,
  now: named('now') as () => LogicNode,
  owner: named('owner') as () => LogicNode,
  issuer: (attestation = 'credential'): LogicNode => named('issuer')(attestation),
  hash: named('hash'),
  verifySignature: named('verifySignature') as (
    message: Operand,
    signature: Operand,
    publicKey: Operand,
  ) => LogicNode,
  verifyProof: named('verifyProof') as (proof: string, publicInput: Operand) => LogicNode,
  /** Several outputs, by name. */
  record: (fields: Record<string, Operand>): LogicNode => ({
    operation: 'record',
    fields: Object.fromEntries(
      Object.entries(fields).map(([name, field]) => [name, toJson(field)]),
    ),
  }),
  /** A value that is never read as a path. */
  literal: (value: unknown, type?: ValueType): LogicNode => ({
    operation: 'literal',
    value: claimToJson(toClaim(value)),
    ...(type !== undefined && { type }),
  }),
};

function named(operation: string): Many {
  return (...operands): LogicNode => {
    const names = operandNames(operation);
    if (operands.length !== names.length) return { operation, inputs: operands.map(toJson) };
    return {
      operation,
      ...Object.fromEntries(names.map((name, at) => [name, toJson(operands[at])])),
    };
  };
}

function junction(operation: string): Many {
  return (...conditions) => ({ operation, inputs: conditions.flat().map(toJson) });
}

function toJson(operand: unknown): Json {
  if (Array.isArray(operand)) return operand.map(toJson);
  if (typeof operand === 'object' && operand !== null && 'operation' in operand)
    return operand as LogicNode;
  return claimToJson(toClaim(operand instanceof MerkleSet ? operand.root : operand));
}
