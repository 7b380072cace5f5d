/** Remembers what has been used. */
export interface NullifierStore {
  /** Records `key`, and says whether it was new. Of any calls with one key, exactly one gets true. */
  spend(key: bigint): Promise<boolean>;
}

/** Forgets everything when the process ends. */
export function memoryNullifierStore(): NullifierStore {
  const spent = new Set<bigint>();
  return { spend: async (key) => spent.size < spent.add(key).size };
}
