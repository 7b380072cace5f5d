import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, jest, test } from '@jest/globals';
import { Mina, PublicKey } from 'o1js';
import { localSource } from '../../src/chain/index.js';
import { readNetworkConfig } from '../../src/cli/deployment/config.js';
import { connection } from '../../src/cli/deployment/open.js';
import { Checklist, failed } from '../../src/cli/doctor/checklist.js';
import { checkClock } from '../../src/cli/doctor/endpoints.js';
import { startLocalnet, type Localnet } from '../../src/localnet/index.js';
import { writeConfig } from '../chain/project.js';
import { attesta, scratchDirectory } from '../support/cli.js';
import { memberSpec } from '../support/gated.js';
import { addressOf, issuer } from '../support/people.js';

const START = 560_000;
const cwd = scratchDirectory();
const path = (name: string) => join(cwd, name);
const read = (name: string) => JSON.parse(readFileSync(path(name), 'utf8'));
let net: Localnet;

async function run(line: string) {
  const { code, stdout } = await attesta([...line.split(' '), '--json'], { cwd });
  return { code, ...JSON.parse(stdout) };
}

/** The exit code, and each check as `status: detail` under its name. */
async function doctor(line: string) {
  const { code, checks } = await run(`doctor ${line}`);
  const lines = checks.map((it: Record<string, string>) => [it.name, `${it.status}: ${it.detail}`]);
  return { code, ...Object.fromEntries(lines) };
}
const like = (pattern: RegExp) => expect.stringMatching(pattern);

beforeAll(async () => {
  net = await startLocalnet({ proofsEnabled: false, startHeight: START });
  const aliases = ['local-registry', 'local-verifier', 'local-poll'];
  writeConfig(cwd, { url: net.url, archiveUrl: net.archiveUrl }, aliases);
  symlinkSync(resolve('build'), path('build'));
});
afterEach(() => {
  Object.assign(net.node.faults, { bootstrapping: false, archiveLag: 0, networkId: undefined });
  jest.restoreAllMocks();
});
afterAll(() => net.close());

test('before deploying it creates no key, and says what the fee payer lacks', async () => {
  const { code, stdout } = await attesta(['doctor', 'local'], { cwd });
  expect(stdout).toMatch(/^FAILED +fee payer: there is no keys.*attesta deploy local --keys-only/m);
  expect(stdout).toContain('1 check(s) failed.');
  expect({ code, keys: existsSync(path('keys')) }).toEqual({ code: 1, keys: false });

  const { feePayer } = await run('deploy local --keys-only');
  expect(await doctor('local')).toMatchObject({
    code: 1,
    'local-verifier account': 'ok: it is not deployed yet',
    'fee payer': like(/^failed: .* has 0 MINA, and deploying takes 2\.2 MINA/),
  });
  net.node.fund(PublicKey.fromBase58(feePayer));
  expect(await doctor('local-poll')).toMatchObject({
    code: 0,
    'fee payer': like(/^ok: .* has 1000 MINA, and deploying takes 1\.1 MINA/),
  });
}, 120_000);

test('deploying records heights, which every connection gets, and the doctor is content', async () => {
  writeFileSync(path('spec.json'), JSON.stringify(memberSpec));
  const { registry, verifier } = await run('deploy local');
  await run(
    `request --spec spec.json --scope s --key-hash 11 --app local-poll --issuer ${addressOf(issuer)} --input min=18 --out poll.json`,
  );
  const { app } = await run(
    'app deploy local-poll --request poll.json --option closesAt=2999-01-01',
  );
  const { deployHeights = {} } = await connection(
    await readNetworkConfig('local', path('config.json')),
  );
  for (const { address } of [registry, verifier, app]) {
    expect(deployHeights[address]).toBeGreaterThanOrEqual(START - 290);
    expect(deployHeights[address]).toBeLessThan(START);
  }

  expect(await doctor('local')).toMatchObject({
    code: 0,
    'local-registry admin': like(/^ok/),
    'local-registry history': like(/^ok/),
    'local-verifier history': like(/^ok/),
    'fee payer': like(/^ok: .* a transaction takes 0\.1 MINA/),
  });
  expect(await doctor('local-poll')).toMatchObject({
    code: 0,
    'local-poll permissions': like(/^ok/),
    'local-poll slot times': like(/^ok/),
    'local-poll deploy height': like(/^ok: .* from block 559/),
    'local-poll history': like(/^ok/),
  });
}, 120_000);

test('a daemon that cannot be believed is named, and nothing is concluded from it', async () => {
  Object.assign(net.node.faults, { bootstrapping: true, networkId: 'mina:mainnet' });
  expect(await doctor('local')).toMatchObject({
    code: 1,
    sync: like(/^failed: .*BOOTSTRAP/),
    network: like(/^failed: .*mina:mainnet/),
    archive: like(/^ok/),
    'local-registry key': like(/^ok/),
    'local-registry account': like(/^skipped/),
    'fee payer': like(/^skipped/),
  });
});

test('one failure hides no other', async () => {
  const { 'local-registry': registry, 'local-verifier': verifier } =
    read('config.json').deployAliases;
  const deployAliases = {
    'other-registry': { ...registry, address: addressOf(issuer) },
    'other-verifier': { ...verifier, deployHeight: undefined },
  };
  writeFileSync(path('config.json'), JSON.stringify({ version: 1, deployAliases }));
  net.node.skipSlots(30);
  net.node.faults.archiveLag = 20;
  expect(await doctor('other --fee 5000')).toMatchObject({
    code: 1,
    heights: like(/^failed/),
    clock: like(/^failed: .* behind the chain/),
    'other-registry key': like(/^failed: .* is not the key of/),
    'other-verifier network name': like(/^failed/),
    'other-verifier deploy height': like(/^warning: none is recorded/),
    'other-verifier history': like(/^skipped/),
    'fee payer': like(/^failed: .* takes 5000 MINA/),
  });
  rmSync(path('keys/local-registry.json'));
  expect(await doctor('other')).toMatchObject({
    'other-registry account': like(/^failed: .* no contract there/),
  });
}, 120_000);

test('one mark stands between a failure and its mend', () => {
  const list = new Checklist();
  list.add('daemon', failed('is it running?', 'Start it.'));
  list.add('sync', failed('it is behind', 'Wait.'));
  expect(String(list)).toContain('daemon: is it running? Start it.');
  expect(String(list)).toContain('sync: it is behind. Wait.');
});

test('a clock that runs ahead fails', async () => {
  const source = localSource(await Mina.LocalBlockchain({ proofsEnabled: false }));
  const { genesisTime, slotDuration } = await source.clock();
  const now = jest.spyOn(Date, 'now').mockReturnValue(genesisTime + 10 * slotDuration);
  expect(await checkClock(source)).toMatchObject({ status: 'ok' });
  now.mockReturnValue(genesisTime + 13 * slotDuration);
  expect(await checkClock(source)).toMatchObject({
    status: 'failed',
    mend: like(/if it is ahead/),
  });
});
