import { InputError } from '../errors.js';

/** The nonces that await an answer. In Redis, these are `SET … PXAT` and `GETDEL`. */
export interface NonceStore {
  /** `expiresAt` is in milliseconds since 1970. */
  add(key: string, expiresAt: number): Promise<void>;
  /** Removes `key`, and says whether it was there and unexpired. At most one call gets true. */
  take(key: string): Promise<boolean>;
}

/** For one process. When it is full, the oldest nonce makes room for the newest. */
export function memoryNonceStore({ capacity = 100_000 } = {}): NonceStore {
  if (!Number.isInteger(capacity) || capacity < 1) {
    throw new InputError('VALUE_INVALID', 'capacity must be a positive whole number');
  }
  const expiries = new Map<string, number>();
  return {
    async add(key, expiresAt) {
      for (const [oldest, expiry] of expiries) {
        if (expiries.size < capacity && expiry > Date.now()) break;
        expiries.delete(oldest);
      }
      expiries.set(key, expiresAt);
    },
    async take(key) {
      const expiry = expiries.get(key) ?? 0;
      expiries.delete(key);
      return expiry > Date.now();
    },
  };
}
