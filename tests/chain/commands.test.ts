import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { readNetworkConfig } from '../../src/cli/network/config.js';
import { recordAddresses } from '../../src/cli/network/deploy.js';
import { addressOf as aliasAddress } from '../../src/cli/network/open.js';
import { attesta, scratchDirectory } from '../support/cli.js';
import { addressOf, issuer, otherIssuer } from '../support/people.js';
import { serveLocalnet, writeConfig } from './project.js';
import { credentialFor, refusal } from './support.js';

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
    [{ fee: '0,1' }, 'FEE_INVALID', /the fee of local-registry/],
    [{ fee: '0.0000000001' }, 'FEE_INVALID', /such as 0\.1/],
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
    const [registry, verifier] = [issuer, otherIssuer].map((key) => ({ address: addressOf(key) }));
    await recordAddresses(before, { registry, verifier });
    const after = await readNetworkConfig('local', path);
    expect((await aliasAddress(after.verifier)).toBase58()).toBe(verifier.address);
  });
});
