import { formatUnits } from '../../core/decimal.js';
import { toClaim, unitsOf } from '../../credential/claims.js';
import { isRecord, type Json } from '../../io/json.js';
import { quoted } from '../../io/text.js';
import type { InputDeclaration, InputDeclarations, TypedNode } from '../../spec/data.js';
import { faultsOf } from '../../spec/faults.js';
import { definitionOf, expectedTypes } from '../../spec/operations/index.js';
import { isLiteral, type LiteralParam } from '../../spec/operations/structure.js';
import type { CheckedSpec } from '../../spec/spec.js';
import { isNumeric, sameType, type ValueType } from '../../spec/types/value-type.js';
import { impliedType } from '../compile.js';
import { INFIX, KEY, Level, standsAlone } from './grammar.js';

/** Any Spec in the command language. Reading the text back gives the same hash. */
export function printSpec(spec: CheckedSpec): string {
  const { inputs, assert, data } = spec;
  const print = (node: TypedNode): string => printNode(node, inputs, 0);
  const conditions = assert.op === 'and' && assert.args.length > 1 ? assert.args : [assert];
  const outputs =
    data.op === 'record'
      ? data.args.map(
          (arg, at) => `SET OUTPUT ${printKey((data.param as string[])[at])} ${print(arg)}`,
        )
      : [`OUTPUT ${print(data)}`];
  const statements = [
    ...(faultsOf(spec).length > 0 ? ['UNCORRECTED'] : []),
    ...Object.entries(inputs).map(([name, input]) => printDeclaration(name, input)),
    ...(isLiteral(assert, true) && outputs.length > 0
      ? []
      : conditions.map((node) => `ASSERT ${print(node)}`)),
    ...outputs,
  ];
  return statements.map((statement) => `${statement};\n`).join('');
}

function printDeclaration(name: string, input: InputDeclaration): string {
  const type = printType(input.type);
  switch (input.role) {
    case 'public':
      return `INPUT ${name}: ${type}`;
    case 'private':
      return `PRIVATE ${name}: ${type}`;
    case 'constant':
      return `CONSTANT ${name}: ${type} = ${printValue(input.type, input.value)}`;
    case 'attestation': {
      const kind = /^[A-Za-z][\w-]*$/.test(input.kind) ? input.kind : quoted(input.kind);
      const options = printJson(input.options);
      return `ATTESTATION ${name}: ${kind} ${type}${options === '{}' ? '' : ` WITH ${options}`}`;
    }
  }
}

/** In brackets unless it binds more tightly than `floor`. */
function printNode(
  node: TypedNode,
  inputs: InputDeclarations,
  floor: number,
  expected?: ValueType,
): string {
  const { op, args, param } = node;
  if (op === 'literal') return printLiteral(param as LiteralParam, floor, expected);
  if (op === 'input') {
    const name = param as string;
    return inputs[name].role === 'attestation' && standsAlone(name) ? name : `input.${name}`;
  }
  const infix = args.length > 1 ? INFIX.find((each) => each.op === op) : undefined;
  const level = infix?.level ?? (op === 'not' ? Level.not : Level.atom);
  const wanted = expectedTypes(
    op,
    args.map((arg) => (arg.op === 'literal' ? undefined : arg.type)),
  );
  const parts: string[] = [];
  for (const [index, arg] of args.entries()) {
    // Arithmetic groups to the left, and NOT to the right.
    const groups = op === 'not' || (index === 0 && level >= Level.sum);
    const inner =
      op === 'property' ? Level.atom : level === Level.atom ? 0 : level - Number(groups);
    const isLoneList = args.length === 2 && index === 1 && definitionOf(op).arity[1] > 2;
    // One list among the options is an option itself, which only its stated type can say.
    const stated =
      isLoneList && arg.op === 'literal' && Array.isArray((arg.param as LiteralParam).value);
    parts.push(
      stated ? printCast(arg.param as LiteralParam) : printNode(arg, inputs, inner, wanted[index]),
    );
  }
  if (level === Level.atom) return printAtom(node, parts);
  const text = infix === undefined ? `NOT ${parts[0]}` : parts.join(` ${infix.symbol} `);
  return level > floor ? text : `(${text})`;
}

function printAtom({ op, param }: TypedNode, parts: string[]): string {
  if (op === 'property') return `${parts[0]}.${printKey(param as string)}`;
  if (op === 'record')
    return printMembers(parts.map((part, at) => [(param as string[])[at], part]));
  return `${op}(${[...parts, ...(param === undefined ? [] : [printJson(param)])].join(', ')})`;
}

function printLiteral(param: LiteralParam, floor: number, expected?: ValueType): string {
  const { type, value } = param;
  const text = printValue(type, value);
  const isPlain = !text.startsWith('{') && floor < Level.atom;
  if (isPlain && sameType(type, impliedType({ value: toClaim(value) }, expected))) return text;
  return floor < Level.atom ? printCast(param) : `(${printCast(param)})`;
}

function printCast({ type, value }: LiteralParam): string {
  return `${printValue(type, value)} AS ${printType(type)}`;
}

function printValue(type: ValueType, value: Json): string {
  return isNumeric(type) ? formatUnits(unitsOf(toClaim(value)) as bigint) : printJson(value);
}

function printJson(value: Json): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `[${value.map(printJson).join(', ')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return printMembers(members.map(([key, member]) => [key, printJson(member)]));
}

function printType(type: ValueType): string {
  if (typeof type === 'string') return type;
  if ('bytes' in type) return `bytes(${type.bytes})`;
  if ('fields' in type) return `fields(${type.fields})`;
  if ('array' in type) return `${printType(type.array)}[${type.length}]`;
  return printMembers(type.record.map(([key, member]) => [key, printType(member)]));
}

function printMembers(members: [string, string][]): string {
  return `{${members.map(([key, text]) => `${printKey(key)}: ${text}`).join(', ')}}`;
}

function printKey(key: string): string {
  KEY.lastIndex = 0;
  return KEY.exec(key)?.[0] === key ? key : quoted(key);
}
