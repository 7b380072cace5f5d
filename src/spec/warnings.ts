import type { TypedNode } from './data.js';
import { faultsOf } from './faults.js';
import { specLeanings, type Leaning } from './leaning.js';
import type { CheckedSpec } from './spec.js';
import { nounOf } from './types/values.js';

const BACKDATING = "an owner can backdate the time by up to the request's lifetime";

/** Where a Spec admits more than it seems to, one line each, with the mend. */
export function specWarnings(spec: CheckedSpec): string[] {
  const faults = faultsOf(spec).map((fault) => `The Spec admits too much: ${fault}.`);
  const cautions = specLeanings(spec).flatMap(
    ([node, leaning]) => timeWarning(node, leaning) ?? setWarning(node, leaning) ?? [],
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

function timeWarning({ op }: TypedNode, leaning: Leaning): string | undefined {
  if (op === 'now') {
    return `The Spec uses now, and ${BACKDATING}. Keep the lifetime short, or allow for it in the limit.`;
  }
  return op === 'age' && leaning !== 1
    ? `The Spec uses an age as more than a minimum, and ${BACKDATING}, so as to seem younger. Keep the lifetime short.`
    : undefined;
}
