/** What a presentation gives away, leaf by leaf. */
import { membersOf, type Claim } from '../../credential/claims.js';
import type { TypedNode } from '../../spec/data.js';
import { claimWords, pathOf, pathWords } from '../../spec/operations/structure.js';
import { leavesOf, membersOfType, type ValueType } from '../../spec/types/value-type.js';

/** One value that the asker will see. Both members are one line, safe to print, with text in quotes. */
export interface RevealedValue {
  path: string;
  value: string;
}

/** One `name: source` line for each leaf of a Spec's output. */
export function outputLines(
  node: TypedNode,
  words: (node: TypedNode) => string,
  path: string[] = [],
): string[] {
  if (node.type === 'auxiliary') return [];
  const members = membersOfType(node.type);
  if (members === undefined) return [`${label(path)}: ${words(node)}`];
  if (node.op === 'record' || pathOf(node) !== undefined) {
    const member = (key: string, type: ValueType, index: number): TypedNode =>
      node.op === 'record' ? node.args[index] : { op: 'property', args: [node], param: key, type };
    return members.flatMap(([key, type], index) =>
      outputLines(member(key, type, index), words, [...path, key]),
    );
  }
  // A computed value is spelled out once, however many leaves it has.
  return leavesOf(node.type).map(
    (leaf, index) =>
      `${label([...path, ...leaf.path])}: ${index === 0 ? `a part of ${words(node)}` : 'another part of the same value'}`,
  );
}

export function revealedValues(outputs: Claim): RevealedValue[] {
  const isNothing = !Array.isArray(outputs) && membersOf(outputs)?.length === 0;
  return (isNothing ? [] : leavesIn(outputs)).map(({ path, value }) => ({
    path: label(path),
    value: claimWords(value),
  }));
}

/** An empty list or object counts as a leaf. */
export function leavesIn(value: Claim, path: string[] = []): { path: string[]; value: Claim }[] {
  const members = membersOf(value) ?? [];
  if (members.length === 0) return [{ path, value }];
  return members.flatMap(([key, member]) => leavesIn(member, [...path, key]));
}

/** A key with a space is quoted, so none can pose as the whole output. */
function label(path: string[]): string {
  return path.length === 0 ? 'the output' : pathWords(path);
}
