/** The three readings of a typed node: its plain value, its circuit, and its words. */
import type { Field } from 'o1js';
import type { Claim } from '../credential/claims.js';
import type { TypedNode } from './data.js';
import type { CircuitWorld, Wording, World } from './operations/definition.js';
import { definitionOf } from './operations/index.js';
import { restatesCondition } from './operations/logic.js';

export function evaluate(node: TypedNode, world: World): Claim {
  const args = node.args.map((arg) => ({ ...arg, value: evaluate(arg, world) }));
  return definitionOf(node.op).evaluate(args, node, world);
}

export function constrain(node: TypedNode, world: CircuitWorld): Field[] {
  const args = node.args.map((arg) => ({
    ...arg,
    fields: constrain(arg, world),
    plain: () => evaluate(arg, world.plain()),
  }));
  return definitionOf(node.op).circuit(args, node, world);
}

export function inWords(node: TypedNode, wording: Wording): string {
  if (restatesCondition(node)) return inWords(node.args[0], wording);
  const args = node.args.map((arg) => {
    const words = inWords(arg, wording);
    return definitionOf(arg.op).atomic ? words : `(${words})`;
  });
  return definitionOf(node.op).words(args, node, wording);
}
