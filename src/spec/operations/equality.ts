import { Bool, type Field } from 'o1js';
import { claimAt, unitsOf, type Claim } from '../../credential/claims.js';
import { codecOf } from '../types/leaf-codecs.js';
import {
  isNumeric,
  leavesOf,
  membersOfType,
  sameType,
  type LeafType,
  type ValueType,
} from '../types/value-type.js';
import { encode, nounOf, sizeOf, splitMembers } from '../types/values.js';
import { MANY, wrongType, type Definitions, type OperationDefinition } from './definition.js';

interface Typed<T> {
  type: ValueType;
  value: T;
}

export const equalityOperations: Definitions = {
  equals: matching(2, true, ([a, b]) => `${a} equals ${b}`),
  notEquals: matching(2, false, ([a, b]) => `${a} is not ${b}`),
  oneOf: matching(MANY, true, ([a, ...options]) => `${a} is one of ${options.join(', ')}`),
  notOneOf: matching(MANY, false, ([a, ...options]) => `${a} is none of ${options.join(', ')}`),
};

/** Whether the first argument equals any of the rest, or with `wanted` false, none. */
function matching(
  most: number,
  wanted: boolean,
  words: OperationDefinition['words'],
): OperationDefinition {
  return {
    arity: [2, most],
    takes: ['alike'],
    gives: 'boolean',
    type([subject, ...options]) {
      const other = options.find((option) => !comparable(subject.type, option.type));
      return other
        ? wrongType(`cannot compare ${nounOf(subject.type)} with ${nounOf(other.type)}`)
        : 'boolean';
    },
    evaluate: ([subject, ...options]) =>
      options.some((option) => valuesEqual(subject, option)) === wanted,
    circuit(args) {
      const [subject, ...options] = args.map(({ type, fields }) => ({ type, value: fields }));
      const found = Bool.anyTrue(options.map((option) => fieldsEqual(subject, option)));
      return [(wanted ? found : found.not()).toField()];
    },
    words,
    rows: ({ args: [subject, ...options] }) =>
      options.reduce((rows, { type }) => rows + rowsToCompare(subject.type, type), 2),
  };
}

export function comparable(a: ValueType, b: ValueType): boolean {
  if (a === b) return true;
  const [left, right] = [a, b].map(membersOfType);
  if (left === undefined || right === undefined)
    return sameType(a, b) || (isNumeric(a) && isNumeric(b));
  const types = new Map(right);
  return (
    left.length === right.length &&
    left.every(([key, type]) => types.has(key) && comparable(type, types.get(key) as ValueType))
  );
}

export function valuesEqual(a: Typed<Claim>, b: Typed<Claim>): boolean {
  return leavesOf(a.type).every(({ path, type }) => {
    const [left, right] = [a, b].map(({ value }) => claimAt(value, path) as Claim);
    if (isNumeric(type)) return unitsOf(left) === unitsOf(right);
    return meaning(type, encode(type, left)).join() === meaning(type, encode(type, right)).join();
  });
}

export function fieldsEqual(a: Typed<Field[]>, b: Typed<Field[]>): Bool {
  if (membersOfType(a.type) !== undefined) {
    const others = new Map(
      splitMembers(b.type, b.value).map(({ key, type, fields }) => [key, { type, value: fields }]),
    );
    return Bool.allTrue(
      splitMembers(a.type, a.value).map(({ key, type, fields }) =>
        fieldsEqual({ type, value: fields }, others.get(key) as Typed<Field[]>),
      ),
    );
  }
  const [left, right] = [a, b].map(({ type, value }) =>
    sameType(a.type, b.type) ? meaning(type, value) : codecOf(type as LeafType).identify(value),
  );
  return Bool.allTrue(left.map((field, index) => field.equals(right[index])));
}

export function rowsToCompare(a: ValueType, b: ValueType): number {
  const fields = [...leavesOf(a), ...leavesOf(b)].filter(({ type }) => type === 'field').length;
  return (
    4 * Math.max(sizeOf(a), sizeOf(b)) + 8 * leavesOf(a).length + (sameType(a, b) ? 0 : 80 * fields)
  );
}

// Two spellings of one date are equal.
function meaning<T>(type: ValueType, fields: T[]): T[] {
  return type === 'any' ? fields.slice(0, 2) : fields;
}
