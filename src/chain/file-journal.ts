/**
 * A header, then lines of `checksum parent height changes`. Each line names the one it builds on, so
 * several processes can append without a lock, and a torn or damaged line costs only what builds on
 * it. Only the last line of a save has a height. docs/formats.md has the details.
 */
import { createHash, randomBytes } from 'node:crypto';
import { constants, createReadStream } from 'node:fs';
import { mkdir, open, readdir, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { AttestaError } from '../errors.js';
import { fileError } from '../io/files.js';
import { parseVersioned } from '../io/versioned.js';
import type { Journal } from './state-store.js';

const VERSION = 2;
const headerSchema = z.object({ id: z.string() });
const ID_LENGTH = 64;
const LINE_BYTES = 2 ** 20;
const NEWLINE = 0x0a;
const UNFINISHED = '-';
/** The file is written afresh once it has grown by this part of its first save, and by a line. */
const MOST_GROWTH = 0.25;
const ABANDONED_AFTER_MS = 3_600_000;

interface Line {
  id: string;
  parent?: Line;
  height: string;
  changes: Buffer;
}

export class FileJournal implements Journal {
  /** The file as this process knows it, and the line that its next save builds on. */
  private known?: { fileId: string; firstSaveBytes: number; head: string };
  /** How another process's file looked at the last save. */
  private rival?: string;

  constructor(
    private readonly path: string,
    private readonly warn: (message: string) => void,
  ) {}

  async read(): ReturnType<Journal['read']> {
    this.known = undefined;
    try {
      return await this.readLastSave();
    } catch (error) {
      if (isNewer(error)) throw this.named(error);
      if (!isAbsent(error)) this.warn(`${this.path} is damaged or unreadable; it will be rebuilt`);
      return undefined;
    }
  }

  async write(height: number, changes: (isWhole: boolean) => Iterable<unknown>): Promise<boolean> {
    try {
      const outcome = await this.append(height, changes(false));
      if (outcome === 'rewrite') await this.rewrite(height, changes(true));
      return outcome !== 'left to another';
    } catch (error) {
      this.warn(
        (isNewer(error) ? this.named(error) : fileError('write', this.path, error)).message,
      );
      return false;
    }
  }

  private async readLastSave(): ReturnType<Journal['read']> {
    const sound = new Map<string, Line>();
    let fileId: string | undefined;
    let bytes = 0;
    let firstSaveBytes = 0;
    let saved: Line | undefined;
    let last: Line | undefined;
    for await (const text of linesOf(this.path)) {
      bytes += text.length + 1;
      if (fileId === undefined) {
        fileId = idInHeader(text);
        continue;
      }
      last = soundLine(text, fileId, sound);
      if (last === undefined) continue;
      sound.set(last.id, last);
      if (last.height === UNFINISHED) continue;
      saved = last;
      firstSaveBytes ||= bytes;
    }
    if (fileId === undefined || saved === undefined) throw new Error('no whole save');
    if (last !== saved) {
      this.warn(`${this.path} is damaged or unfinished after block ${saved.height}; reading on`);
    }
    this.known = { fileId, firstSaveBytes, head: saved.id };
    const newestFirst: Buffer[] = [];
    for (let line: Line | undefined = saved; line; line = line.parent) {
      newestFirst.push(line.changes);
    }
    return { height: Number(saved.height), changes: drain(newestFirst) };
  }

  private async append(
    height: number,
    changes: Iterable<unknown>,
  ): Promise<'appended' | 'rewrite' | 'left to another'> {
    const { known } = this;
    const file = await open(this.path, constants.O_RDWR | constants.O_APPEND).catch((error) => {
      if (!isAbsent(error)) throw error;
    });
    if (!file) return 'rewrite';
    try {
      const fileId = await idOf(file);
      const { size } = await file.stat();
      if (known === undefined || fileId === undefined) return 'rewrite';
      if (fileId !== known.fileId) {
        // Two processes would rewrite it in turn for ever, so this one waits until the other stops.
        const isIdle = this.rival === `${fileId} ${size}`;
        this.rival = `${fileId} ${size}`;
        return isIdle ? 'rewrite' : 'left to another';
      }
      if (size > known.firstSaveBytes * (1 + MOST_GROWTH) + LINE_BYTES) return 'rewrite';
      known.head = await writeSave(file, known.head, height, changes);
      return 'appended';
    } finally {
      await file.close();
    }
  }

  private async rewrite(height: number, changes: Iterable<unknown>): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true });
    await this.removeAbandoned();
    const id = randomBytes(ID_LENGTH / 2).toString('hex');
    const draft = `${this.path}.${id.slice(0, 16)}.tmp`;
    const file = await open(draft, 'ax');
    try {
      await file.appendFile(JSON.stringify({ format: 'attesta-snapshot', version: VERSION, id }));
      const head = await writeSave(file, id, height, changes);
      await file.sync();
      const { size } = await file.stat();
      await rename(draft, this.path);
      this.known = { fileId: id, firstSaveBytes: size, head };
    } finally {
      await file.close();
      await rm(draft, { force: true });
    }
  }

  /** The drafts of processes that were killed while rewriting. */
  private async removeAbandoned(): Promise<void> {
    for (const name of await readdir(dirname(this.path))) {
      if (!name.startsWith(`${basename(this.path)}.`) || !name.endsWith('.tmp')) continue;
      const path = join(dirname(this.path), name);
      const changed = (await stat(path).catch(() => undefined))?.mtimeMs ?? Infinity;
      if (Date.now() - changed > ABANDONED_AFTER_MS) await rm(path, { force: true });
    }
  }

  private named(error: AttestaError): AttestaError {
    error.message = `${this.path}: ${error.message}`;
    return error;
  }
}

export function isNewer(error: unknown): error is AttestaError {
  return error instanceof AttestaError && error.code === 'VERSION_UNSUPPORTED';
}

export function isAbsent(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}

function idInHeader(line: Buffer): string {
  return parseVersioned('snapshot', VERSION, headerSchema, line.toString()).id;
}

/** Undefined if the header is damaged. */
async function idOf(file: FileHandle): Promise<string | undefined> {
  const { buffer, bytesRead } = await file.read({ position: 0 });
  const end = buffer.indexOf(NEWLINE);
  try {
    return idInHeader(buffer.subarray(0, end < 0 ? bytesRead : end));
  } catch (error) {
    if (isNewer(error)) throw error;
    return undefined;
  }
}

/** Undefined unless the line and all that it builds on are intact. */
function soundLine(text: Buffer, fileId: string, sound: Map<string, Line>): Line | undefined {
  const start = text.indexOf('[');
  const [id, parentId, height] = text.toString('latin1', 0, start).split(' ');
  const parent = sound.get(parentId);
  if (parent === undefined && parentId !== fileId) return undefined;
  if (id !== checksumOf(text.subarray(ID_LENGTH + 1))) return undefined;
  return { id, parent, height, changes: text.subarray(start) };
}

/** Returns the checksum of the last line. */
async function writeSave(
  file: FileHandle,
  parent: string,
  height: number,
  changes: Iterable<unknown>,
): Promise<string> {
  let texts: string[] = [];
  let bytes = 0;
  async function writeLine(mark: string): Promise<void> {
    const body = `${parent} ${mark} [${texts.join()}]`;
    parent = checksumOf(body);
    // One write, which no other can split. The newline comes first, to end a line that was torn.
    const line = Buffer.from(`\n${parent} ${body}`);
    if ((await file.write(line)).bytesWritten < line.length) throw new Error('the disk is full');
    [texts, bytes] = [[], 0];
  }
  for (const change of changes) {
    if (bytes > LINE_BYTES) await writeLine(UNFINISHED);
    const text = JSON.stringify(change);
    texts.push(text);
    bytes += text.length;
  }
  await writeLine(String(height));
  return parent;
}

async function* linesOf(path: string): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  const chunks: AsyncIterable<Buffer> = createReadStream(path, { highWaterMark: 16 * LINE_BYTES });
  for await (let chunk of chunks) {
    for (let end; (end = chunk.indexOf(NEWLINE)) >= 0; chunk = chunk.subarray(end + 1)) {
      const piece = chunk.subarray(0, end);
      yield pieces.length === 0 ? piece : Buffer.concat([...pieces, piece]);
      pieces = [];
    }
    pieces.push(chunk);
  }
  yield Buffer.concat(pieces);
}

/** Lets go of each line as it is parsed. */
function* drain(newestFirst: Buffer[]): Generator<unknown> {
  for (let line; (line = newestFirst.pop());) yield* JSON.parse(line.toString()) as unknown[];
}

function checksumOf(body: string | Buffer): string {
  return createHash('sha256').update(body).digest('hex');
}
