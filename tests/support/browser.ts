import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium, type BrowserContext, type BrowserContextOptions } from 'playwright-core';
import type { Call } from './auro.js';

const OFFLINE_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Chromium from `CHROMIUM` or the PATH, with a profile on disk, as a person's browser has. */
export function launchChromium(profile: string, options: BrowserContextOptions = {}) {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((directory) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(directory, name)),
    );
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (executablePath === undefined)
    throw new Error('install Chromium, or set CHROMIUM to its path');
  return chromium.launchPersistentContext(profile, {
    ...options,
    executablePath,
    args: OFFLINE_FLAGS,
  });
}

/** Announces a provider as Auro does. Like an extension's, its key stays outside the page. */
export async function injectAuro(
  context: BrowserContext,
  auro: { request(call: Call): Promise<unknown> },
) {
  await context.exposeFunction('askExtension', (call: Call) =>
    auro.request(call).then(
      (result) => ({ result }),
      (error) => ({ error }),
    ),
  );
  await context.addInitScript(() => {
    const provider = {
      async request(call: unknown) {
        const { result, error } = await (window as any).askExtension(call);
        if (error) throw error;
        return result;
      },
    };
    const detail = { info: { slug: 'aurowallet', name: 'Auro Wallet' }, provider };
    Object.assign(window, { mina: provider });
    window.addEventListener('mina:requestProvider', () =>
      window.dispatchEvent(new CustomEvent('mina:announceProvider', { detail })),
    );
  });
}

/** What `npm run web` runs, on a free port. */
export async function startWebScript(data: string) {
  const args = ['build/scripts/web.js', '--port', '0', '--data', data];
  const server = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  for await (const line of createInterface({ input: server.stdout })) {
    const origin = /http:\/\/[\d.:]+/.exec(line)?.[0];
    if (origin) return { origin, stop: () => (server.kill(), exited) };
  }
  throw new Error('the web script ended before it listened');
}
