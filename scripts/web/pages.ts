import type { FastifyInstance } from 'fastify';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

const PAGE_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; " +
  "connect-src 'self'; worker-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

// A worker obeys the policy sent with its own script. o1js evaluates its prover and starts threads
// from blobs; in return the worker, which sees the credential, may open no connection.
const WORKER_POLICY = "default-src 'none'; script-src 'self' 'unsafe-eval'; worker-src blob:";

const HEADERS = {
  // o1js needs SharedArrayBuffer, which browsers give only to a cross-origin isolated page.
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
};

/** Serves Vite's output from memory, one route for each file. */
export async function addPages(app: FastifyInstance, directory: string): Promise<void> {
  const assets = (await readdir(join(directory, 'assets'))).map((name) => `assets/${name}`);
  for (const file of ['index.html', ...assets]) {
    const isPage = file === 'index.html';
    const body = await readFile(join(directory, file));
    const headers = {
      ...HEADERS,
      'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
      'content-security-policy': isPage ? PAGE_POLICY : WORKER_POLICY,
      // An asset's name holds a hash of its contents.
      'cache-control': isPage ? 'no-cache' : 'max-age=31536000, immutable',
    };
    app.get(isPage ? '/' : `/${file}`, (_request, reply) => reply.headers(headers).send(body));
  }
}
