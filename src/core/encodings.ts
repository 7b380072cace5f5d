/** What the readers of proofs and of verification keys share. */

/** The bytes as characters. Decoders differ over stray spaces and padding, so those are refused. */
export function strictBase64(text: string, maxCharacters: number): string {
  if (text.length > maxCharacters) throw new RangeError('too long');
  const decoded = atob(text);
  if (btoa(decoded) !== text) throw new RangeError('not canonical base64');
  return decoded;
}

/** Pallas and Vesta have one equation, each over its own field. */
export function isOnCurve(x: bigint, y: bigint, modulus: bigint): boolean {
  return x < modulus && y < modulus && (x ** 3n + 5n - y ** 2n) % modulus === 0n;
}
