import { describe, expect, test, afterAll } from '@jest/globals';
import { execFile } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import {
  fileStorage,
  memoryStorage,
  type Wallet,
  type WalletStorage,
} from '../../src/wallet/node.js';
import { newKey, seal } from '../../src/wallet/store/sealed.js';
import { openExport } from '../../src/wallet/store/vault.js';
import { addressOf, owner } from '../support/people.js';
import { approving, failing, issue, passphrase, requestWith, testWallet } from './support.js';

const directory = mkdtempSync(join(tmpdir(), 'attesta-wallet-'));
let files = 0;
const newPath = () => join(directory, `${files++}`, 'wallet.json');
afterAll(() => rmSync(directory, { recursive: true }));

const namesIn = async ({ attestation }: Wallet) =>
  (await attestation.list()).map(({ claims }) => claims.name);
const ada = issue({ name: 'Ada Lovelace', age: 36 });
const bob = issue({ name: 'Bob', age: 40 });

async function walletFile() {
  const path = newPath();
  const wallet = await testWallet({ storage: fileStorage(path) });
  await wallet.attestation.store(ada);
  return {
    path,
    wallet,
    reopen: (changes = {}) => testWallet({ storage: fileStorage(path), ...changes }),
  };
}

describe('the file', () => {
  test('is private, shows nothing of its contents, and opens again', async () => {
    const { path, reopen } = await walletFile();
    const text = readFileSync(path, 'utf8');
    const decoded = Buffer.from(JSON.parse(text).data, 'base64').toString('latin1');
    for (const secret of ['Ada Lovelace', addressOf(owner), passphrase])
      expect(text + decoded).not.toContain(secret);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect(await namesIn(await reopen())).toEqual(['Ada Lovelace']);
  });

  const edited = (changes: (json: any) => object) => (text: string) =>
    JSON.stringify({ ...JSON.parse(text), ...changes(JSON.parse(text)) });

  test.each([
    ['a wrong passphrase', (text: string) => text, 'not the passphrase', 'PASSPHRASE_WRONG'],
    ['changed data', edited(({ data }) => ({ data: `AAAA${data}` })), passphrase, 'STORE_INVALID'],
    ['half a file', (text: string) => text.slice(0, 200), passphrase, 'STORE_INVALID'],
    ['an empty file', () => '', passphrase, 'STORE_INVALID'],
    ['another file', () => JSON.stringify(ada), passphrase, 'FORMAT_UNKNOWN'],
    ['a newer version', edited(() => ({ version: 2 })), passphrase, 'VERSION_UNSUPPORTED'],
    [
      'a huge cost',
      edited(({ kdf }) => ({ kdf: { ...kdf, logN: 40 } })),
      passphrase,
      'FORMAT_INVALID',
    ],
  ])('%s is refused, and the file is left alone', async (_name, change, given, code) => {
    const { path, reopen } = await walletFile();
    const text = change(readFileSync(path, 'utf8'));
    writeFileSync(path, text);
    await expect(reopen({ passphrase: given })).rejects.toEqual(failing(code));
    expect(readFileSync(path, 'utf8')).toBe(text);
  });

  test('survives a writer that died, leaving its lock and its draft', async () => {
    const { path, reopen } = await walletFile();
    mkdirSync(`${path}.lock`);
    utimesSync(`${path}.lock`, 1, 1);
    writeFileSync(`${path}.12345`, '{"format":"attes');
    const wallet = await reopen();
    await wallet.attestation.store(bob);
    expect(await namesIn(wallet)).toEqual(['Bob', 'Ada Lovelace']);
  });

  test('keeps every update of three processes that write at once', async () => {
    const path = newPath();
    const script = `
      import { fileStorage } from './build/src/wallet/store/file.js';
      const [, path, mark] = process.argv;
      await new Promise((resolve) => setTimeout(resolve, 1000 - (Date.now() % 1000)));
      for (let count = 0; count < 10; count++) {
        await fileStorage(path).update((text = '') => {
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);
          return text + mark;
        });
      }`;
    const run = (mark: string) =>
      promisify(execFile)(process.execPath, ['--input-type=module', '-e', script, path, mark]);
    await Promise.all(['a', 'b', 'c'].map(run));
    expect([...readFileSync(path, 'utf8')].sort().join('')).toMatch(/^a{10}b{10}c{10}$/);
  });
});

test('two wallets that create one store at once share it', async () => {
  const storage = memoryStorage();
  const [first, second] = await Promise.all([testWallet({ storage }), testWallet({ storage })]);
  await Promise.all([first.attestation.store(ada), second.attestation.store(bob)]);
  expect((await namesIn(first)).sort()).toEqual(['Ada Lovelace', 'Bob']);
});

test('a write that fails changes nothing, the passphrase included', async () => {
  const kept = memoryStorage();
  await (await testWallet({ storage: kept })).attestation.store(ada);
  const full: WalletStorage = {
    read: kept.read,
    async update(change) {
      change(await kept.read());
      throw new Error('disk full');
    },
  };
  const wallet = await testWallet({ storage: full });
  await expect(wallet.attestation.store(bob)).rejects.toThrow('disk full');
  await expect(wallet.changePassphrase('another passphrase')).rejects.toThrow('disk full');
  expect(await namesIn(wallet)).toEqual(['Ada Lovelace']);
});

test('a new passphrase locks out the old one, and a wallet still open with it', async () => {
  const { wallet, reopen } = await walletFile();
  const stale = await reopen();
  await expect(wallet.changePassphrase('short')).rejects.toEqual(failing('PASSPHRASE_TOO_SHORT'));
  await wallet.changePassphrase('caf\u00e9 au lait');
  await expect(stale.attestation.store(bob)).rejects.toEqual(
    failing('PASSPHRASE_WRONG', /open it again/),
  );
  await expect(reopen()).rejects.toEqual(failing('PASSPHRASE_WRONG'));
  expect(await namesIn(wallet)).toEqual(['Ada Lovelace']);
  expect(await namesIn(await reopen({ passphrase: 'cafe\u0301 au lait' }))).toEqual([
    'Ada Lovelace',
  ]);
});

describe('export and import', () => {
  const backup = { passphrase: 'only for the backup' };

  test('saved again as UTF-16, one opens from its bytes', async () => {
    const [from, to] = [await testWallet(), await testWallet()];
    await from.attestation.store(ada);
    const bytes = Buffer.from(`\uFEFF${await from.attestation.export(backup)}`, 'utf16le');
    await expect(to.attestation.import(bytes.toString(), backup)).rejects.toEqual(
      failing('ENCODING_UNKNOWN', /UTF-16/),
    );
    expect(await to.attestation.import(bytes, backup)).toEqual({ credentials: 1, proofs: 0 });
  });

  test('add what is missing, and carry the scopes that were used', async () => {
    const [from, to] = [await testWallet(), await testWallet()];
    await from.attestation.store(ada);
    await from.attestation.prove({ request: requestWith({ scope: 'poll' }), ...approving });
    await to.attestation.store(bob);
    const file = await from.attestation.export(backup);
    await expect(to.attestation.import(file, { passphrase })).rejects.toEqual(
      failing('PASSPHRASE_WRONG'),
    );
    expect(await to.attestation.import(file, backup)).toEqual({ credentials: 1, proofs: 1 });
    expect(await to.attestation.import(file, backup)).toEqual({ credentials: 0, proofs: 0 });
    expect(await namesIn(to)).toEqual(['Bob', 'Ada Lovelace']);

    let uses: string[] = [];
    const consent = ({ earlierUses }: { earlierUses: string[] }) => Boolean((uses = earlierUses));
    await to.attestation.prove({ request: requestWith({ scope: 'poll' }), ...approving, consent });
    expect(uses).toHaveLength(1);
  });

  test('take nothing from a file with a forged credential', async () => {
    const [from, to] = [await testWallet(), await testWallet()];
    await from.attestation.store(ada);
    await from.attestation.store(bob);
    const contents = await openExport(await from.attestation.export(backup), backup.passphrase);
    contents.credentials[1].text = contents.credentials[1].text.replace('Bob', 'Eve');
    const forged = seal('wallet-export', await newKey(backup.passphrase, 4), contents);
    await expect(to.attestation.import(forged, backup)).rejects.toEqual(
      failing('SIGNATURE_INVALID'),
    );
    expect(await namesIn(to)).toEqual([]);
  });
});

describe('version 1', () => {
  const fixture = (name: string) => `tests/fixtures/v1/${name}.json`;

  test.each([
    ['store', () => testWallet({ storage: fileStorage(fixture('wallet')) })],
    [
      'export',
      async () => {
        const wallet = await testWallet();
        await wallet.attestation.import(readFileSync(fixture('wallet-export'), 'utf8'), {
          passphrase,
        });
        return wallet;
      },
    ],
  ])('its frozen %s opens', async (_name, open) => {
    const { attestation } = await open();
    expect(await attestation.list()).toMatchObject([
      { format: 'attesta', claims: { name: 'Ada', age: 36 } },
    ]);
    expect(await attestation.listProofs()).toMatchObject([
      { scope: 'poll', presentation: { outputs: { name: 'Ada' } } },
    ]);
    let uses: string[] = [];
    const consent = ({ earlierUses }: { earlierUses: string[] }) => !(uses = earlierUses);
    await expect(
      attestation.prove({ request: requestWith({ scope: 'poll' }), ...approving, consent }),
    ).rejects.toEqual(failing('CONSENT_DECLINED'));
    expect(uses).toHaveLength(1);
  });
});

test('by default, a guess at the passphrase costs 128 MiB', async () => {
  const storage = memoryStorage();
  await testWallet({ storage, logN: undefined });
  expect(JSON.parse((await storage.read())!).kdf).toMatchObject({ name: 'scrypt', logN: 17, r: 8 });
});
