/** A Spec as plain data. Every front end produces this, and the one compiler reads it. */
import type { Json } from '../io/json.js';
import type { ValueType } from './types/value-type.js';

export interface Node {
  op: string;
  args?: Node[];
  param?: Json;
}

export interface AttestationInput {
  role: 'attestation';
  kind: string;
  /** The attributes that the Spec reads. */
  type: ValueType;
  options: { [key: string]: Json };
}

export type InputDeclaration =
  | { role: 'public' | 'private'; type: ValueType }
  | { role: 'constant'; type: ValueType; value: Json }
  | AttestationInput;

export type InputDeclarations = Record<string, InputDeclaration>;

export interface SpecJson {
  inputs: InputDeclarations;
  assert: Node;
  /** What is revealed; an empty record if nothing is. */
  data: Node;
}

/** A node that passed its operation's type rule. */
export interface TypedNode {
  op: string;
  args: TypedNode[];
  param?: Json;
  type: ValueType;
}
