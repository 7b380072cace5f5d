/**
 * An event or action of `size` fields, as its contract emitted it, or undefined if it is no such
 * thing. Poseidon ignores a zero in the second half of its last block, so whoever relays a
 * transaction can add or drop one there, and its proofs and signatures stay valid.
 */
export function asEmitted(data: readonly (bigint | string)[], size: number): bigint[] | undefined {
  if (Math.ceil(data.length / 2) !== Math.ceil(size / 2)) return undefined;
  const fields = [...data.map(BigInt), 0n];
  return fields.slice(size).every((field) => field === 0n) ? fields.slice(0, size) : undefined;
}
