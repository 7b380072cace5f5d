import { Provable, type Bool } from 'o1js';
import { numberOf } from '../../credential/claims.js';
import type { TypedNode } from '../data.js';
import { isNumeric, sameType } from '../types/value-type.js';
import { nounOf, sizeOf } from '../types/values.js';
import { ROWS_PER_OPERAND, unitsField, unitsValue } from './arithmetic.js';
import {
  asBool,
  MANY,
  requireType,
  wrongType,
  type Definitions,
  type OperationDefinition,
} from './definition.js';
import { isLiteral } from './structure.js';

export const logicOperations: Definitions = {
  and: junction(
    'and',
    (values) => values.every(Boolean),
    (a, b) => a.and(b),
  ),
  or: junction(
    'or',
    (values) => values.some(Boolean),
    (a, b) => a.or(b),
  ),

  not: {
    arity: [1, 1],
    takes: ['boolean'],
    gives: 'boolean',
    type([condition]) {
      requireType(condition, 'boolean');
      return 'boolean';
    },
    evaluate: ([condition]) => !condition.value,
    circuit: ([condition]) => [asBool(condition).not().toField()],
    words: ([condition]) => `it is not so that ${condition}`,
    rows: () => 1,
  },

  ifThenElse: {
    arity: [3, 3],
    takes: ['boolean', 'alike'],
    gives: 'alike',
    operandNames: ['condition', 'ifTrue', 'ifFalse'],
    type([condition, yes, no]) {
      requireType(condition, 'boolean');
      if (sameType(yes.type, no.type)) return yes.type;
      if (isNumeric(yes.type) && isNumeric(no.type)) return 'number';
      return wrongType(`one branch is ${nounOf(yes.type)} and the other ${nounOf(no.type)}`);
    },
    evaluate([condition, ...branches], { type }) {
      const [yes, no] = branches.map((branch) =>
        type === 'number' ? numberOf(unitsValue(branch)) : branch.value,
      );
      return condition.value ? yes : no;
    },
    circuit([condition, ...branches], { type }) {
      const [yes, no] = branches.map((branch) =>
        type === 'number' ? [unitsField(branch)] : branch.fields,
      );
      return yes.map((field, index) => Provable.if(asBool(condition), field, no[index]));
    },
    words: ([condition, yes, no]) => `${yes} if ${condition}, otherwise ${no}`,
    rows: ({ type }) => 3 * sizeOf(type) + (type === 'number' ? 2 * ROWS_PER_OPERAND : 0),
  },
};

/** `if c then true else false`, which says no more than `c`. */
export function restatesCondition({ op, args }: TypedNode): boolean {
  return op === 'ifThenElse' && isLiteral(args[1], true) && isLiteral(args[2], false);
}

function junction(
  word: string,
  evaluate: (values: unknown[]) => boolean,
  combine: (a: Bool, b: Bool) => Bool,
): OperationDefinition {
  return {
    arity: [1, MANY],
    takes: ['boolean'],
    gives: 'boolean',
    type(args) {
      args.forEach((arg) => requireType(arg, 'boolean'));
      return 'boolean';
    },
    evaluate: (args) => evaluate(args.map((arg) => arg.value)),
    circuit: (args) => [args.map(asBool).reduce(combine).toField()],
    words: (args) => args.join(` ${word} `),
    rows: ({ args }) => 3 * args.length,
  };
}
