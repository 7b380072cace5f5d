/** Which way each value of a Spec must go to help an owner pass. */
import type { TypedNode } from './data.js';
import { isLiteral } from './operations/structure.js';

/** 1 where true or more helps, -1 where false or less helps, 0 where either may. */
export type Leaning = number;

/** The leaning of each of a node's arguments, given the node's own. */
export function leaningsOf({ op, args }: TypedNode, leaning: Leaning): Leaning[] {
  const signs = signsOf(op, args);
  return args.map((_, index) => leaning * signs[Math.min(index, signs.length - 1)]);
}

/** The leanings of the output's arguments: only `valid` is asserted. */
export function outputLeanings({ op, args, param }: TypedNode): Leaning[] {
  return args.map((_, at) => Number(op === 'record' && (param as string[])[at] === 'valid'));
}

/** Every node of a Spec, with its leaning. */
export function specLeanings({
  assert,
  data,
}: Record<'assert' | 'data', TypedNode>): [TypedNode, Leaning][] {
  const found: [TypedNode, Leaning][] = [[assert, 1]];
  outputLeanings(data).forEach((each, at) => found.push([data.args[at], each]));
  for (const [parent, own] of found) {
    leaningsOf(parent, own).forEach((each, at) => found.push([parent.args[at], each]));
  }
  return [...found, [data, 0]];
}

function signsOf(op: string, args: TypedNode[]): number[] {
  const truth = (node: TypedNode): number =>
    Number(isLiteral(node, true)) - Number(isLiteral(node, false));
  switch (op) {
    case 'and':
    case 'or':
    case 'add':
      return [1];
    case 'not':
      return [-1];
    case 'greaterThan':
    case 'greaterThanOrEqual':
    case 'sub':
      return [1, -1];
    case 'lessThan':
    case 'lessThanOrEqual':
      return [-1, 1];
    case 'between':
      return [0, -1, 1];
    case 'equals':
    case 'notEquals':
      return args[0].type === 'boolean'
        ? [args[1], args[0]].map((other) => truth(other) * (op === 'equals' ? 1 : -1))
        : [0];
    case 'ifThenElse':
      return [args[1].type === 'boolean' ? Math.sign(truth(args[1]) - truth(args[2])) : 0, 1];
    default:
      return [0];
  }
}
