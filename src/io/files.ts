import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { link, mkdir, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import writeFileAtomic from 'write-file-atomic';
import { AttestaError, InputError, messageOf } from '../errors.js';
import { parseJson, type Json } from './json.js';
import { decodeText } from './text.js';

const MAX_FILE_BYTES = 16 * 1024 * 1024;
const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a directory',
  EACCES: 'permission denied',
  EEXIST: 'it already exists',
  ENOTDIR: 'part of the path is not a directory',
};

/** Reads a file that a person saved, and names the file in whatever `parse` refuses. */
export async function readTextFile<T>(path: string, parse: (text: string) => T): Promise<T> {
  const bytes = await buffer(createReadStream(path, { end: MAX_FILE_BYTES })).catch((error) => {
    throw fileError('read', path, error);
  });
  try {
    if (bytes.length > MAX_FILE_BYTES) throw new InputError('LIMIT_EXCEEDED', 'larger than 16 MiB');
    return await parse(decodeText(bytes));
  } catch (error) {
    if (error instanceof AttestaError) error.message = `${path}: ${error.message}`;
    throw error;
  }
}

export function readJsonFile<T>(path: string, parse: (json: Json) => T): Promise<T> {
  return readTextFile(path, (text) => parse(parseJson(text)));
}

export interface WriteOptions {
  /** Readable by this user alone. */
  secret?: boolean;
  /** Fail with `FILE_EXISTS` rather than replace a file. */
  exclusive?: boolean;
}

/** Writes the whole file or nothing, creating its directory if needed. */
export async function writeJsonFile(
  path: string,
  value: unknown,
  { secret = false, exclusive = false }: WriteOptions = {},
): Promise<void> {
  const draft = exclusive ? `${path}.${randomUUID()}` : path;
  const text = `${JSON.stringify(value, null, 2)}\n`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(draft, text, secret ? { mode: 0o600 } : {});
    // Unlike a rename, a link fails if the name is taken.
    if (exclusive) await link(draft, path).finally(() => rm(draft));
  } catch (error) {
    throw fileError('write', path, error);
  }
}

export function fileError(verb: 'read' | 'write', path: string, cause: unknown): InputError {
  const { code = '', syscall } = cause as NodeJS.ErrnoException;
  const exists = code === 'EEXIST' && syscall === 'link';
  const message = `cannot ${verb} ${path}: ${CAUSES[code] ?? messageOf(cause)}`;
  return new InputError(exists ? 'FILE_EXISTS' : 'FILE_UNUSABLE', message, { cause });
}
