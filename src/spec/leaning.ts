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

/** Every node under `node`, itself included, with its leaning. */
export function withLeanings(node: TypedNode, leaning: Leaning): [TypedNode, Leaning][] {
  const found: [TypedNode, Leaning][] = [[node, leaning]];
  for (const [parent, own] of found) {
    leaningsOf(parent, own).forEach((each, index) => found.push([parent.args[index], each]));
  }
  return found;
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
    case 'ifThenElse':
      return [args[1].type === 'boolean' ? Math.sign(truth(args[1]) - truth(args[2])) : 0, 1];
    default:
      return [0];
  }
}
