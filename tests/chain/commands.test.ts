import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { readNetworkConfig } from '../../src/cli/deployment/config.js';
import { addressOf as aliasAddress } from '../../src/cli/deployment/open.js';
import { recordAddresses } from '../../src/cli/deployment/record.js';
import { PresentationRequest } from '../../src/index.js';
import { unprovedPresentation } from '../support/circuit.js';
import { attesta, scratchDirectory } from '../support/cli.js';
import { addressOf, issuer, otherIssuer, otherOwner, owner } from '../support/people.js';
import { serveLocalnet, writeConfig } from './project.js';
import { app, credentialFor, refusal, spec } from './support.js';

const cwd = scratchDirectory();
const configs = scratchDirectory();

describe('against a localnet without proofs', () => {
  let localnet: Awaited<ReturnType<typeof serveLocalnet>>;
  const run = async (...args: string[]) => {
    const { code, stdout } = await attesta([...args, '--json'], { cwd });
    return { code, ...JSON.parse(stdout) };
  };

  beforeAll(async () => {
    localnet = await serveLocalnet(cwd, ['--no-proofs']);
  });
  afterAll(() => localnet.stop());

  test('deploy makes the keys and a healthy deployment', async () => {
    expect(await run('deploy', 'local')).toMatchObject({ code: 0, healthy: true });
    const names = ['admin', 'feepayer', 'registry', 'verifier'].map((name) => `local-${name}.json`);
    expect(readdirSync(join(cwd, 'keys')).sort()).toEqual(names);
    expect(statSync(join(cwd, 'keys', names[0])).mode & 0o777).toBe(0o600);
  });

  test('register and revoke show in status', async () => {
    writeFileSync(join(cwd, 'issuer.json'), JSON.stringify({ privateKey: issuer.toBase58() }));
    writeFileSync(join(cwd, 'foreign.json'), JSON.stringify(credentialFor(issuer, otherIssuer)));
    const registered = await run('register', 'local', '--issuer', addressOf(issuer), '--type', '*');
    expect(registered).toMatchObject({ code: 0, hash: expect.stringMatching(/^5J/) });
    const revoke = ['revoke', 'LOCAL-registry', '--issuer', 'issuer.json'];
    expect(await run(...revoke, '--id', '5', '--id', '6')).toMatchObject({ revoked: ['5', '6'] });
    expect(await run(...revoke, '--credential', 'foreign.json')).toMatchObject({
      code: 2,
      error: refusal('ISSUER_MISMATCH', /foreign\.json/),
    });
    const { stdout } = await attesta(['status', 'local'], { cwd });
    expect(stdout).toContain(`issuer ${addressOf(issuer)}, every type`);
    expect(stdout).toContain('1 issuer(s), 2 revocation(s)');
  });

  test('submit-batch queues the good files, and names each that it turns away', async () => {
    const request = PresentationRequest.create({
      spec,
      inputs: { min: 18 },
      issuers: [addressOf(issuer)],
      audience: { network: 'local', app },
      scope: 'round-1',
    });
    writeFileSync(join(cwd, 'request.json'), JSON.stringify(request));
    for (const [message, key] of [owner, otherOwner].entries()) {
      const presentation = await unprovedPresentation(request.withMessage(message), key, {
        credentials: [credentialFor(key)],
        at: Date.now() - 600_000,
      });
      writeFileSync(join(cwd, `${message}.json`), JSON.stringify(presentation));
    }
    const submit = (...files: string[]) =>
      run(
        ...['submit-batch', 'local', '--request', 'request.json'],
        ...files.flatMap((file) => ['--presentation', file]),
      );

    expect(await submit('absent.json', '0.json=7', '0.json', '1.json=1', '1.json=1')).toMatchObject(
      {
        code: 0,
        transactions: [{ queued: ['0.json', '1.json'] }],
        refused: [
          { file: 'absent.json', code: 'FILE_UNUSABLE' },
          { file: '0.json', code: 'REQUEST_MISMATCH' },
          { file: '1.json', code: 'ALREADY_USED' },
        ],
      },
    );
    expect(await submit('1.json=2')).toMatchObject({ code: 1, error: { code: 'BATCH_EMPTY' } });
  });
});

describe('config.json', () => {
  test("the checkout's has both networks", async () => {
    for (const name of ['local', 'devnet']) {
      const config = await readNetworkConfig(`${name}-verifier`, 'config.json');
      expect(config).toMatchObject({ name, registry: { fee: 100_000_000n } });
    }
  });

  test.each<[object, string, RegExp]>([
    [{ archiveUrl: undefined }, 'FORMAT_INVALID', /alias local-registry at archiveUrl/],
    [{ url: 'localhost:8080' }, 'FORMAT_INVALID', /at url: must be an http or https URL/],
    [{ deployHeight: '560,000' }, 'FORMAT_INVALID', /at deployHeight: must be a block height/],
    [{ deployHeight: -1 }, 'FORMAT_INVALID', /at deployHeight: must be a block height/],
    [{ fee: '0,1' }, 'VALUE_INVALID', /the fee of local-registry/],
    [{ fee: '0.0000000001' }, 'VALUE_INVALID', /such as 0\.1/],
  ])('%j is refused', async (changes, code, message) => {
    await expect(readNetworkConfig('local', writeConfig(configs, changes))).rejects.toMatchObject(
      refusal(code, message),
    );
  });

  test('an unknown alias lists the known ones, and a newer version is refused', async () => {
    const path = writeConfig(configs);
    await expect(readNetworkConfig('lokal', path)).rejects.toThrow('it has local-registry');
    writeFileSync(path, readFileSync(path, 'utf8').replace('"version":1', '"version":2'));
    await expect(readNetworkConfig('local', path)).rejects.toThrow('upgrade attesta');
  });

  test('recorded addresses serve people without the keys', async () => {
    const path = writeConfig(configs);
    const before = await readNetworkConfig('local', path);
    await expect(aliasAddress(before.registry)).rejects.toMatchObject(refusal('NOT_DEPLOYED'));
    const { publicKey } = JSON.parse(
      (await attesta(['keygen', '--out', 'key.json', '--json'], { cwd: configs })).stdout,
    );
    const keyPath = join(configs, 'key.json');
    await recordAddresses(await readNetworkConfig('local', writeConfig(configs, { keyPath })));
    rmSync(keyPath);
    const after = await readNetworkConfig('local', path);
    expect((await aliasAddress(after.verifier!)).toBase58()).toBe(publicKey);
  });
});
