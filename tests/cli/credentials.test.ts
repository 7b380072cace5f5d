import { existsSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { addressOf, issuer, otherIssuer, owner } from '../support/people.js';
import { describeVectors, vectorPath } from '../support/vectors.js';
import { failed, succeeded, workspace } from './support.js';

const { path, write, read, run } = workspace();
const modeOf = (name: string) => statSync(path(name)).mode & 0o777;
const issue = `issue --issuer issuer.json --owner ${addressOf(owner)}`;

describe('usage', () => {
  test('--help succeeds', async () => {
    expect(succeeded(await run('--help'))).toMatch(/keygen[^]*issue[^]*check[^]*request[^]*verify/);
  });

  test.each([
    ['chekc', /unknown command 'chekc'\n.*check/],
    ['keygen', /required option '--out/],
  ])('%s exits 2, with one JSON object if asked', async (command, cause) => {
    const result = await run(command, '--json');
    failed(result, 2, cause);
    expect(JSON.parse(result.stdout)).toMatchObject({ valid: false, error: { code: 'USAGE' } });
  });
});

test('keygen writes a private file once, and prints only the address', async () => {
  const printed = succeeded(await run('keygen --out keys/new.json'));
  const written = read('keys/new.json');
  expect(printed).toBe(`${written.publicKey}\n`);
  expect(modeOf('keys/new.json')).toBe(0o600);
  failed(await run('keygen --out keys/new.json'), 2, 'keys/new.json: it already exists');
  expect(read('keys/new.json')).toEqual(written);
});

describe('issue', () => {
  test('claims saved by Windows come back from check as they were meant', async () => {
    const text =
      '\uFEFF{\r\n"name": "Zoe\u0308", "n": {"$number": "7"}, "big": {"$number": "1e20"}}';
    write('claims.json', Buffer.from(text, 'utf16le'));
    succeeded(await run(`${issue} --claims claims.json --out new.json`));
    expect(modeOf('new.json')).toBe(0o600);
    expect(succeeded(await run('check new.json --json'))).toEqual({
      valid: true,
      format: 'attesta',
      issuer: addressOf(issuer),
      owner: addressOf(owner),
      claims: { name: 'Zoë', n: 7, big: { $number: '100000000000000000000' } },
    });
  });

  test('an expiry that is not honoured is a warning, also in --json', async () => {
    const result = await run(
      `${issue} --out doubt.json --json --claims`,
      '{"expires":"2020-01-31"}',
    );
    expect(result.stderr).toMatch('warning: expires looks like an expiry');
    expect(JSON.parse(result.stdout).warnings).toHaveLength(1);
  });

  test("check allows for an issuer's clock, but not at a stated time", async () => {
    const [now, soon] = [0, 55_000].map((ahead) => new Date(Date.now() + ahead).toISOString());
    succeeded(await run(`${issue} --out soon.json --valid-from ${soon} --claims {}`));
    succeeded(await run('check soon.json'));
    failed(await run(`check soon.json --at ${now}`), 1, 'not yet valid');
  });

  test('inline claims may name the owner', async () => {
    const claims = JSON.stringify({ subject: `did:mina:${addressOf(owner)}` });
    const command =
      'issue --issuer issuer.json --out inline.json --type Pass --valid-until 2040-02-29 --json --claims';
    expect(succeeded(await run(command, claims))).toMatchObject({
      id: read('inline.json').id,
      owner: addressOf(owner),
      type: 'Pass',
      validUntil: '2040-02-29T23:59:59.999Z',
    });
  });

  test.each([
    ['--claims {"a":{"b":1,"b":2}}', '--claims: duplicate key a.b'],
    ['--claims other.json', 'other.json: this is a key file'],
    [`--claims {} --issuer ${issuer.toBase58()}`, 'cannot read <a private key>: no such file'],
  ])('bad input writes nothing (%#)', async (flags, cause) => {
    failed(await run(`${issue} --out never.json ${flags}`), 2, cause);
    expect(existsSync(path('never.json'))).toBe(false);
  });

  test('a date that is not ISO is never guessed, and the issuer is told', async () => {
    const { code, stderr } = await run(`${issue} --out vague.json --claims {"born":"01/02/2004"}`);
    expect([code, read('vague.json').claims]).toEqual([0, { born: '01/02/2004' }]);
    expect(stderr).toContain('born is signed as text');
  });

  test('--out destroys neither a key file nor an input, under any name', async () => {
    write('input.json', { a: 1 });
    symlinkSync('input.json', path('link.json'));
    failed(await run(`${issue} --claims input.json --out link.json`), 2, 'is an input');
    failed(await run(`${issue} --claims input.json --out other.json`), 2, 'holds a private key');
    expect(read('input.json')).toEqual({ a: 1 });
    expect(read('other.json')).toHaveProperty('privateKey');
  });

  test('--csv issues the example spreadsheet', async () => {
    const result = await run(
      'issue --issuer issuer.json --out all --json --csv',
      resolve('examples/people.csv'),
    );
    expect(succeeded(result)).toMatchObject({ issued: 3, columns: { 'address.postcode': 'text' } });
    expect(read(`all/${readdirSync(path('all'))[1]}`).claims).toMatchObject({
      name: 'Brandt, Jörg',
      address: { postcode: '01067' },
      languages: ['de'],
    });
  });

  test('--csv lists bad rows by line, and its options settle them', async () => {
    write(
      'de.csv',
      Buffer.from(`owner;Größe;am\r\n${addressOf(owner)};1,85;01.02.2024\r\n`, 'latin1'),
    );
    const command =
      'issue --issuer issuer.json --csv de.csv --out de --encoding windows-1252 --decimal-mark comma';
    expect(await run(command)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^de\.csv: line 2: am: .*--date-order/),
    });
    succeeded(await run(`${command} --date-order dmy`));
    expect(read(`de/${readdirSync(path('de'))[0]}`).claims).toEqual({
      Größe: 1.85,
      am: '2024-02-01',
    });
  });
});

describe('check', () => {
  write('forged.json', { ...read('credential.json'), claims: { age: 22, name: 'Zoë' } });

  test.each([
    ['forged.json', 1, 'SIGNATURE_INVALID'],
    [`credential.json --issuer ${addressOf(otherIssuer)}`, 1, 'ISSUER_UNTRUSTED'],
    [`credential.json --issuer did:mina:${addressOf(issuer)} --at 2999-01-02`, 1, 'EXPIRED'],
    ['owner.json', 2, 'FORMAT_UNKNOWN'],
  ])('check %s exits %i', async (args, exitCode, code) => {
    const result = await run(`check ${args} --json`);
    failed(result, exitCode, `${args.split(' ')[0]}: `);
    expect(JSON.parse(result.stdout)).toMatchObject({ valid: false, error: { code } });
  });

  test("a claim cannot forge a line of check's output", async () => {
    const claims = JSON.stringify({ 'a\nIssuer: me': '\x1b[2J\u2028x' });
    succeeded(await run(`${issue} --out sly.json --claims`, claims));
    expect(succeeded(await run('check sly.json'))).toContain(
      '  a\\u000aIssuer: me: "\\u001b[2J\\u2028x"\n',
    );
  });
});

describeVectors('check, on credentials from other systems', () => {
  test.each([
    ['mina-attestations', 'person.json'],
    ['zcred', 'demo-passport-mina-aci-jws.json'],
    ['w3c', 'generated-sybil-discord-vc.json'],
  ])('%s is recognised, with what its signature does not cover', async (format, file) => {
    const result = succeeded(
      await run('check --at 2024-06-01 --json', vectorPath(`${format}/${file}`)),
    );
    expect(result).toMatchObject({
      valid: true,
      format,
      notCovered: expect.arrayContaining([expect.any(String)]),
    });
  });
});
