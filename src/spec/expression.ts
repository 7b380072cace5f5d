import { unitsInRange } from '../core/decimal.js';
import { isFieldText } from '../core/field.js';
import {
  claimToJson,
  fieldsIn,
  isClaimRecord,
  toClaim,
  unitsOf,
  type Claim,
} from '../credential/claims.js';
import { isRecord } from '../io/json.js';
import { located, typeNode } from './check.js';
import type { InputDeclarations, TypedNode } from './data.js';
import { expectedTypes } from './operations/index.js';
import { codecOf } from './types/leaf-codecs.js';
import { isNumeric, type ValueType } from './types/value-type.js';

/** A value inside a Spec. `S` is its shape, for the compiler's sake. */
export class Expression<S = unknown> {
  /** Never set; it carries `S`. */
  declare readonly shape?: S;
  /** @internal */
  readonly node: TypedNode;
  /** @internal The inputs that it mentions. */
  readonly inputs: InputDeclarations;

  /** @internal */
  constructor(node: TypedNode, inputs: InputDeclarations) {
    this.node = node;
    this.inputs = inputs;
  }
}

/** Applies an operation, checking its types at once so that the error points at the call. */
function apply<S>(op: string, args: Expression[], param?: unknown): Expression<S> {
  const inputs: InputDeclarations = Object.assign({}, ...args.map((arg) => arg.inputs));
  const nodes = args.map((arg) => arg.node);
  return new Expression(
    located(op, () => typeNode(op, nodes, param, inputs)),
    inputs,
  );
}

/** An expression as it is, an object of expressions as a record, anything else as a literal. */
export function lift(operand: unknown, expected?: ValueType): Expression {
  if (operand instanceof Expression) return operand;
  if (holdsExpression(operand)) {
    const members = Object.entries(operand as object);
    return apply(
      'record',
      members.map(([, member]) => lift(member)),
      members.map(([key]) => key),
    );
  }
  const claim = toClaim(operand, ['the literal']);
  return apply('literal', [], { type: literalType(claim, expected), value: claimToJson(claim) });
}

/** Like `apply`, for operands as a caller wrote them: a literal takes the type that its place expects. */
export function call<S>(op: string, operands: unknown[], param?: unknown): Expression<S> {
  const lifted = operands.map((operand) => (holdsExpression(operand) ? lift(operand) : undefined));
  const expected = expectedTypes(
    op,
    lifted.map((operand) => operand?.node.type),
  );
  const args = located(op, () =>
    operands.map((operand, at) => lifted[at] ?? lift(operand, expected[at])),
  );
  return apply(op, args, param);
}

/** The type of a literal: the expected one where the value can be read that way, else its own. */
export function literalType(claim: Claim, expected?: ValueType): ValueType {
  const units = unitsOf(claim);
  if (units !== undefined) {
    if (expected === 'any') return expected;
    const asField = expected === 'field' && codecOf('field').cast(claim) !== undefined;
    return asField || !unitsInRange(units) ? 'field' : 'number';
  }
  if (expected === 'field' && isFieldText(claim)) return expected;
  if (typeof claim === 'boolean' && expected !== 'any') return 'boolean';
  if (expected !== undefined && expected !== 'boolean' && !isNumeric(expected)) return expected;
  if (typeof claim === 'string') return 'string';
  if (claim instanceof Uint8Array) return { bytes: claim.length };
  if (Array.isArray(claim)) return 'list';
  if (isClaimRecord(claim))
    return { record: Object.entries(claim).map(([key, member]) => [key, literalType(member)]) };
  const fields = fieldsIn(claim);
  return fields === undefined ? 'any' : { fields: fields.length };
}

function holdsExpression(operand: unknown): boolean {
  if (operand instanceof Expression) return true;
  return (
    (isRecord(operand) || Array.isArray(operand)) && Object.values(operand).some(holdsExpression)
  );
}
