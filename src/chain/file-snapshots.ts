import { createHash } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { fileError } from '../io/files.js';
import { decodeText } from '../io/text.js';
import { parseVersioned } from '../io/versioned.js';
import { FileJournal, isAbsent, isNewer } from './file-journal.js';
import type { Snapshot, SnapshotStore } from './snapshot.js';
import { journalsOf } from './state-store.js';

const VERSION = 1;
const schema = z.object({ checksum: z.string(), height: z.number(), state: z.unknown() });

/**
 * Snapshots as files in `directory`. The chain can replace any of them, so one that is damaged or
 * cannot be written is only reported to `warn`. One from a newer release is refused.
 */
export function fileSnapshots(
  directory: string,
  warn: (message: string) => void = () => {},
): SnapshotStore {
  const pathOf = (name: string): string => join(directory, `${name}.json`);
  const store: SnapshotStore = {
    async load(name) {
      const path = pathOf(name);
      try {
        return parse(await readFile(path));
      } catch (error) {
        if (isNewer(error)) {
          error.message = `${path}: ${error.message}`;
          throw error;
        }
        if (!isAbsent(error))
          warn(`${path} is damaged or unreadable; reading the chain from the start`);
        return undefined;
      }
    },
    async save(name, { height, state }) {
      try {
        // Written by hand around the state, which can be tens of megabytes, to serialise it once.
        const text = JSON.stringify(state);
        const head = `"format":"attesta-snapshot","version":${VERSION},"height":${height}`;
        const file = `{${head},"checksum":"${checksumOf(height, text)}","state":${text}}\n`;
        await mkdir(directory, { recursive: true });
        await writeFileAtomic(pathOf(name), file);
      } catch (error) {
        warn(fileError('write', pathOf(name), error).message);
      }
    },
  };
  journalsOf.set(store, (name) => new FileJournal(join(directory, `${name}.journal`), warn));
  return store;
}

function parse(bytes: Uint8Array): Snapshot {
  const json: unknown = JSON.parse(decodeText(bytes));
  const { checksum, height, state } = parseVersioned('snapshot', VERSION, schema, json);
  if (checksum !== checksumOf(height, JSON.stringify(state))) throw new Error('wrong checksum');
  return { height, state };
}

function checksumOf(height: number, state: string): string {
  return createHash('sha256').update(`${height} `).update(state).digest('hex');
}
