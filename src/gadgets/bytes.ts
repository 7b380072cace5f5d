import { Field, Poseidon } from 'o1js';
import { BYTES_PER_FIELD, LENGTH_BYTES } from '../core/hash.js';

/** Up to this many bytes fill one Poseidon block, where trailing zeros do not change the hash. */
export const ONE_BLOCK_BYTES = 2 * BYTES_PER_FIELD - LENGTH_BYTES;

/** `hashBytes` in a circuit. The caller range-checks the bytes, and the length to 32 bits. */
export function hashByteFields(length: Field, bytes: readonly Field[]): Field {
  const limbs = [length];
  bytes.forEach((byte, index) => {
    const position = index + LENGTH_BYTES;
    const limb = Math.floor(position / BYTES_PER_FIELD);
    const weight = 256n ** BigInt(position % BYTES_PER_FIELD);
    limbs[limb] = (limbs[limb] ?? Field(0)).add(byte.mul(weight));
  });
  return Poseidon.hash(limbs);
}
