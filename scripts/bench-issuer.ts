/**
 * Complete issuances a second (challenge, wallet signature, issue, over HTTP) and the server's memory.
 *
 *   node build/scripts/bench-issuer.js [count] [--format attesta|zcred|w3c] [--json]
 */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { ed25519 } from '@noble/curves/ed25519.js';
import { base58, base64 } from '@scure/base';
import Client from 'mina-signer';
import { encodeMinaSignature, HttpIssuer, Sybil } from '../src/client/index.js';
import { InputError, messageOf } from '../src/errors.js';

const FORMATS = ['attesta', 'zcred', 'w3c'] as const;
type Format = (typeof FORMATS)[number];

export interface IssuerBenchmark {
  format: Format;
  count: number;
  seconds: number;
  issuancesPerSecond: number;
  /** For each issuance. The wallets run on the same machine, in this process. */
  serverCpuMs: number;
  walletCpuMs: number;
  /** The server after a garbage collection, at each tenth of the run. */
  memory: { issued: number; rssMb: number; heapMb: number }[];
}

interface Sample {
  cpuMs: number;
  rssMb: number;
  heapMb: number;
}

const SCRIPT = fileURLToPath(import.meta.url);
const CONCURRENCY = 8;
const WARM_UP = 48;

/** Runs a server in a process of its own, on an embedded database on disk. */
export async function benchIssuer(
  count = 500,
  format: Format = 'attesta',
): Promise<IssuerBenchmark> {
  const directory = await mkdtemp(join(tmpdir(), 'attesta-bench-'));
  const server = fork(SCRIPT, ['--serve', directory], { execArgv: ['--expose-gc'] });
  const exited = once(server, 'exit');
  const died = exited.then(() => Promise.reject(new Error('the server stopped')));
  const next = async <T>(): Promise<T> => (await Promise.race([once(server, 'message'), died]))[0];
  const sample = (): Promise<Sample> => (server.send('sample'), next());
  try {
    const { url, apiKey } = await next<{ url: string; apiKey: string }>();
    const issueOne = wallet(format, url, apiKey);
    await repeat(WARM_UP, issueOne);
    await sample();
    const walletMsBefore = cpuMs();
    const memory: IssuerBenchmark['memory'] = [];
    let [issued, elapsedMs, serverMs] = [0, 0, 0];
    for (let tenth = 1; tenth <= 10; tenth++) {
      const target = Math.round((count * tenth) / 10);
      const start = performance.now();
      await repeat(target - issued, issueOne);
      elapsedMs += performance.now() - start;
      issued = target;
      const { cpuMs: used, ...sizes } = await sample();
      serverMs += used;
      memory.push({ issued, ...sizes });
    }
    return {
      format,
      count,
      seconds: round(elapsedMs / 1000),
      issuancesPerSecond: round((count * 1000) / elapsedMs),
      serverCpuMs: round(serverMs / count),
      walletCpuMs: round((cpuMs() - walletMsBefore) / count),
      memory,
    };
  } finally {
    server.kill();
    await exited;
    await rm(directory, { recursive: true, force: true });
  }
}

/** A Mina subject, except for W3C credentials, whose subject is on Solana. */
function wallet(format: Format, url: string, apiKey: string): () => Promise<unknown> {
  if (format === 'w3c') {
    const { secretKey, publicKey } = ed25519.keygen();
    const signFn = async ({ message }: { message: string }): Promise<string> =>
      base64.encode(ed25519.sign(new TextEncoder().encode(message), secretKey));
    const proof = { subjectId: `solana:${base58.encode(publicKey)}`, signFn };
    return () => new Sybil({ apiKey }, url).credential('member', proof);
  }
  const signer = new Client({ network: 'testnet' });
  const { privateKey, publicKey } = signer.genKeys();
  const [id, chainId] = [{ type: 'mina:publickey', key: publicKey }, 'mina:devnet'];
  const sign = async ({ message }: { message: string }): Promise<string> =>
    encodeMinaSignature(signer.signMessage(message, privateKey).signature);
  const issuer = new HttpIssuer(`${url}/issuers/member`, apiKey);
  const mina = { getSubjectId: async () => id, getChainId: async () => chainId, sign };
  return format === 'attesta'
    ? () => issuer.requestCredential({ wallet: mina })
    : () => issuer.browserIssue({ challengeReq: { subject: { id }, options: { chainId } }, sign });
}

async function repeat(count: number, work: () => Promise<unknown>): Promise<void> {
  let left = count;
  const lane = async (): Promise<void> => {
    while (left-- > 0) await work();
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, lane));
}

/** The server's side: a type with three attributes, unique by one of them. */
async function serve(database: string): Promise<void> {
  const { defineType, startIssuer } = await import('../src/issuer/index.js');
  let number = 0;
  const member = defineType({
    name: 'member',
    unique: { by: 'number' },
    attributes: () => ({ number: ++number, name: 'A member', since: new Date(0) }),
  });
  const logger = { stream: { write(): void {} } };
  const options = { types: [member], database, port: 0, requestsPerMinute: 1e9, logger };
  const issuer = await startIssuer(options);
  let since = cpuMs();
  process.on('disconnect', () => process.exit());
  process.on('message', () => {
    const used = cpuMs() - since;
    globalThis.gc?.();
    const { rss, heapUsed } = process.memoryUsage();
    process.send?.({ cpuMs: used, rssMb: round(rss / 1e6), heapMb: round(heapUsed / 1e6) });
    since = cpuMs();
  });
  process.send?.({ url: issuer.url, apiKey: (await issuer.keys.create('benchmark')).apiKey });
}

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function round(value: number): number {
  return Math.round(value * 10) / 10;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { format: { type: 'string' }, json: { type: 'boolean' }, serve: { type: 'string' } },
  });
  if (values.serve !== undefined) return serve(values.serve);
  const count = Number(positionals[0] ?? 500);
  const format = FORMATS.find((name) => name === (values.format ?? 'attesta'));
  if (!Number.isInteger(count) || count < 1 || format === undefined) {
    throw new InputError(
      'USAGE',
      `usage: bench-issuer [count] [--format ${FORMATS.join('|')}] [--json]`,
    );
  }
  const result = await benchIssuer(count, format);
  if (values.json) return console.log(JSON.stringify(result));
  console.log(
    `${count} ${format} credentials in ${result.seconds} s: ${result.issuancesPerSecond} a second`,
  );
  console.log(`CPU for each: server ${result.serverCpuMs} ms, wallet ${result.walletCpuMs} ms`);
  console.table(result.memory);
}

if (process.argv[1] === SCRIPT) {
  main().catch((error) => {
    console.error(messageOf(error));
    process.exit(2);
  });
}
