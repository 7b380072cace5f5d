import type { CheckedSpec } from '../../spec/spec.js';
import { directProver } from './direct-prover.js';
import type { Prover } from './prover.js';
import { recursiveProver } from './recursive-prover.js';

// Proving keys are large, so only the most recently used Specs stay compiled.
const KEPT_PROVERS = 8;
const provers = new Map<string, Prover>();

/** Equal Specs share one prover, however each was written or read. */
export function proverFor(spec: CheckedSpec, offChainOnly = false): Prover {
  const id = `${spec.hash}:${offChainOnly}`;
  const prover = provers.get(id) ?? (offChainOnly ? directProver(spec) : recursiveProver(spec));
  provers.delete(id);
  provers.set(id, prover);
  if (provers.size > KEPT_PROVERS) provers.delete([...provers.keys()][0]);
  return prover;
}
