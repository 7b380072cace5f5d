import { splitPath } from '../credential/path.js';
import { excerpt } from '../io/text.js';
import type { InputDeclarations, TypedNode } from './data.js';
import { faultsOf, hashedIn, isNegativeTest, named } from './faults.js';
import { specLeanings, type Leaning } from './leaning.js';
import { pathWords, type LiteralParam } from './operations/structure.js';
import type { CheckedSpec } from './spec.js';
import { leavesOf } from './types/value-type.js';
import { nounOf } from './types/values.js';

const BACKDATING = "an owner can backdate the time by up to the request's lifetime";

/** Where a Spec admits more than it seems to, one line each, with the mend. */
export function specWarnings(spec: CheckedSpec): string[] {
  const faults = faultsOf(spec).map((fault) => `The Spec admits too much: ${fault}.`);
  const cautions = specLeanings(spec).flatMap(
    ([node, leaning]) =>
      timeWarning(node, leaning) ??
      setWarning(node, leaning) ??
      listWarning(node, leaning, spec.inputs) ??
      absenceWarning(node, leaning) ??
      [],
  );
  return [...new Set([...faults, ...cautions])];
}

// A root says only whether its set holds numbers, and text never spells these types.
function setWarning({ op, args }: TypedNode, leaning: Leaning): string | undefined {
  if (!((op === 'inSet' && leaning !== 1) || (op === 'notInSet' && leaning !== -1)))
    return undefined;
  const [{ type }] = args;
  return typeof type !== 'string' || type === 'boolean' || type === 'signature'
    ? `The Spec looks in a set for ${nounOf(type)}, which a set of text never holds. Build the set from such values, not from their text.`
    : undefined;
}

function listWarning(
  node: TypedNode,
  leaning: Leaning,
  inputs: InputDeclarations,
): string | undefined {
  if (!isNegativeTest(node, leaning)) return undefined;
  const { op, args } = node;
  const holdsList = ({ type }: TypedNode): boolean =>
    leavesOf(type).some((leaf) => leaf.type === 'list');
  const isEmpty = (arg: TypedNode): boolean =>
    arg.op === 'literal' && JSON.stringify((arg.param as LiteralParam).value) === '[]';
  // `contains` compares its item, not its list. Whatever has an item is rightly "not empty".
  const compared = op === 'contains' ? args.slice(1) : args;
  const isEmptinessTest = op !== 'contains' && (isEmpty(args[0]) || args.slice(1).every(isEmpty));
  const list = [...(isEmptinessTest ? [] : compared), ...args.flatMap(hashedIn)].find(holdsList);
  return (
    list &&
    `The Spec lets ${named(list, inputs)} pass by differing, and a list's items have no type, so ["364"] differs from [364]. Use contains, or declare a fixed length and typed items.`
  );
}

function absenceWarning({ op, args, param }: TypedNode, leaning: Leaning): string | undefined {
  if (op !== 'exists' || leaning === 1) return undefined;
  const path = splitPath(param as string);
  const parent = path.slice(0, -1);
  const isIndex = (key: string): boolean => /^\d+$/.test(key);
  const wantsList = isIndex(path[parent.length]);
  // A declared member is proved to be signed, which shows what holds it.
  const isShapeProved = leavesOf(args[0].type).some(
    (leaf) =>
      parent.every((key, at) => key === leaf.path[at]) &&
      (leaf.path.length > parent.length
        ? isIndex(leaf.path[parent.length]) === wantsList
        : leaf.type === 'list' && wantsList),
  );
  if (parent.length === 0 || isShapeProved) return undefined;
  const [whole, holder] = [path, parent].map((keys) => excerpt(pathWords(keys), 80));
  return `The Spec takes ${whole} as absent even when ${holder} has another shape, such as text. Declare a member of ${holder}, or test that ${holder} itself is absent.`;
}

function timeWarning({ op }: TypedNode, leaning: Leaning): string | undefined {
  if (op === 'now') {
    return `The Spec uses now, and ${BACKDATING}. Keep the lifetime short, or allow for it in the limit.`;
  }
  return op === 'age' && leaning !== 1
    ? `The Spec uses an age as more than a minimum, and ${BACKDATING}, so as to seem younger. Keep the lifetime short.`
    : undefined;
}
