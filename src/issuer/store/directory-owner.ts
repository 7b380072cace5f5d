/**
 * PGlite is corrupted if two processes open one directory. The process that has it open listens on
 * a Unix socket there. The socket is a lock that dies with its process, and the way in for
 * commands that run meanwhile. Only the directory's owner can reach it.
 */
import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readdir, rm } from 'node:fs/promises';
import { createServer, request, type IncomingMessage, type Server } from 'node:http';
import { connect } from 'node:net';
import { join, relative } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../../errors.js';
import type { Parameter, Queries } from './database.js';

const MAX_SOCKET_PATH_BYTES = 100;

export interface Ownership {
  /** Starts answering other processes' queries. */
  share(queries: Queries): void;
  release(): Promise<void>;
}

/** Takes the directory, or returns the socket of the process that has it. */
export async function claimDirectory(directory: string): Promise<Ownership | string> {
  for (;;) {
    const owner = await liveSocket(directory);
    if (owner !== undefined) return owner;
    // Each claimant listens before it looks again, so two can both give way but never both win.
    const name = `${randomBytes(4).toString('hex')}.sock`;
    const ownership = await listen(socketPath(directory, name));
    if ((await liveSocket(directory, name)) === undefined) return ownership;
    await ownership.release();
    await sleep(randomInt(10, 100));
  }
}

export function queriesThrough(socket: string): Queries {
  return {
    async query<Row>(sql: string, parameters?: Parameter[]) {
      const outgoing = request({ socketPath: socket, method: 'POST', agent: false });
      outgoing.end(JSON.stringify({ sql, parameters }));
      const [reply] = (await once(outgoing, 'response').catch(() => {
        throw new InputError('STORE_BUSY', 'the process holding the database stopped; try again');
      })) as [IncomingMessage];
      const { rows, error } = (await json(reply)) as { rows: Row[]; error?: string };
      if (error !== undefined) throw new Error(error);
      return rows;
    },
  };
}

async function listen(path: string): Promise<Ownership> {
  let share!: Ownership['share'];
  const shared = new Promise<Queries>((resolve) => (share = resolve));
  const answer = async (incoming: IncomingMessage): Promise<object> => {
    const { sql, parameters } = (await json(incoming)) as { sql: string; parameters?: Parameter[] };
    return { rows: await (await shared).query(sql, parameters) };
  };
  const server: Server = createServer((incoming, reply) => {
    void answer(incoming)
      .catch((error) => ({ error: messageOf(error) }))
      .then((result) => reply.end(JSON.stringify(result)));
  });
  await once(server.listen(path).unref(), 'listening');
  return {
    share,
    async release() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function liveSocket(directory: string, except?: string): Promise<string | undefined> {
  for (const name of await readdir(directory)) {
    if (!/^[0-9a-f]{8}\.sock$/.test(name) || name === except) continue;
    const path = socketPath(directory, name);
    const probe = connect(path);
    try {
      await once(probe, 'connect');
      return path;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'ECONNREFUSED' && code !== 'ENOENT') return path;
      await rm(path, { force: true });
    } finally {
      probe.destroy();
    }
  }
  return undefined;
}

// The system would silently cut a longer path short.
function socketPath(directory: string, name: string): string {
  const absolute = join(directory, name);
  const path = [absolute, relative('.', absolute)].find(
    (candidate) => Buffer.byteLength(candidate) <= MAX_SOCKET_PATH_BYTES,
  );
  if (path !== undefined) return path;
  throw new InputError('FILE_UNUSABLE', `${directory}: the path is too long; use at most 85 bytes`);
}
