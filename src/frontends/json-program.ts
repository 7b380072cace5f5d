/** JSON programs: `{name, input, output, logic}`. */
import { z } from 'zod';
import { joinPath, splitPath } from '../credential/path.js';
import { isRecord } from '../io/json.js';
import { excerpt } from '../io/text.js';
import { parseWith } from '../io/versioned.js';
import { located, shorten, SPEC_LIMITS, SpecChecker } from '../spec/check.js';
import { definitionOf, isShared, slotOf } from '../spec/operations/index.js';
import { parseType, type ValueType } from '../spec/types/value-type.js';
import {
  CREDENTIAL,
  emptyDraft,
  literal,
  reference,
  referenceIn,
  refuse,
  term,
  tooLarge,
  type Draft,
  type DraftInput,
  type Place,
  type Term,
} from './draft.js';
import { unquoted } from './rule.js';

const schema = z.strictObject({
  name: z.string().optional(),
  description: z.string().optional(),
  input: z.custom<Record<string, unknown>>(isRecord, 'must be an object of types').optional(),
  output: z.custom<Record<string, unknown>>(isRecord, 'must be an object of types').optional(),
  logic: z.custom((logic) => logic !== undefined, 'is missing'),
});

/** The keys under which an operation's operands are written, if they are not listed in `inputs`. */
export function operandNames(op: string): readonly string[] {
  const {
    operandNames: names,
    arity: [least, most],
  } = definitionOf(op);
  return names ?? (most === 0 ? [] : least === 1 ? ['input'] : ['firstInput', 'secondInput']);
}

export function programDraft(json: unknown): Draft {
  const { input = {}, output = {}, logic } = parseWith(schema, json, 'program');
  const draft = emptyDraft();
  for (const [name, type] of Object.entries(input)) {
    if (draft.inputs.size >= SPEC_LIMITS.inputs)
      tooLarge(() => 'input', `${SPEC_LIMITS.inputs} inputs`);
    draft.inputs.set(name, inputOf(name, type));
  }
  draft.needsCredential = ![...draft.inputs.values()].some(
    (each) => 'declared' in each && each.declared.role === 'attestation',
  );
  const result = new LogicReader().operand(logic, 'logic', 0);
  const names = Object.keys(output);
  const values = outputValues(result, names);
  const outputs = names.map((name, index): [string, Term] => {
    const type = located(`output ${excerpt(name, 64)}`, () => parseType(output[name]));
    return [name, withOutputType(values[index], type)];
  });
  draft.outputs = new Map(outputs);
  // A program that is one condition must hold, whatever its output is called.
  const isCondition =
    names.length === 0 || (result.op !== 'record' && output[names[0]] === 'boolean');
  if (isCondition && names[0] !== 'valid') draft.conditions.push(result);
  return draft;
}

function inputOf(name: string, type: unknown): DraftInput {
  if (type === 'string') return { role: 'public', hint: 'string', narrowOnly: true };
  const declaration = isRecord(type) && 'role' in type ? type : { role: 'public', type };
  return { declared: new SpecChecker({ [name]: declaration }).inputs[name] };
}

function outputValues(result: Term, names: string[]): Term[] {
  const place = (): string => 'output';
  if (result.op !== 'record') {
    return names.length > 1
      ? refuse(place, 'several outputs need a record as the logic')
      : [result];
  }
  const members = new Map((result.param as string[]).map((name, at) => [name, result.args[at]]));
  if (names.length !== members.size || names.some((name) => !members.has(name))) {
    refuse(place, `must name the fields of the record: ${excerpt([...members.keys()].join(', '))}`);
  }
  return names.map((name) => members.get(name) as Term);
}

// A hash or an address is written as text, so `string` describes those too.
function withOutputType(value: Term, type: ValueType): Term {
  const { gives } = definitionOf(value.op);
  const isTextual = gives === 'field' || gives === 'publicKey';
  return type === 'string' && isTextual ? value : { ...value, type };
}

class LogicReader {
  private nodes = 0;

  operand(json: unknown, path: string, depth: number): Term {
    const place = (): string => shorten(path);
    if (++this.nodes > SPEC_LIMITS.nodes) tooLarge(place, `${SPEC_LIMITS.nodes} nodes`);
    if (depth > SPEC_LIMITS.depth) tooLarge(place, `${SPEC_LIMITS.depth} levels`);
    if (typeof json === 'string') return textOperand(place, json);
    if (!isRecord(json) || Object.keys(json).some((key) => key.startsWith('$'))) {
      return unquoted(place, json);
    }
    const { operation: op, ...rest } = json;
    if (typeof op !== 'string')
      refuse(place, 'a node needs an operation; write an object value as a literal');
    located(place, () => definitionOf(op));
    if (op === 'literal') return literalNode(place, rest);
    const { param, operands } = operandsOf(place, op, rest);
    const args: Term[] = [];
    for (const [key, operand] of operands) {
      const isCredential = operand === CREDENTIAL && slotOf(op, args.length) === 'attestation';
      args.push(
        isCredential
          ? reference(place, CREDENTIAL)
          : this.operand(operand, `${path}.${key}`, depth + 1),
      );
    }
    // `country` for `credential.country` would make a condition that holds for everyone.
    if (
      args.length > 1 &&
      isShared(slotOf(op, 0)) &&
      args.every((arg) => arg.value !== undefined)
    ) {
      refuse(place, `${op} compares only literals; an attribute is written credential.<path>`);
    }
    return operation(place, op, args, param);
  }
}

/** `term`, but `exists` may name its attribute as one path. */
export function operation(place: Place, op: string, args: Term[], param?: unknown): Term {
  const found = op === 'exists' && args.length === 1 ? referenceIn(args[0]) : undefined;
  if (found === undefined || found.path.length === 0) return term(place, op, args, param);
  return term(place, op, [reference(place, found.input)], joinPath(found.path));
}

function operandsOf(
  place: Place,
  op: string,
  node: Record<string, unknown>,
): { operands: [key: string, operand: unknown][]; param?: unknown } {
  const written = Object.keys(node).sort().join();
  const listed = (key: string, list: unknown[]): [string, unknown][] =>
    Array.from(list.slice(0, SPEC_LIMITS.nodes), (item, index) => [`${key}.${index}`, item]);
  if (op === 'record') {
    if (written !== 'fields' || !isRecord(node.fields))
      refuse(place, 'record takes an object of fields');
    const fields = Object.entries(node.fields);
    return {
      operands: fields.map(([key, field]) => [`fields.${excerpt(key, 40)}`, field]),
      param: fields.map(([key]) => key),
    };
  }
  if (op === 'input' || op === 'property')
    refuse(place, 'write a path: input.<name> or credential.<path>');
  if (written === 'inputs' && Array.isArray(node.inputs))
    return { operands: listed('inputs', node.inputs) };
  const names = operandNames(op);
  if (written !== [...names].sort().join()) {
    refuse(
      place,
      `${op} takes ${names.length === 0 ? 'no operands' : `${names.join(', ')}, or a list of inputs`}`,
    );
  }
  const takesOptions = definitionOf(op).arity[1] > names.length;
  const operands = names.flatMap((name): [string, unknown][] => {
    const operand = node[name];
    const isOptions = takesOptions && name === 'secondInput' && Array.isArray(operand);
    return isOptions ? listed(name, operand) : [[name, operand]];
  });
  return { operands };
}

function literalNode(place: Place, { value, type, ...unknownKeys }: Record<string, unknown>): Term {
  if (value === undefined || Object.keys(unknownKeys).length > 0) {
    refuse(place, 'literal takes a value and, optionally, its type');
  }
  const stated = type === undefined ? undefined : located(place, () => parseType(type));
  return { ...literal(place, value), type: stated };
}

function textOperand(place: Place, text: string): Term {
  if (!/^\s*(?:credential|input)s?\./i.test(text)) return unquoted(place, text);
  const [root, ...path] = splitPath(literal(place, text).value as string);
  if (root === CREDENTIAL) return reference(place, CREDENTIAL, path);
  if (root === 'input') return reference(place, path[0], path.slice(1));
  return refuse(
    place,
    `${excerpt(text, 60)} looks like a path, which starts with credential. or input.; if it is text, write it as a literal`,
  );
}
