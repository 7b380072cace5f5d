import { DEFAULT_DATABASE, Store, type OpenOptions } from '../../issuer/store/store.js';
import type { JsonFlag } from '../output.js';

export interface DatabaseFlags extends JsonFlag {
  data?: string;
}

export function chosenDatabase(flags: DatabaseFlags): string | undefined {
  return flags.data ?? (process.env.DATABASE_URL || undefined);
}

/** Works whether or not a server is running on the database. */
export async function withStore<T>(
  flags: DatabaseFlags,
  work: (store: Store) => Promise<T>,
  options: OpenOptions = { existing: true },
): Promise<T> {
  const location = chosenDatabase(flags) ?? DEFAULT_DATABASE;
  const store = await Store.open(location, { ...options, shared: true });
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}
