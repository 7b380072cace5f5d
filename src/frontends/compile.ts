import { claimToJson, type Claim } from '../credential/claims.js';
import { located, SpecChecker, typeNode } from '../spec/check.js';
import type { AttestationInput, InputDeclarations, TypedNode } from '../spec/data.js';
import { literalType } from '../spec/expression.js';
import { corrected } from '../spec/faults.js';
import { expectedTypes } from '../spec/operations/index.js';
import { CheckedSpec, type UnknownTypes } from '../spec/spec.js';
import { sameType, type ValueType } from '../spec/types/value-type.js';
import { castGiven, nounOf } from '../spec/types/values.js';
import { allOf, CREDENTIAL, refuse, term, type Draft, type Term } from './draft.js';
import { Inference, type AttributeTypes } from './inference.js';

export interface CredentialTyping {
  /** Declares the implicit `credential` input. Default: an Attesta credential of any type. */
  attestation?(shape: ValueType): AttestationInput;
  /** Supplies the type of an attribute whose use does not decide it. */
  attributeType?: AttributeTypes;
}

export interface ReadSpec {
  spec: CheckedSpec<UnknownTypes>;
  /** Defaults for public inputs. They are no part of the Spec or its hash. */
  inputs: Record<string, Claim>;
}

export function compileDraft(draft: Draft, options: CredentialTyping = {}): ReadSpec {
  const assert = allOf(() => 'the conditions', draft.conditions.map(asBoolean));
  const data = outputTerm(draft.outputs);
  const open = new Map(draft.inputs);
  if (!open.has(CREDENTIAL) && (draft.needsCredential || [assert, data].some(mentionsCredential))) {
    open.set(CREDENTIAL, { withShape: options.attestation ?? signedCredential });
  }
  const inference = new Inference(open);
  inference.visit(assert);
  inference.visit(data);
  const { inputs } = new SpecChecker(inference.declarations(options.attributeType));
  const parts = { inputs, assert: typed(assert, inputs), data: typed(data, inputs) };
  const stored = draft.isStored
    ? [inputs, ...storedIn(assert, parts.assert), ...storedIn(data, parts.data)]
    : [];
  const spec = new CheckedSpec<UnknownTypes>(corrected(parts, new Set(stored)));
  const defaults = [...draft.defaults].map(([name, { value, place }]) => [
    name,
    located(place, () => castGiven(inputs[name].type, value, ['input', name])),
  ]);
  return { spec, inputs: Object.fromEntries(defaults) };
}

/** The type of a literal that states none, in a place that expects `expected`. */
export function impliedType(
  { value, hint }: { value: Claim; hint?: ValueType },
  expected: ValueType | undefined,
): ValueType {
  return literalType(value, expected ?? hint);
}

export function asBoolean(condition: Term): Term {
  return { ...condition, type: condition.type ?? 'boolean' };
}

function typed(node: Term, inputs: InputDeclarations, expected?: ValueType): TypedNode {
  const { op, value, hint, type, place } = node;
  const known: (TypedNode | undefined)[] = [];
  for (const arg of node.args) known.push(arg.value === undefined ? typed(arg, inputs) : undefined);
  const wanted = expectedTypes(
    op,
    known.map((arg) => arg?.type),
  );
  const args = node.args.map((arg, index) => known[index] ?? typed(arg, inputs, wanted[index]));
  const param =
    value === undefined
      ? node.param
      : { type: type ?? impliedType({ value, hint }, expected), value: claimToJson(value) };
  const result = located(
    () => `${place()} (${op})`,
    () => typeNode(op, args, param, inputs),
  );
  if (type !== undefined && !sameType(type, result.type)) {
    refuse(place, `needs ${nounOf(type)}, not ${nounOf(result.type)}`);
  }
  return result;
}

function storedIn({ isStored, args }: Term, node: TypedNode): TypedNode[] {
  return isStored ? [node] : args.flatMap((arg, at) => storedIn(arg, node.args[at]));
}

function outputTerm(outputs: Draft['outputs']): Term {
  if (!(outputs instanceof Map)) return outputs;
  const values = [...outputs].map(([name, value]) => (name === 'valid' ? asBoolean(value) : value));
  return term(() => 'the outputs', 'record', values, [...outputs.keys()]);
}

function mentionsCredential({ op, param, args }: Term): boolean {
  return op === 'input' ? param === CREDENTIAL : args.some(mentionsCredential);
}

function signedCredential(type: ValueType): AttestationInput {
  return { role: 'attestation', kind: 'signature', type, options: {} };
}
