import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { readVerificationKey } from '../../src/cli/presentations/verification-key-file.js';
import { PresentationRequest } from '../../src/index.js';
import { adultSpec as spec } from '../support/adult-spec.js';
import { attesta, runNode } from '../support/cli.js';
import { addressOf, audience, issuer } from '../support/people.js';
import { asking, failed, succeeded, workspace } from './support.js';

const { cwd, path, write, read, run } = workspace();
const verify = (flags: string) =>
  run(`verify --request request.json --presentation presentation.json ${flags}`);

let nullifier: string;

beforeAll(async () => {
  write('spec.json', spec);
  succeeded(
    await run('request --spec spec.json --input min=18 --scope poll --out request.json', ...asking),
  );
  const flags =
    '--request request.json --credential credential.json --key owner.json --out presentation.json --json';
  const proved = await runNode([resolve('build/scripts/prove.js'), ...flags.split(' ')], { cwd });
  ({ nullifier } = succeeded(proved));
  succeeded(await run('compile --request request.json --out key.json'));
});

test('a fresh process with only the key file verifies, compiles nothing and exits', async () => {
  const flags =
    '--request request.json --presentation presentation.json --verification-key key.json --nullifiers used --json';
  const result = await attesta(['verify', ...flags.split(' ')], {
    cwd,
    env: { ATTESTA_CACHE: path('cache') },
  });
  expect(succeeded(result)).toEqual({ valid: true, outputs: { name: 'Zoë' }, nullifier });
  expect(nullifier).toMatch(/^\d{20,}$/);
  const cached = existsSync(path('cache')) ? readdirSync(path('cache'), { recursive: true }) : [];
  expect(cached.filter((name) => /attesta|-[pv]k-/.test(String(name)))).toEqual([]);

  failed(await verify('--nullifiers used'), 1, 'already used');
});

test('a tampered presentation exits 1, and an unreadable one 2', async () => {
  const honest = read('presentation.json');
  const cases: [unknown, number, string][] = [
    [{ ...honest, outputs: { name: 'Eve' } }, 1, 'not those that were proved'],
    [{ ...honest, statement: { ...honest.statement, nullifier: '1' } }, 1, 'proof is invalid'],
    [{ ...honest, proof: { ...honest.proof, data: 'AAAA' } }, 1, 'proof is invalid'],
    [JSON.stringify(honest).slice(0, 500), 2, 'not valid JSON'],
  ];
  for (const [presentation, exitCode, cause] of cases) {
    write('tampered.json', presentation);
    failed(
      await verify('--presentation tampered.json'),
      exitCode,
      new RegExp(`tampered.json: .*${cause}`),
    );
  }
});

test('an expired presentation is refused', async () => {
  failed(await verify('--at 2998-01-01'), 1, 'expired');
});

test("another Spec's key file is the verifier's mistake", async () => {
  write('other-key.json', { ...read('key.json'), specHash: '1' });
  failed(await verify('--verification-key other-key.json'), 2, 'compiled for another Spec');
});

test('the frozen version 1 key file opens', async () => {
  const file = 'tests/fixtures/v1/verification-key.json';
  const { hash, data } = JSON.parse(readFileSync(file, 'utf8'));
  const request = PresentationRequest.create({
    spec,
    inputs: { min: 18 },
    issuers: [addressOf(issuer)],
    audience,
  });
  expect(await readVerificationKey(file, request as any)).toEqual({ hash, data });
});
