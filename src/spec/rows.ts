/** Upper bounds on circuit rows, so that an oversized Spec is refused without compiling it. */
import { leavesOf, type ValueType } from './types/value-type.js';
import { sizeOf } from './types/values.js';

/** A circuit has 2^16 rows, less what Pickles adds. */
export const MAX_ROWS = 64_000;
/** The owner's signature, the nullifier and the statement. */
export const BASE_ROWS = 2_000;
/** One issuer's registry and revocation paths. */
export const ISSUER_ROWS = 1_300;
export const PROOF_ROWS = 22_000;
const ROWS_PER_HASHED_FIELD = 8;

export function rowsToCheck(type: ValueType): number {
  return leavesOf(type).reduce((rows, leaf) => {
    const isWide = typeof leaf.type !== 'string';
    return rows + (isWide ? 5 * sizeOf(leaf.type) : 36);
  }, 0);
}

export function rowsToHash(type: ValueType): number {
  return 14 + sizeOf(type) * ROWS_PER_HASHED_FIELD;
}
