import { InputError } from '../../errors.js';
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

export function wholeNumber(text: string | undefined, name: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InputError('USAGE', `${name} must be a whole number`);
}

export function oneOf<T extends string>(
  text: string | undefined,
  choices: readonly T[],
  name: string,
): T | undefined {
  if (text === undefined || choices.includes(text as T)) return text as T | undefined;
  throw new InputError('USAGE', `${name} must be one of ${choices.join(', ')}`);
}
