import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { link, mkdir, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import writeFileAtomic from 'write-file-atomic';
import { AttestaError, InputError, messageOf } from '../errors.js';
import { parseJson, type Json } from './json.js';
import { decodeText } from './text.js';

export const MIB = 1024 * 1024;
const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a directory',
  EACCES: 'permission denied',
  EEXIST: 'it already exists',
  ENOTDIR: 'part of the path is not a directory',
};

/** Reads a file that a person saved, and names the file in whatever `parse` refuses. */
export async function readTextFile<T>(
  path: string,
  parse: (text: string) => T | Promise<T>,
  maxBytes = 16 * MIB,
): Promise<T> {
  const bytes = await buffer(createReadStream(path, { end: maxBytes })).catch((error) => {
    throw fileError('read', path, error);
  });
  return naming(path, () => {
    if (bytes.length > maxBytes) {
      throw new InputError('LIMIT_EXCEEDED', `larger than ${maxBytes / MIB} MiB`);
    }
    return parse(decodeText(bytes));
  });
}

/** Puts `source` in front of the message of whatever `work` refuses. */
export async function naming<T>(source: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof AttestaError && !error.message.includes(`${source}: `)) {
      error.message = `${source}: ${error.message}`;
    }
    throw error;
  }
}

export function readJsonFile<T>(path: string, parse: (json: Json) => T | Promise<T>): Promise<T> {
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
  const text = jsonText(value);
  try {
    // A rename would replace /dev/null or a pipe with a file.
    if (!exclusive && (await isStream(path))) return await writeFile(path, text);
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(draft, text, secret ? { mode: 0o600 } : {});
    // Unlike a rename, a link fails if the name is taken.
    if (exclusive) await link(draft, path).finally(() => rm(draft));
  } catch (error) {
    throw fileError('write', path, error);
  }
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

async function isStream(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  return found !== undefined && !found.isFile() && !found.isDirectory();
}

export function fileError(verb: 'read' | 'write', path: string, cause: unknown): InputError {
  const { code = '', syscall } = cause as NodeJS.ErrnoException;
  const exists = code === 'EEXIST' && syscall === 'link';
  const message = `cannot ${verb} ${path}: ${CAUSES[code] ?? messageOf(cause)}`;
  return new InputError(exists ? 'FILE_EXISTS' : 'FILE_UNUSABLE', message, { cause });
}
