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
import { MANY, wrongType, type Definitions, type Wording } from './definition.js';

export type LiteralParam = { type: ValueType; value: Json };

/** A value that the request fixes, in words. */
interface Shown {
  words: string;
  isCut: boolean;
}

const MAX_VALUE_WORDS = 1_000;
const MAX_MEMBER_WORDS = 100;
// A stranger's Spec can mention one huge value thousands of times.
const lastClaims = new WeakMap<
  InputDeclaration,
  { given: Claim; claim: Claim; shown: Map<Claim, Shown> }
>();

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
    words(_args, node, wording) {
      const name = node.param as string;
      const input = wording.inputs[name];
      const fixed = fixedValue(node, wording);
      if (fixed !== undefined) return `${name} (${fixed.words})`;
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
    words([parent], node, wording) {
      // Only the member that is read, so that the others cannot crowd it out.
      const fixed = fixedValue(node, wording);
      return fixed === undefined
        ? `${parent}.${keyWords(node.param as string)}`
        : `${pathWords(pathOf(node) as string[])} (${fixed.words})`;
    },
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
  if (key.length > MAX_MEMBER_WORDS) return `${quoted(key.slice(0, MAX_MEMBER_WORDS))}…`;
  // Modifier letters can look like quotes and colons, and fillers like spaces.
  return /^[\p{L}\p{N}_@-]+$/u.test(key) && !/[\p{DI}\u02b0-\u02ff]/u.test(key) ? key : quoted(key);
}

export function pathWords(path: readonly string[]): string {
  return path.map(keyWords).join('.');
}

export function claimWords(claim: Claim, leafLength = Infinity): string {
  const words = (item: Claim): string => claimWords(item, leafLength);
  const members = membersOf(claim);
  if (Array.isArray(claim)) return `[${claim.map(words).join(', ')}]`;
  if (members)
    return `{${members.map(([key, item]) => `${keyWords(key)}: ${words(item)}`).join(', ')}}`;
  return cut(leafWords(claim), leafLength);
}

function leafWords(claim: Claim): string {
  if (typeof claim === 'string') return quoted(claim);
  if (claim instanceof Uint8Array) return `0x${hex.encode(claim)}`;
  const units = unitsOf(claim);
  return units === undefined ? String(fieldsIn(claim) ?? claim) : formatUnits(units);
}

function cut(words: string, length: number): string {
  const rest = words.length - length;
  return rest > 0 ? `${words.slice(0, length)}… and ${rest} more characters` : words;
}

/** The input's name and the keys below it, if the node is an input or a member of one. */
export function pathOf({ op, args, param }: TypedNode): string[] | undefined {
  if (op === 'input') return [param as string];
  const parent = op === 'property' ? pathOf(args[0]) : undefined;
  return parent && [...parent, param as string];
}

/** The value of a constant or a public input, or of a member of one. */
export function fixedValue(node: TypedNode, { inputs, values }: Wording): Shown | undefined {
  const [name, ...keys] = pathOf(node) ?? [];
  if (name === undefined) return undefined;
  const input = inputs[name];
  const given = input.role === 'constant' ? input.value : own(values, name);
  if (given === undefined) return undefined;
  let known = lastClaims.get(input);
  if (known?.given !== given) known = { given, claim: toClaim(given), shown: new Map() };
  lastClaims.set(input, known);
  const claim = claimAt(known.claim, keys) ?? null;
  if (!known.shown.has(claim)) known.shown.set(claim, shorten(claim));
  return known.shown.get(claim);
}

/** Long members are cut first, so that short ones stay in view. */
function shorten(claim: Claim): Shown {
  const whole = claimWords(claim);
  const isCut = whole.length > MAX_VALUE_WORDS;
  const words = isCut && membersOf(claim) ? claimWords(claim, MAX_MEMBER_WORDS) : whole;
  return { words: cut(words, MAX_VALUE_WORDS), isCut };
}

function literalValue({ type, param }: TypedNode): Claim {
  return castGiven(type, (param as LiteralParam).value, []);
}
