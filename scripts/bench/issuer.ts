/** Complete issuances a second (challenge, wallet signature, issue, over HTTP) and the server's memory. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ed25519 } from '@noble/curves/ed25519.js';
import { base58, base64 } from '@scure/base';
import Client from 'mina-signer';
import { encodeMinaSignature, HttpIssuer, Sybil } from '../../src/client/index.js';
import { note, rounded, type Row, type Settings } from './measure.js';

interface Sample {
  cpuMs: number;
  rssMb: number;
}

const SCRIPT = fileURLToPath(import.meta.url);
const CONCURRENCY = 8;
const WARM_UP = 48;

/** Runs a server in a process of its own, on an embedded database on disk. */
export async function run({ issuances: count, issuerFormat }: Settings): Promise<Row[]> {
  note(`${count} issuances`);
  const directory = await mkdtemp(join(tmpdir(), 'attesta-bench-'));
  const server = fork(SCRIPT, [directory], { execArgv: ['--expose-gc'] });
  const exited = once(server, 'exit');
  const died = exited.then(() => Promise.reject(new Error('the server stopped')));
  const next = async <T>(): Promise<T> => (await Promise.race([once(server, 'message'), died]))[0];
  const sample = (): Promise<Sample> => (server.send('sample'), next());
  try {
    const { url, apiKey } = await next<{ url: string; apiKey: string }>();
    const issueOne = wallet(issuerFormat, url, apiKey);
    await repeat(WARM_UP, issueOne);
    await sample();
    const walletMsBefore = cpuMs();
    const memory: number[] = [];
    let [issued, elapsedMs, serverMs] = [0, 0, 0];
    for (let tenth = 1; tenth <= 10; tenth++) {
      const target = Math.round((count * tenth) / 10);
      const start = performance.now();
      await repeat(target - issued, issueOne);
      elapsedMs += performance.now() - start;
      issued = target;
      const { cpuMs: used, rssMb } = await sample();
      serverMs += used;
      memory.push(Math.round(rssMb));
    }
    return [
      {
        issuances: count,
        'a second': rounded((count * 1000) / elapsedMs),
        'server CPU ms': rounded(serverMs / count),
        'wallet CPU ms': rounded((cpuMs() - walletMsBefore) / count),
        'server MiB at each tenth': memory.join(', '),
      },
    ];
  } finally {
    server.kill();
    await exited;
    await rm(directory, { recursive: true, force: true });
  }
}

/** A Mina subject, except for W3C credentials, whose subject is on Solana. */
function wallet(format: string, url: string, apiKey: string): () => Promise<unknown> {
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
  const { defineType, startIssuer } = await import('../../src/issuer/index.js');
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
    process.send?.({ cpuMs: used, rssMb: process.memoryUsage().rss / 1e6 });
    since = cpuMs();
  });
  process.send?.({ url: issuer.url, apiKey: (await issuer.keys.create('benchmark')).apiKey });
}

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

if (process.argv[1] === SCRIPT) void serve(process.argv[2]);
