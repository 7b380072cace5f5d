import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect } from '@jest/globals';
import { HttpIssuer } from '../../src/client/index.js';
import { startIssuer, type ServerOptions } from '../../src/issuer/index.js';
import { CLI } from './cli.js';
import type { minaWallet } from './issuer-wallets.js';

export const withCode = (code: string, more: object = {}) =>
  expect.objectContaining({ code, ...more });

/** A service on a free port, with a key pair, a clock that tests move, and its log lines. */
export async function startTestIssuer(options: ServerOptions = {}) {
  const logs: string[] = [];
  const clock = { ahead: 0 };
  const issuer = await startIssuer({
    port: 0,
    database: ':memory:',
    requestsPerMinute: 100_000,
    now: () => Date.now() + clock.ahead,
    logger: { stream: { write: (line) => void logs.push(line) } },
    ...options,
  });
  return { ...issuer, logs, clock, pair: await issuer.keys.create('test') };
}

export type TestIssuer = Awaited<ReturnType<typeof startTestIssuer>>;

/** Text and bytes are sent as they are, anything else as JSON. */
export async function post(url: string, body: unknown, token?: string, headers: object = {}) {
  const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
  const reply = await fetch(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(token && { authorization: `Bearer ${token}` }),
      ...headers,
    },
    body: isRaw ? (body as string) : JSON.stringify(body),
  });
  return { status: reply.status, headers: reply.headers, body: (await reply.json()) as any };
}

/** The body of a zcred `issue` call, for a new challenge. */
export async function signedChallenge(
  endpoint: string,
  wallet: Pick<ReturnType<typeof minaWallet>, 'sign'> & { challengeReq: any },
  extra: object = {},
) {
  const issuer = new HttpIssuer(endpoint);
  const { sessionId, message } = await issuer.getChallenge({ ...wallet.challengeReq, ...extra });
  return { sessionId, signature: await wallet.sign({ message }) };
}

/** `attesta serve` in a process of its own, on a free port. */
export async function spawnIssuer(args: string[], options: { cwd?: string; env?: object } = {}) {
  const env = { ...process.env, DATABASE_URL: '', ...options.env };
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...args], {
    ...options,
    env,
  });
  const exited = once(child, 'close');
  const output: string[] = [];
  child.stderr.on('data', (chunk) => output.push(`${chunk}`));
  const ready = await new Promise<{ url: string; address: string; did: string }>((done, fail) => {
    createInterface(child.stdout).on('line', (line) => {
      output.push(line);
      if (line.includes('issuer ready')) done(JSON.parse(line));
    });
    exited.then(() => fail(new Error(`the issuer did not start:\n${output.join('\n')}`)), fail);
  });
  return {
    ...ready,
    output,
    /** Resolves to the exit code. */
    async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
