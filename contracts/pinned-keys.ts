// Written by scripts/pin-keys.ts. Run it after any change to these programs or to o1js.
export const PINNED_KEY_HASHES = {
  settlement: '1',
  batch: '2',
} as const;
