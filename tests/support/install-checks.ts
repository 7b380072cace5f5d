// A stranger's project, outside the checkout. npm sees only the packages that `npm ci` cached.
import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { scratchDirectory } from './cli.js';
import { startRegistry } from './npm-registry.js';
import { entryPoints, manifest } from './package.js';

const scratch = scratchDirectory();
const registry = await startRegistry();
afterAll(registry.close);

const TOOLS = ['o1js', 'typescript', 'jest', 'ts-jest', '@jest/globals', 'vite'];
const JEST = {
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  moduleNameMapper: { '^\\./gate\\.js$': './gate.ts' },
};

function run(cwd: string, command: string, ...args: string[]) {
  // Without the outer npm's own variables, which would point the inner one at the checkout.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_cache$)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    npm_config_registry: registry.url,
    npm_config_noproxy: '127.0.0.1',
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
  };
  return new Promise<{ stdout: string; stderr: string }>((done, fail) => {
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      error
        ? fail(new Error(`${command} ${args.join(' ')}\n${stdout}\n${stderr}`))
        : done({ stdout, stderr }),
    );
  });
}

export async function pack() {
  const { stdout } = await run('.', 'npm', 'pack', '--json', '--pack-destination', scratch);
  return join(scratch, JSON.parse(stdout)[0].filename);
}

/** Declares the tests of the package as installed from `source`. */
export function testInstall(source: () => Promise<string>) {
  const project = join(scratch, 'project');
  const bin = (tool: string, ...args: string[]) =>
    run(project, join(project, 'node_modules/.bin', tool), ...args);

  beforeAll(async () => {
    cpSync('tests/system/consumer', project, { recursive: true });
    const devDependencies = Object.fromEntries(
      TOOLS.map((tool) => [tool, manifest.devDependencies[tool]]),
    );
    writeFileSync(
      join(project, 'package.json'),
      JSON.stringify({ name: 'consumer', type: 'module', devDependencies, jest: JEST }),
    );
    await run(project, 'npm', 'install', await source());
  });

  test('the package holds the product alone, and uses the one o1js', async () => {
    const files = readdirSync(join(project, 'node_modules/attesta'), {
      recursive: true,
      encoding: 'utf8',
    });
    const allowed =
      /^(package\.json|contracts(\/package\.json)?|README\.md|LICENSE|docs(\/.+\.(md|png))?|build(\/(src|contracts)(\/[\w/-]+(\.js|\.d\.ts)?)?)?|node_modules.*)$/;
    expect(files.filter((file) => !allowed.test(file))).toEqual([]);
    const { stdout } = await run(project, 'npm', 'ls', 'o1js', '--all', '--parseable');
    expect(stdout.trim().split('\n')).toHaveLength(1);
    const imports = entryPoints.map(([path]) => `await import('${path}');`).join('');
    await run(project, process.execPath, '--input-type=module', '-e', imports);
  });

  test('the bin issues, proves and verifies', async () => {
    const attesta = async (line: string, ...more: string[]) =>
      JSON.parse((await bin('attesta', ...line.split(' '), ...more, '--json')).stdout);
    const issuer = (await attesta('keygen --out issuer.json')).publicKey;
    const owner = (await attesta('keygen --out owner.json')).publicKey;
    await attesta(`issue --claims {"age":30} --issuer issuer.json --owner ${owner} --out id.json`);
    await attesta(
      `request --issuer ${issuer} --audience https://a.example --out ask.json --rule`,
      'age gte 18',
    );
    await attesta(
      'prove --request ask.json --credential id.json --key owner.json --out proof.json',
    );
    expect(await attesta('verify --request ask.json --presentation proof.json')).toMatchObject({
      valid: true,
    });
  });

  test('a TypeScript zkApp calls the verifier and passes its own jest test', async () => {
    await bin('tsc', '--noEmit');
    const { stderr } = await run(
      project,
      process.execPath,
      '--experimental-vm-modules',
      'node_modules/jest/bin/jest.js',
      '--runInBand',
    );
    expect(stderr).toMatch(/Tests: +1 passed, 1 total/);
  });

  test('Vite builds a page from the browser entry', async () => {
    const { stdout, stderr } = await bin(
      'vite',
      'build',
      '--target',
      'esnext',
      '--minify',
      'false',
    );
    expect(stdout + stderr).not.toMatch(/externalized[^\n]*attesta\/build/);
    const assets = join(project, 'dist/assets');
    const bundle = readdirSync(assets)
      .map((file) => readFileSync(join(assets, file), 'utf8'))
      .join('');
    expect([bundle.includes('attesta:1:credential'), bundle.includes('diskKeyCache')]).toEqual([
      true,
      false,
    ]);
  });
}
