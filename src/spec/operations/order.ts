import { Field, Provable, type Bool } from 'o1js';
import { NUMBER_LIMIT, UNIT } from '../../core/decimal.js';
import { signed } from '../../core/field.js';
import { attributeOf, Tag } from '../../credential/attribute.js';
import { unitsOf } from '../../credential/claims.js';
import { assertNumber, NUMBER_BITS } from '../../gadgets/decimal.js';
import { isFieldLess, isLess } from '../../gadgets/range.js';
import type { TypedNode } from '../data.js';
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

const UNORDERED = 'only two numbers or two dates can be ordered';

export const orderOperations: Definitions = {
  lessThan: comparison({ swap: false, negate: false }, 'less than', 'before'),
  lessThanOrEqual: comparison({ swap: true, negate: true }, 'at most', 'on or before'),
  greaterThan: comparison({ swap: true, negate: false }, 'more than', 'after'),
  greaterThanOrEqual: comparison({ swap: false, negate: true }, 'at least', 'on or after'),

  between: {
    arity: [3, 3],
    takes: ['ordered'],
    gives: 'boolean',
    operandNames: ['input', 'low', 'high'],
    type: orderedType,
    evaluate: ([x, low, high]) => ![valueLess(x, low), valueLess(high, x)].includes(true),
    circuit: ([x, low, high]) => [wiresLess(x, low).or(wiresLess(high, x)).not().toField()],
    words: ([x, low, high]) => `${x} is from ${low} to ${high}, inclusive`,
    rows: (node) => 2 * rowsToOrder(node),
  },
};

function comparison(
  { swap, negate }: { swap: boolean; negate: boolean },
  forNumbers: string,
  forDates: string,
): OperationDefinition {
  return {
    arity: [2, 2],
    takes: ['ordered'],
    gives: 'boolean',
    type: orderedType,
    evaluate: ([a, b]) => (swap ? valueLess(b, a) : valueLess(a, b)) !== negate,
    circuit([a, b]) {
      const less = swap ? wiresLess(b, a) : wiresLess(a, b);
      return [(negate ? less.not() : less).toField()];
    },
    words: ([a, b], { args }) => `${a} is ${args[0].type === 'date' ? forDates : forNumbers} ${b}`,
    rows: rowsToOrder,
  };
}

function orderedType([first, ...rest]: TypedNode[]): 'boolean' {
  const isOrdered = first.type === 'date' || first.type === 'any';
  const other = rest.find(
    ({ type }) => !(isOrdered ? type === first.type : isNumeric(first.type) && isNumeric(type)),
  );
  return other
    ? wrongType(`cannot order ${nounOf(first.type)} against ${nounOf(other.type)}`)
    : 'boolean';
}

function valueLess(a: Value, b: Value): boolean {
  if (isNumeric(a.type)) return (unitsOf(a.value) as bigint) < (unitsOf(b.value) as bigint);
  const [[tag, left], [otherTag, right]] = [a, b].map(({ value }) => attributeOf(value));
  if (tag !== otherTag || (tag !== Tag.number && tag !== Tag.date)) undefinedResult(UNORDERED);
  return signed(left) < signed(right);
}

function wiresLess(a: Wires, b: Wires): Bool {
  if (a.type === 'date') return isLess(a.fields[0], b.fields[0], 64);
  if (a.type === 'field' && b.type === 'field') return isFieldLess(a.fields[0], b.fields[0]);
  if (a.type !== 'any') return isLess(rank(a), rank(b), NUMBER_BITS);
  const [tag] = a.fields;
  tag
    .equals(b.fields[0])
    .and(tag.equals(Tag.number).or(tag.equals(Tag.date)))
    .assertTrue(UNORDERED);
  return isLess(assertNumber(a.fields[1]), assertNumber(b.fields[1]), NUMBER_BITS);
}

/** A numeric value's units. A Field too large to be a number ranks above every number. */
function rank({ type, fields }: Wires): Field {
  const [tag, payload] = codecOf(type as LeafType).identify(fields);
  return Provable.if(tag.equals(Tag.number), payload, Field(NUMBER_LIMIT * UNIT));
}

function rowsToOrder({ args }: TypedNode): number {
  return args.some(({ type }) => type === 'field' || type === 'any') ? 130 : 24;
}
