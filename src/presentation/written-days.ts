import { membersOf, type Claim } from '../credential/claims.js';
import { isOnAnotherUtcDay, writtenDay } from '../credential/days.js';
import { namesBirth } from '../credential/names.js';
import { joinPath } from '../credential/path.js';
import { RefusedError } from '../errors.js';
import { excerpt } from '../io/text.js';
import type { TypedNode } from '../spec/data.js';
import { evaluate } from '../spec/interpret.js';
import type { World } from '../spec/operations/definition.js';
import type { CheckedSpec } from '../spec/spec.js';
import { leavesOf } from '../spec/types/value-type.js';
import { cast } from '../spec/types/values.js';

/** Refuses a statement that holds only because a day of birth is another day in UTC. */
export function assertTrueOfWrittenDays(spec: CheckedSpec, world: World): void {
  const ages = [...spec.conditions, spec.data].flatMap(agesIn);
  for (const [name, { claims }] of Object.entries(world.attested)) {
    for (const [path, text] of shiftedDays(claims, [])) {
      const { type } = spec.inputs[name];
      const isReadAsDate = leavesOf(type).some(
        (leaf) => leaf.type === 'date' && joinPath(leaf.path) === joinPath(path),
      );
      if (!isReadAsDate) continue;
      const written = cast(type, replaced(claims, path, writtenDay(text)), [name]);
      const other = { ...world, inputs: { ...world.inputs, [name]: written } };
      const differs = (node: TypedNode): boolean => evaluate(node, world) !== evaluate(node, other);
      if (!namesBirth(path) && !ages.some(differs)) continue;
      if (![...spec.conditions, ...answersIn(spec.data)].some(differs)) continue;
      throw new RefusedError(
        'CREDENTIAL_UNFIT',
        `${excerpt(joinPath(path))} is signed as an instant that falls on another day in UTC, and the answer differs for the day as written; ask the issuer for a plain date`,
      );
    }
  }
}

function agesIn(node: TypedNode): TypedNode[] {
  return node.op === 'age' ? [node] : node.args.flatMap(agesIn);
}

/** The parts of the outputs that may be computed from a day, as opposed to showing it. */
function answersIn(node: TypedNode): TypedNode[] {
  return node.op === 'age' || node.type === 'boolean' ? [node] : node.args.flatMap(answersIn);
}

function shiftedDays(claim: Claim, path: string[]): [string[], string][] {
  if (typeof claim === 'string') return isOnAnotherUtcDay(claim) ? [[path, claim]] : [];
  return (membersOf(claim) ?? []).flatMap(([key, member]) => shiftedDays(member, [...path, key]));
}

function replaced(claim: Claim, [first, ...rest]: string[], value: Claim): Claim {
  if (first === undefined) return value;
  const members = (membersOf(claim) ?? []).map(([key, member]): [string, Claim] => [
    key,
    key === first ? replaced(member, rest, value) : member,
  ]);
  return Array.isArray(claim) ? members.map(([, member]) => member) : Object.fromEntries(members);
}
