import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToNumberBE } from '@noble/curves/utils.js';
import { z } from 'zod';
import { BYTES_PER_FIELD } from '../core/hash.js';
import { canonicalJson } from '../io/json.js';
import { parseVersioned } from '../io/versioned.js';
import { kindOf } from './attestations/kind.js';
import { located, refuseAuxiliary, SpecChecker, toNode, typeNode } from './check.js';
import type {
  AttestationInput,
  InputDeclaration,
  InputDeclarations,
  SpecJson,
  TypedNode,
} from './data.js';
import { requireType } from './operations/definition.js';
import { isLiteral } from './operations/structure.js';
import { rowsToHash } from './rows.js';
import { membersOfType } from './types/value-type.js';

/** The compile-time view of a Spec: what is given to it, and what it reveals. */
export interface SpecTypes {
  /** The public inputs, which the verifier sets. */
  request: object;
  /** The attestations and private inputs, which the owner supplies. */
  secrets: object;
  outputs: unknown;
}

/** The types of a Spec that was read from data. */
export interface UnknownTypes {
  request: Record<string, unknown>;
  secrets: Record<string, unknown>;
  outputs: unknown;
}

const schema = z.strictObject({ inputs: z.unknown(), assert: z.unknown(), data: z.unknown() });

/** A checked Spec. Make one with `Spec(…)` or a front end; read one with `Spec.fromJSON`. */
export class CheckedSpec<T extends SpecTypes = SpecTypes> {
  /** Never set; it carries `T`. */
  declare readonly types?: T;
  /** Fixed by the inputs, the assertion and the output, however they were written. */
  readonly hash: bigint;
  /** @internal In name order. */
  readonly inputs: InputDeclarations;
  /** @internal */
  readonly assert: TypedNode;
  /** @internal */
  readonly data: TypedNode;
  /** @internal What must hold: the parts of the assertion, and an output named `valid`. */
  readonly conditions: TypedNode[];
  /** @internal An upper bound. */
  readonly rows: number;

  /** @internal */
  constructor(json: Record<keyof SpecJson, unknown>) {
    const checker = new SpecChecker(json.inputs);
    this.inputs = checker.inputs;
    this.assert = checker.node(json.assert, 'assert');
    this.data = checker.node(json.data, 'data');
    located('assert', () => requireType(this.assert, 'boolean'));
    const valid = located('data', () => {
      refuseAuxiliary(this.data.type, 'be made public');
      checker.spend(rowsToHash(this.data.type));
      return validOutput(this.data, this.inputs);
    });
    // The `valid` output is constrained a second time, as a condition.
    if (valid) checker.node(toNode(valid), 'data.valid');
    this.conditions = [this.assert, ...(valid ? [valid] : [])].flatMap(conjuncts);
    this.rows = checker.rows;
    const digest = sha256(new TextEncoder().encode(canonicalJson(this.toJSON())));
    this.hash = bytesToNumberBE(digest.subarray(0, BYTES_PER_FIELD));
  }

  toJSON(): { format: 'attesta-spec'; version: 1 } & SpecJson {
    const { inputs, assert, data } = this;
    return {
      format: 'attesta-spec',
      version: 1,
      inputs,
      assert: toNode(assert),
      data: toNode(data),
    };
  }
}

export function specFromJson(json: unknown): CheckedSpec<UnknownTypes> {
  return new CheckedSpec(parseVersioned('spec', 1, schema, json));
}

export function inputsOf(spec: CheckedSpec, role: 'attestation'): [string, AttestationInput][];
export function inputsOf(
  spec: CheckedSpec,
  role: InputDeclaration['role'],
): [string, InputDeclaration][];
export function inputsOf(
  spec: CheckedSpec,
  role: InputDeclaration['role'],
): [string, InputDeclaration][] {
  return Object.entries(spec.inputs).filter(([, input]) => input.role === role);
}

export function needsIssuers(spec: CheckedSpec): boolean {
  return inputsOf(spec, 'attestation').some(([, input]) => kindOf(input).hasIssuer);
}

/** A verifier that forgets to read `valid` must still be safe, so the circuit asserts it. */
function validOutput(data: TypedNode, inputs: InputDeclarations): TypedNode | undefined {
  const index = membersOfType(data.type)?.findIndex(([key]) => key === 'valid') ?? -1;
  if (index < 0) return undefined;
  const valid =
    data.op === 'record' ? data.args[index] : typeNode('property', [data], 'valid', inputs);
  located('the output valid', () => requireType(valid, 'boolean'));
  return valid;
}

function conjuncts(node: TypedNode): TypedNode[] {
  if (node.op === 'and') return node.args.flatMap(conjuncts);
  return isLiteral(node, true) ? [] : [node];
}
