/** Operations that name, build and take apart values. */
import { hex } from '@scure/base';
import { formatUnits } from '../../core/decimal.js';
import { toFields } from '../../core/hash.js';
import {
  claimAt,
  claimToJson,
  fieldsIn,
  membersOf,
  toClaim,
  unitsOf,
  type Claim,
} from '../../credential/claims.js';
import { isRecord, own, type Json } from '../../io/json.js';
import { excerpt, quoted } from '../../io/text.js';
import type { InputDeclaration, TypedNode } from '../data.js';
import { membersOfType, parseType, type ValueType } from '../types/value-type.js';
import { castGiven, encode, nounOf, splitMembers } from '../types/values.js';
import { MANY, wrongType, type Definitions } from './definition.js';

export type LiteralParam = { type: ValueType; value: Json };

const MAX_VALUE_WORDS = 1_000;
const lastWords = new WeakMap<InputDeclaration, { value: Claim; words: string }>();

export const structureOperations: Definitions = {
  input: {
    arity: [0, 0],
    atomic: true,
    param: textParam,
    type: (_args, name, inputs) =>
      own(inputs, name as string)?.type ??
      wrongType(
        `there is no input ${excerpt(name as string)} (inputs: ${Object.keys(inputs).join(', ')})`,
      ),
    evaluate: (_args, { param }, world) => world.inputs[param as string],
    circuit: (_args, { param }, world) => world.inputs[param as string],
    words(_args, { param }, { inputs, values }) {
      const name = param as string;
      const input = inputs[name];
      const value = input.role === 'constant' ? input.value : own(values, name);
      if (value !== undefined) return `${name} (${inputWords(input, value)})`;
      const isUnvouched =
        input.role === 'private' || (input.role === 'attestation' && input.kind === 'none');
      return isUnvouched ? `self-asserted ${name}` : name;
    },
    rows: () => 0,
  },

  literal: {
    arity: [0, 0],
    atomic: true,
    param(param) {
      if (!isRecord(param)) wrongType('needs a type and a value');
      const type = parseType(param.type);
      return { type, value: claimToJson(castGiven(type, param.value, ['the literal'])) };
    },
    type: (_args, param) => (param as LiteralParam).type,
    evaluate: (_args, node) => literalValue(node),
    circuit: (_args, node) => toFields(encode(node.type, literalValue(node))),
    words: (_args, node) => claimWords(literalValue(node)),
    rows: () => 0,
  },

  property: {
    arity: [1, 1],
    atomic: true,
    param: textParam,
    type([parent], key) {
      const members =
        membersOfType(parent.type) ?? wrongType(`${nounOf(parent.type)} has no members`);
      const known = excerpt(members.map(([name]) => name).join(', '));
      const member = members.find(([name]) => name === key);
      return (
        member?.[1] ??
        wrongType(`there is no member ${excerpt(key as string)} (declared: ${known})`)
      );
    },
    evaluate: ([parent], { param }) => claimAt(parent.value, [param as string]) as Claim,
    circuit: ([parent], { param }) =>
      splitMembers(parent.type, parent.fields).flatMap(({ key, fields }) =>
        key === param ? fields : [],
      ),
    words: ([parent], { param }) => `${parent}.${keyWords(param as string)}`,
    rows: () => 0,
  },

  record: {
    arity: [0, MANY],
    atomic: true,
    param: (names) =>
      Array.isArray(names) ? names.map(textParam) : wrongType('needs a list of names'),
    type(args, param) {
      const names = param as string[];
      if (names.length !== args.length) wrongType('needs one name for each value');
      return parseType({ record: args.map((arg, index) => [names[index], arg.type]) });
    },
    evaluate: (args, { param }) =>
      Object.fromEntries(args.map((arg, index) => [(param as string[])[index], arg.value])),
    circuit: (args) => args.flatMap((arg) => arg.fields),
    words: (args, { param }) =>
      `{${args.map((arg, index) => `${keyWords((param as string[])[index])}: ${arg}`).join(', ')}}`,
    rows: () => 0,
  },
};

export function isLiteral({ op, param }: TypedNode, value: boolean): boolean {
  return op === 'literal' && (param as LiteralParam).value === value;
}

export function textParam(param: unknown): string {
  if (typeof param !== 'string' || param.length > 1_024)
    wrongType('needs a name of at most 1,024 characters');
  if (/\p{Cs}/u.test(param)) wrongType('a name holds half of a surrogate pair');
  return param.normalize('NFC');
}

/** A key as it is if plain, else quoted, so that it cannot pose as other words. */
export function keyWords(key: string): string {
  return /^[\p{L}\p{N}_@-]+$/u.test(key) ? key : quoted(key);
}

export function claimWords(claim: Claim): string {
  if (typeof claim === 'string') return quoted(claim);
  if (claim instanceof Uint8Array) return `0x${hex.encode(claim)}`;
  const members = membersOf(claim);
  if (Array.isArray(claim)) return `[${claim.map(claimWords).join(', ')}]`;
  if (members)
    return `{${members.map(([key, item]) => `${keyWords(key)}: ${claimWords(item)}`).join(', ')}}`;
  const units = unitsOf(claim);
  return units === undefined ? String(fieldsIn(claim) ?? claim) : formatUnits(units);
}

/** Cut short and remembered: a stranger's Spec can mention one huge value thousands of times. */
function inputWords(input: InputDeclaration, value: Claim): string {
  const known = lastWords.get(input);
  if (known?.value === value) return known.words;
  const whole = claimWords(toClaim(value));
  const rest = whole.length - MAX_VALUE_WORDS;
  const words =
    rest > 0 ? `${whole.slice(0, MAX_VALUE_WORDS)}… and ${rest} more characters` : whole;
  lastWords.set(input, { value, words });
  return words;
}

function literalValue({ type, param }: TypedNode): Claim {
  return castGiven(type, (param as LiteralParam).value, []);
}
