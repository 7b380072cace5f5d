import { mkdir, open, readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { fileError, readJsonFile, writeJsonFile } from '../../io/files.js';
import { parseVersioned } from '../../io/versioned.js';
import type { NullifierStore } from './nullifier-store.js';

const MARKER = 'store.json';

/**
 * A durable store: a directory with an empty file for each key. Creating a file is atomic, so any
 * number of processes can share it with no lock for a crash to leave behind.
 */
export async function openNullifierStore(directory: string): Promise<NullifierStore> {
  await prepare(directory);
  return {
    async spend(key) {
      const name = key.toString(16).padStart(64, '0');
      const shard = join(directory, name.slice(-2));
      try {
        await mkdir(shard, { recursive: true });
        if (!(await createNew(join(shard, name)))) return false;
        for (const parent of [shard, directory, dirname(directory)]) await flushDirectory(parent);
        return true;
      } catch (error) {
        throw fileError('write', directory, error);
      }
    },
  };
}

async function prepare(directory: string): Promise<void> {
  const notAStore = new InputError(
    'STORE_INVALID',
    `${directory} is not a nullifier store; name a new or empty directory, or an existing store`,
  );
  const names = await readdir(directory).catch((error: NodeJS.ErrnoException): string[] => {
    if (error.code === 'ENOENT') return [];
    throw error.code === 'ENOTDIR' ? notAStore : fileError('read', directory, error);
  });
  const marker = join(directory, MARKER);
  if (!names.includes(MARKER)) {
    // Another process may be writing its own draft of the marker.
    if (names.some((name) => !name.startsWith(MARKER))) throw notAStore;
    await writeJsonFile(marker, { format: 'attesta-nullifier-store', version: 1 });
  }
  await readJsonFile(marker, (json) => parseVersioned('nullifier-store', 1, z.object({}), json));
}

async function createNew(path: string): Promise<boolean> {
  try {
    const file = await open(path, 'wx');
    await file.sync().finally(() => file.close());
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

async function flushDirectory(path: string): Promise<void> {
  // Windows cannot open a directory, and journals its entries anyway.
  if (process.platform === 'win32') return;
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}
