import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { Credential } from '../../src/credential/credential.js';
import { attesta, scratchDirectory, type Run } from '../support/cli.js';
import { addressOf, audience, issuer, otherOwner, owner } from '../support/people.js';

export const asking = ['--issuer', addressOf(issuer), '--audience', audience];

/** A directory with three key files and a credential, and the bin running inside it. */
export function workspace() {
  const cwd = scratchDirectory();
  const path = (name: string) => join(cwd, name);
  const write = (name: string, content: unknown) =>
    writeFileSync(
      path(name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  const read = (name: string) => JSON.parse(readFileSync(path(name), 'utf8'));
  /** The words of `command` are split at spaces; each of `more` is one argument. */
  const run = (command: string, ...more: string[]) =>
    attesta([...command.split(' '), ...more], { cwd });

  for (const [name, key] of Object.entries({ issuer, owner, other: otherOwner })) {
    write(`${name}.json`, { privateKey: key.toBase58(), publicKey: addressOf(key) });
  }
  const options = { owner: addressOf(owner), validUntil: '2999-01-01' };
  write('credential.json', Credential.create({ age: 21, name: 'Zoë' }, issuer, options));
  return { cwd, path, write, read, run };
}

export function succeeded({ code, stdout, stderr }: Run) {
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout.startsWith('{') ? JSON.parse(stdout) : stdout;
}

/** A failure is a line or two that names its cause, with no stack trace. */
export function failed({ code, stderr }: Run, exitCode: number, cause: string | RegExp) {
  expect(stderr).toMatch(cause);
  expect(stderr).toMatch(/^attesta: .*\n(.*\n)?$/);
  expect(code).toBe(exitCode);
}
