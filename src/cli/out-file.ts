import { constants, type Stats } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { fileError, readTextFile } from '../io/files.js';
import { withoutKeys } from '../io/text.js';

const REMAKEABLE = ['request', 'composite-request', 'presentation', 'verification-key'];

/**
 * Refuses an `--out` that cannot be written, or that would destroy one of the command's inputs or
 * something that cannot be made again. Call it before the slow work.
 */
export async function checkOut(
  out: string,
  inputs: (string | undefined)[],
  { replacesCredential = false } = {},
): Promise<void> {
  if (out === '') throw new InputError('USAGE', '--out is empty');
  const existing = await statOf(out);
  if (existing?.isDirectory()) throw fileError('write', out, { code: 'EISDIR' });
  if (existing !== undefined && !existing.isFile()) return;
  await assertWritable(out);
  if (existing === undefined) return;

  const refuse = (what: string): never => {
    throw new InputError('FILE_EXISTS', `${out} ${what}; choose another --out`);
  };
  for (const input of inputs) {
    const found = input === undefined ? undefined : await statOf(input);
    if (found?.ino === existing.ino && found.dev === existing.dev) {
      refuse('is an input of this command');
    }
  }
  const text = await readTextFile(out, String).catch(() =>
    refuse('already exists, and is not a file that attesta wrote'),
  );
  const format = /"format"\s*:\s*"attesta-([a-z-]+)"/.exec(text)?.[1];
  if (format === undefined) {
    if (withoutKeys(text) !== text || /private ?key/i.test(text)) refuse('holds a private key');
  } else if (!REMAKEABLE.includes(format) && !(format === 'credential' && replacesCredential)) {
    refuse(`holds a ${format}`);
  }
}

async function assertWritable(out: string): Promise<void> {
  let directory = dirname(resolve(out));
  while ((await statOf(directory)) === undefined && directory !== dirname(directory)) {
    directory = dirname(directory);
  }
  if (!(await statOf(directory))?.isDirectory()) throw fileError('write', out, { code: 'ENOTDIR' });
  await access(directory, constants.W_OK).catch((error) => {
    throw fileError('write', out, error);
  });
}

function statOf(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}
