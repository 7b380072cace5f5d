import { createHash, randomBytes } from 'node:crypto';

export function randomToken(): string {
  return randomBytes(32).toString('base64url');
}

/** SHA-256 in hex. Tokens are random, so a slow hash would add nothing. */
export function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
