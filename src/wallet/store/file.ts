import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import writeFileAtomic from 'write-file-atomic';
import { AttestaError, InputError } from '../../errors.js';
import { fileError } from '../../io/files.js';
import { decodeText } from '../../io/text.js';
import type { WalletStorage } from './storage.js';

/** A lock this old was left by a process that died. */
const STALE_LOCK_MS = 15_000;
const PATIENCE_MS = 2 * STALE_LOCK_MS;

/** A wallet in one file, readable by this user alone. Processes may share it. */
export function fileStorage(path: string): WalletStorage {
  return {
    read: async () => readIfPresent(path),
    async update(change) {
      const deadline = Date.now() + PATIENCE_MS;
      while (!tryUpdate(path, change)) {
        if (Date.now() > deadline) {
          throw new InputError('STORE_BUSY', `${path} is locked by another process`);
        }
        await sleep(10 + Math.random() * 40);
      }
    },
  };
}

// Synchronous throughout: a proof that blocked this thread midway would let the lock go stale.
function tryUpdate(path: string, change: (current: string | undefined) => string): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // Every link to one file must share its lock.
    const release = lockfile.lockSync(path, { stale: STALE_LOCK_MS, realpath: existsSync(path) });
    try {
      writeFileAtomic.sync(path, change(readIfPresent(path)), { mode: 0o600 });
    } finally {
      release();
    }
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ELOCKED') return false;
    throw error instanceof AttestaError ? error : fileError('write', path, error);
  }
}

function readIfPresent(path: string): string | undefined {
  try {
    return decodeText(readFileSync(path));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw fileError('read', path, error);
  }
}
