import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import type { Cache } from 'o1js';

/** o1js reads and writes its cache synchronously, so entries are loaded before and saved after. */
export interface BrowserKeyCache extends Cache {
  /** Stores what has been written since the last call. It never throws. */
  save(): Promise<void>;
  /** Whether proving keys were here already, and o1js has made none since. */
  hadProvingKeys(): boolean;
}

interface Entry {
  group: string;
  persistentId: string;
  /** Changes with the circuit, so a stale entry reads as a miss. */
  uniqueId: string;
  data: Uint8Array;
}

interface Schema extends DBSchema {
  entries: { key: [group: string, persistentId: string]; value: Entry };
  lastUsed: { key: string; value: { group: string; at: number } };
}

type Database = IDBPDatabase<Schema>;

/** The group of the entries that every circuit uses. */
const SHARED = '';
// One Spec's keys take about 90 MB.
const KEPT_GROUPS = 4;

/**
 * The compiled keys of one `group`, such as a Spec, in IndexedDB. Where that is unavailable, full
 * or of a newer version, the cache is empty, which only costs time.
 */
export async function openKeyCache(group: string): Promise<BrowserKeyCache> {
  const loaded = (await withDatabase((database) => load(database, group))) ?? [];
  const entries = new Map(loaded.map((entry) => [entry.uniqueId, entry.data]));
  const unsaved: Entry[] = [];
  // Reads cannot tell: with the verification keys cached, o1js reads no proving key until it proves.
  let hadProvingKeys = loaded.some(({ persistentId }) => isProvingKey(persistentId));
  return {
    canWrite: true,
    read: ({ uniqueId }) => entries.get(uniqueId),
    write({ kind, persistentId, uniqueId }, bytes) {
      if (isProvingKey(persistentId)) hadProvingKeys = false;
      const isShared = kind === 'srs' || kind === 'lagrange-basis';
      // A copy, because the bytes may be a view of the prover's memory.
      const data = new Uint8Array(bytes);
      entries.set(uniqueId, data);
      unsaved.push({ group: isShared ? SHARED : group, persistentId, uniqueId, data });
    },
    async save() {
      const batch = unsaved.splice(0);
      if (batch.length > 0) await withDatabase((database) => store(database, batch));
    },
    hadProvingKeys: () => hadProvingKeys,
  };
}

function isProvingKey(persistentId: string): boolean {
  return /^(?:step|wrap)-pk-/.test(persistentId);
}

async function load(database: Database, group: string): Promise<Entry[]> {
  const groups = [SHARED, group].map((name) => database.getAll('entries', entriesOf(name)));
  const entries = (await Promise.all(groups)).flat();
  await database.put('lastUsed', { group, at: Date.now() });
  return entries;
}

async function store(database: Database, batch: Entry[]): Promise<void> {
  const newestFirst = (await database.getAll('lastUsed')).sort((a, b) => b.at - a.at);
  for (const { group } of newestFirst.slice(KEPT_GROUPS)) {
    await database.delete('entries', entriesOf(group));
    await database.delete('lastUsed', group);
  }
  for (const entry of batch) await database.put('entries', entry);
}

/** In IndexedDB's order, an array sorts after every string. */
function entriesOf(group: string): IDBKeyRange {
  return IDBKeyRange.bound([group], [group, []]);
}

async function withDatabase<T>(work: (database: Database) => Promise<T>): Promise<T | undefined> {
  try {
    const database = await openDB<Schema>('attesta-keys', 1, {
      upgrade(created) {
        created.createObjectStore('entries', { keyPath: ['group', 'persistentId'] });
        created.createObjectStore('lastUsed', { keyPath: 'group' });
      },
    });
    return await work(database).finally(() => database.close());
  } catch {
    return undefined;
  }
}
