import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readJsonFile, writeJsonFile } from '../../src/io/files.js';
import { createKeyFile, readKeyFile } from '../../src/io/key-file.js';
import { scratchDirectory } from '../support/cli.js';
import { addressOf, issuer, owner } from '../support/people.js';

const directory = scratchDirectory();
const fileWith = (name: string, content: string | Buffer) => {
  writeFileSync(join(directory, name), content);
  return join(directory, name);
};

test('an error names the file and the cause', async () => {
  const read = (path: string) => readJsonFile(path, String);
  await expect(read('missing.json')).rejects.toThrow('cannot read missing.json: no such file');
  await expect(read(directory)).rejects.toThrow('it is a directory');
  await expect(read(fileWith('cut.json', '{"a"'))).rejects.toThrow(/cut\.json: not valid JSON/);
  await expect(read(fileWith('big.json', Buffer.alloc(17 * 2 ** 20, ' ')))).rejects.toThrow(
    /big\.json: larger than 16 MiB/,
  );
});

test('a secret that replaces a readable file is not readable by others', async () => {
  const path = fileWith('secret.json', 'old');
  await writeJsonFile(path, { a: 1 }, { secret: true });
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({ a: 1 });
});

test('of several that create one key file, exactly one wins, and no draft is left', async () => {
  const path = join(directory, 'keys', 'new.json');
  const results = await Promise.allSettled([1, 2, 3, 4].map(() => createKeyFile(path)));
  const won = results.flatMap((result) =>
    result.status === 'fulfilled' ? addressOf(result.value) : [],
  );
  expect(won).toEqual([addressOf(await readKeyFile(path))]);
  const lost = results.flatMap((result) =>
    result.status === 'rejected' ? result.reason.code : [],
  );
  expect(lost).toEqual(Array(3).fill('FILE_EXISTS'));
  expect(readdirSync(join(directory, 'keys'))).toEqual(['new.json']);
});

test("the frozen version 1 key file opens, and so does zkapp-cli's", async () => {
  expect(addressOf(await readKeyFile('tests/fixtures/v1/key-file.json'))).toBe(addressOf(issuer));
  const plain = JSON.stringify({
    privateKey: ` ${owner.toBase58()} `,
    publicKey: addressOf(owner),
  });
  expect(addressOf(await readKeyFile(fileWith('plain.json', plain)))).toBe(addressOf(owner));
});

test.each([
  ['VERSION_UNSUPPORTED', JSON.stringify({ version: 2, secret: issuer.toBase58() })],
  ['KEY_MISMATCH', JSON.stringify({ privateKey: issuer.toBase58(), publicKey: addressOf(owner) })],
  ['KEY_INVALID', JSON.stringify({ privateKey: issuer.toBase58().slice(0, -1) })],
  ['FORMAT_INVALID', JSON.stringify({ publicKey: addressOf(owner) })],
  ['JSON_INVALID', issuer.toBase58()],
])('a bad key file is refused without showing the key: %s (%#)', async (code, content) => {
  const error = await readKeyFile(fileWith('bad.json', content)).catch((thrown) => thrown);
  expect(error.code).toBe(code);
  expect(error.message).not.toContain(issuer.toBase58().slice(2, 20));
});
