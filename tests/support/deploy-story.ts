import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { PublicKey } from 'o1js';
import { serveLocalnet, startService, writeConfig } from '../chain/project.js';
import { startRealistic, type Realistic } from '../chain/realistic.js';
import { runNode, scratchDirectory } from './cli.js';
import { addressOf, issuer, owner } from './people.js';

// `zk deploy` empties build/, so it gets a copy of the project.
const cwd = scratchDirectory();
const MAIN = 'build/src/cli/main.js';
const FILES = '--request request.json --presentation presentation.json';
let stopLocalnet: (() => Promise<void>) | undefined;
let realistic: Realistic | undefined;

/** Throws a failure with the command's error code. */
async function run(line: string) {
  const args = line.match(/'.*?'|\S+/g)!.map((word) => word.replaceAll("'", ''));
  const { code, stdout, stderr } = await runNode([...args, '--json'], { cwd });
  const result = JSON.parse(stdout || '{}');
  if (code === 0) return result;
  const error = new Error(`${line} exited with ${code}: ${stdout}${stderr}`);
  throw Object.assign(error, { exitCode: code, code: result.error?.code });
}

const succeed = (line: string) => realistic?.repeatable(() => run(line)) ?? run(line);

const prove = () =>
  succeed(
    'build/scripts/prove.js --network local --request request.json --credential credential.json --key owner.json --message 7 --out presentation.json',
  );

async function startNode(proofs: boolean, faultSeed?: number) {
  const createKeys = () => succeed(`'${resolve(MAIN)}' deploy local --keys-only`);
  if (faultSeed === undefined) {
    stopLocalnet = (await serveLocalnet(cwd, proofs ? [] : ['--no-proofs'])).stop;
    return createKeys();
  }
  // In this process, where the tests can stop its faults.
  realistic = await startRealistic(faultSeed, 500);
  const { url, archiveUrl, node, close } = realistic.net;
  stopLocalnet = close;
  writeConfig(cwd, { url, archiveUrl });
  node.fund(PublicKey.fromBase58((await createKeys()).feePayer));
}

/** Declares the tests of a deployment's life, from `zk deploy` to a revocation. */
export function testDeployment({ proofs, faultSeed }: { proofs: boolean; faultSeed?: number }) {
  beforeAll(async () => {
    for (const path of ['src', 'contracts', 'scripts', 'package.json']) {
      cpSync(path, join(cwd, path), { recursive: true });
    }
    // The checkout's own build has checked the types.
    const tsconfig = readFileSync('tsconfig.json', 'utf8').replace(
      '"strict"',
      '"noCheck": true, $&',
    );
    writeFileSync(join(cwd, 'tsconfig.json'), tsconfig);
    symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
    for (const [name, key] of Object.entries({ issuer, owner })) {
      writeFileSync(join(cwd, `${name}.json`), JSON.stringify({ privateKey: key.toBase58() }));
    }
    await startNode(proofs, faultSeed);
  });
  afterAll(() => stopLocalnet?.());

  test.each(['local-registry', 'local-verifier'])('zk deploy %s', async (alias) => {
    const preload = ['--import', resolve('tests/support/deploy-offline.mjs')];
    const env = { npm_config_offline: 'true', npm_config_update_notifier: 'false' };
    const args = [...preload, 'node_modules/.bin/zk', 'deploy', alias, '--yes'];
    const deploy = () => runNode(args, { cwd, env });
    // zkapp-cli does not live through faults, and its errors have no code.
    const { stdout, stderr } = await (realistic?.calmly(deploy) ?? deploy());
    expect(stdout + stderr).toContain('Success! Deploy transaction sent.');
  });

  test('the deploy script finds both contracts and sets them up', async () => {
    const expected = {
      stage: 'set up',
      verificationKey: proofs ? 'expected' : 'unchecked',
      unexpectedPermissions: [],
    };
    expect(await succeed('build/scripts/deploy.js local')).toMatchObject({
      healthy: true,
      registry: expected,
      verifier: expected,
    });
  });

  test('an issuer is registered, and a presentation is proved and queued', async () => {
    const address = addressOf(issuer);
    await succeed(`${MAIN} register local --issuer ${address} --type Credential`);
    await succeed(
      `${MAIN} issue --claims {"age":30} --issuer issuer.json --owner ${addressOf(owner)} --out credential.json`,
    );
    await succeed(
      `${MAIN} request --rule 'age gte 18' --network local --app ${address} --scope round-1 --out request.json`,
    );
    expect(JSON.parse(readFileSync(join(cwd, 'request.json'), 'utf8')).keyHash).toMatch(/^\d+$/);
    await prove();
    const submit = async () =>
      expect(await run(`${MAIN} submit local ${FILES} --message 7`)).toMatchObject({
        status: 'queued, not yet accepted',
      });
    await (realistic?.once(submit) ?? submit());
    expect(await succeed(`${MAIN} status local ${FILES}`)).toMatchObject({ status: 'queued' });
  });

  test('the settling service settles it', async () => {
    const settler = await startService(cwd, ['settle', 'local', '--watch'], MAIN);
    await settler.stop();
    expect(settler.first).toMatchObject({ counted: 1, skipped: 0 });
    expect(await succeed(`${MAIN} status local ${FILES}`)).toMatchObject({
      status: 'settled',
      message: '7',
    });
  });

  test('once revoked, the credential and its presentation are refused', async () => {
    await succeed(`${MAIN} revoke local --issuer issuer.json --credential credential.json`);
    await expect(succeed(`${MAIN} submit local ${FILES} --message 7`)).rejects.toMatchObject({
      exitCode: 1,
      code: 'REGISTRY_CHANGED',
    });
    await expect(prove()).rejects.toMatchObject({ exitCode: 1, code: 'REVOKED' });
  });
}
