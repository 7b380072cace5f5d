import { Cache } from 'o1js';

export const nativePermutation: ((state: Uint8Array) => Uint8Array) | undefined = undefined;

export function defaultKeyCache(): Cache {
  return Cache.None;
}

/** A page cannot ask for a collection. */
export function limitGarbage(): void {}
