import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';

const run = promisify(execFile);
const DEBIAN_VERSIONS = '/usr/lib/postgresql';

export interface Postgres {
  /** Creates an empty database and returns its connection URL. */
  createDatabase(): Promise<string>;
  /** Stops the server and removes its files. */
  stop(): Promise<void>;
}

/** Starts a throwaway PostgreSQL server on loopback. Under root it runs as `nobody`. */
export async function startPostgres(): Promise<Postgres> {
  const directory = mkdtempSync(join(tmpdir(), 'attesta-postgres-'));
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (user !== undefined) chownSync(directory, user.uid, user.gid);
  const options = { ...user, cwd: directory };
  const setup = ['--username=attesta', '--auth=trust', '--encoding=UTF8', '--no-locale'];
  await run(program('initdb'), [...setup, '--no-sync', directory], options);

  const port = await freePort();
  const flags = ['-D', directory, '-h', '127.0.0.1', '-p', `${port}`, '-k', ''];
  const server = spawn(program('postgres'), flags, options);
  const exited = once(server, 'exit');
  let log = '';
  await new Promise<void>((ready, fail) => {
    server.stderr.on('data', (chunk) => {
      log = (log + chunk).slice(-4096);
      if (log.includes('ready to accept connections')) ready();
    });
    exited.then(() => fail(new Error(`PostgreSQL did not start:\n${log}`)), fail);
  });

  const urlOf = (database: string) => `postgres://attesta@127.0.0.1:${port}/${database}`;
  let databases = 0;
  return {
    async createDatabase() {
      const name = `test_${++databases}`;
      const client = new pg.Client(urlOf('postgres'));
      await client.connect();
      await client.query(`create database ${name}`).finally(() => client.end());
      return urlOf(name);
    },
    async stop() {
      server.kill('SIGINT');
      await exited;
      rmSync(directory, { recursive: true, force: true });
    },
  };
}

/** Debian keeps the server's programs off the PATH. */
function program(name: string): string {
  if (!existsSync(DEBIAN_VERSIONS)) return name;
  const newest = Math.max(...readdirSync(DEBIAN_VERSIONS).map(Number));
  return join(DEBIAN_VERSIONS, `${newest}`, 'bin', name);
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
