import { existsSync } from 'node:fs';
import { chmod, mkdir, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PGlite } from '@electric-sql/pglite';
import { InputError } from '../../errors.js';
import { fileError } from '../../io/files.js';
import { queriesOf, type Database } from './database.js';
import { claimDirectory, queriesThrough, type Ownership } from './directory-owner.js';

const WAIT_FOR_OWNER_MS = 3_000;

export async function openInMemory(): Promise<Database> {
  return databaseOf(await startPglite());
}

/** With `shared`, a directory that another process has open is reached through that process. */
export async function openDirectory(path: string, shared: boolean): Promise<Database> {
  const directory = resolve(path);
  try {
    await mkdir(directory, { recursive: true, mode: 0o700 });
    await chmod(directory, 0o700);
  } catch (error) {
    throw fileError('write', path, error);
  }
  // The owner may be a command that is about to finish.
  for (const deadline = Date.now() + WAIT_FOR_OWNER_MS; Date.now() < deadline; await sleep(100)) {
    const claim = await claimDirectory(directory);
    if (typeof claim !== 'string') return openOwned(directory, claim);
    if (!shared) continue;
    return {
      ...queriesThrough(claim),
      transaction: async () => inUse(path),
      close: async () => {},
    };
  }
  return inUse(path);
}

export function hasDatabase(directory: string): boolean {
  return existsSync(join(directory, 'postgres'));
}

async function openOwned(directory: string, ownership: Ownership): Promise<Database> {
  const files = join(directory, 'postgres');
  try {
    if (!hasDatabase(directory)) {
      // A first start that is killed half-way must not leave half a database under the real name.
      const draft = `${files}.new`;
      await rm(draft, { recursive: true, force: true });
      await (await startPglite(draft)).close();
      await rename(draft, files);
    }
    const database = databaseOf(await startPglite(files));
    ownership.share(database);
    return { ...database, close: () => database.close().finally(ownership.release) };
  } catch (error) {
    await ownership.release();
    throw fileError('read', files, error);
  }
}

async function startPglite(directory?: string): Promise<PGlite> {
  const { PGlite } = await import('@electric-sql/pglite');
  return PGlite.create(directory);
}

function databaseOf(pglite: PGlite): Database {
  return {
    ...queriesOf(pglite),
    transaction: (work) => pglite.transaction((transaction) => work(queriesOf(transaction))),
    async maintain() {
      await pglite.query('vacuum sessions');
      await pglite.query('checkpoint');
    },
    close: () => pglite.close(),
  };
}

function inUse(path: string): never {
  throw new InputError(
    'STORE_BUSY',
    `${path} is open in another process; replicas need a PostgreSQL server (DATABASE_URL)`,
  );
}
