import { openDB, type IDBPDatabase } from 'idb';
import { AttestaError, InputError, messageOf } from '../../errors.js';
import type { WalletStorage } from './storage.js';

const DATABASE = 'attesta-wallet';
const STORE = 'wallets';

/** A wallet in this origin's IndexedDB. Each `name` is a wallet of its own. */
export function indexedDbStorage(name = 'default'): WalletStorage {
  return {
    read: () => withDatabase((database) => database.get(STORE, name)),
    // IndexedDB runs the write transactions of all tabs one after another.
    update: (change) =>
      withDatabase(async (database) => {
        const { store, done } = database.transaction(STORE, 'readwrite', { durability: 'strict' });
        await Promise.all([
          store.get(name).then((current) => store.put(change(current), name)),
          done,
        ]);
      }),
  };
}

async function withDatabase<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T> {
  try {
    const database = await openDB(DATABASE, 1, {
      upgrade: (created) => void created.createObjectStore(STORE),
    });
    return await work(database).finally(() => database.close());
  } catch (cause) {
    if (cause instanceof AttestaError) throw cause;
    if ((cause as Error).name === 'VersionError') {
      throw new InputError(
        'VERSION_UNSUPPORTED',
        'a newer release wrote this wallet; upgrade attesta',
      );
    }
    throw new InputError('STORE_UNUSABLE', `cannot use IndexedDB: ${messageOf(cause)}`, { cause });
  }
}
