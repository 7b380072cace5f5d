import { Field } from 'o1js';
import { NUMBER_LIMIT, UNIT, unitsInRange } from '../../core/decimal.js';
import { numberOf, unitsOf } from '../../credential/claims.js';
import { assertNumber, mulDiv, PRODUCT_LIMIT } from '../../gadgets/decimal.js';
import { assertBelow } from '../../gadgets/range.js';
import { codecOf } from '../types/leaf-codecs.js';
import { isNumeric, type LeafType } from '../types/value-type.js';
import { nounOf } from '../types/values.js';
import {
  undefinedResult,
  wrongType,
  type Definitions,
  type OperationDefinition,
  type Value,
  type Wires,
} from './definition.js';

export const ROWS_PER_OPERAND = 26;

export const arithmeticOperations: Definitions = {
  add: arithmetic(
    'plus',
    40,
    (a, b) => a + b,
    (a, b) => assertNumber(a.add(b)),
  ),
  sub: arithmetic(
    'minus',
    40,
    (a, b) => a - b,
    (a, b) => assertNumber(a.sub(b)),
  ),
  mul: arithmetic(
    'times',
    400,
    (a, b) => scale(a, b, UNIT),
    (a, b) => mulDiv(a, b, Field(UNIT)),
  ),
  div: arithmetic(
    'divided by',
    400,
    (a, b) => scale(a, UNIT, b),
    (a, b) => mulDiv(a, Field(UNIT), b),
  ),
};

/** Any numeric value in 10^-18 units. A Field too large to be a number fails. */
export function unitsValue({ value }: Value): bigint {
  return inRange(unitsOf(value) as bigint);
}

export function unitsField({ type, fields }: Wires): Field {
  if (type !== 'field') return codecOf(type as LeafType).identify(fields)[1];
  assertBelow(fields[0], NUMBER_LIMIT, 'a number is out of range');
  return fields[0].mul(UNIT);
}

function arithmetic(
  word: string,
  rows: number,
  evaluate: (a: bigint, b: bigint) => bigint,
  circuit: (a: Field, b: Field) => Field,
): OperationDefinition {
  return {
    arity: [2, 2],
    takes: ['number'],
    gives: 'number',
    type(args) {
      const other = args.find((arg) => !isNumeric(arg.type));
      return other ? wrongType(`needs numbers, not ${nounOf(other.type)}`) : 'number';
    },
    evaluate: ([a, b]) => numberOf(inRange(evaluate(unitsValue(a), unitsValue(b)))),
    circuit: ([a, b]) => [circuit(unitsField(a), unitsField(b)).seal()],
    words: ([a, b]) => `${a} ${word} ${b}`,
    rows: () => rows + 2 * ROWS_PER_OPERAND,
  };
}

function scale(a: bigint, b: bigint, divisor: bigint): bigint {
  if (divisor === 0n) undefinedResult('division by zero');
  const product = a * b;
  if (product >= PRODUCT_LIMIT || product <= -PRODUCT_LIMIT) {
    undefinedResult('a product or a dividend reaches 10^36');
  }
  return product / divisor;
}

function inRange(units: bigint): bigint {
  return unitsInRange(units) ? units : undefinedResult('a number reaches 10^48');
}
