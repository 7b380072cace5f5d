import type { TypedNode } from './data.js';
import { withLeanings, type Leaning } from './leaning.js';
import type { CheckedSpec } from './spec.js';

const BACKDATING = "an owner can backdate the time by up to the request's lifetime";

/** Where a Spec admits more than it seems to, one line each, with the mend. */
export function specWarnings(spec: CheckedSpec): string[] {
  const nodes = [...withLeanings(spec.assert, 1), ...outputNodes(spec)];
  return [...new Set(nodes.flatMap(([node, leaning]) => timeWarning(node, leaning) ?? []))];
}

function outputNodes({ data }: CheckedSpec): [TypedNode, Leaning][] {
  if (data.op !== 'record') return withLeanings(data, 0);
  const names = data.param as string[];
  return data.args.flatMap((arg, at) => withLeanings(arg, names[at] === 'valid' ? 1 : 0));
}

function timeWarning({ op }: TypedNode, leaning: Leaning): string | undefined {
  if (op === 'now') {
    return `The Spec uses now, and ${BACKDATING}. Keep the lifetime short, or allow for it in the limit.`;
  }
  return op === 'age' && leaning !== 1
    ? `The Spec uses an age as more than a minimum, and ${BACKDATING}, so as to seem younger. Keep the lifetime short.`
    : undefined;
}
