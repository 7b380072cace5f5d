import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Cache, CacheHeader } from 'o1js';

const IDENTITY_BYTES = 32;
const TRAILER_BYTES = IDENTITY_BYTES + 4;

export function cacheDirectory(section: string): string {
  const { ATTESTA_CACHE: own, XDG_CACHE_HOME: shared } = process.env;
  return join(own || join(shared || join(homedir(), '.cache'), 'attesta'), section);
}

/**
 * Compiled keys on disk. An entry is one file, renamed into place, that ends in the identity of its
 * circuit and a checksum. A stale, damaged or half-written entry therefore reads as a miss, which
 * o1js's own two-file cache cannot promise when processes share it.
 */
export function diskKeyCache(directory: string): Cache {
  return {
    canWrite: true,
    cacheDirectory: directory,
    read(header) {
      let file: Buffer;
      try {
        file = readFileSync(join(directory, header.persistentId));
      } catch {
        return undefined;
      }
      const size = file.length - TRAILER_BYTES;
      if (size < 0) return undefined;
      const data = new Uint8Array(file.buffer, file.byteOffset, size);
      return trailer(header, data).equals(file.subarray(size)) ? data : undefined;
    },
    write(header, data) {
      mkdirSync(directory, { recursive: true, mode: 0o700 });
      const draft = join(directory, `.${randomUUID()}`);
      try {
        writeFileSync(draft, data);
        writeFileSync(draft, trailer(header, data), { flag: 'a' });
        renameSync(draft, join(directory, header.persistentId));
      } finally {
        rmSync(draft, { force: true });
      }
    },
  };
}

function trailer(header: CacheHeader, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(TRAILER_BYTES);
  createHash('sha256').update(header.uniqueId).digest().copy(bytes);
  bytes.writeUInt32LE(crc32(data), IDENTITY_BYTES);
  return bytes;
}
