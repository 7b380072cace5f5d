import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { GatedReader, graphqlSource } from '../../src/chain/index.js';
import { PresentationRequest } from '../../src/index.js';
import { serveLocalnet } from '../chain/project.js';
import { refusal } from '../chain/support.js';
import { unprovedPresentation } from '../support/circuit.js';
import { attesta, scratchDirectory } from '../support/cli.js';
import { memberSpec, person, type Person } from '../support/gated.js';
import { addressOf, issuer, otherOwner } from '../support/people.js';

const cwd = scratchDirectory();
const pollOnly = scratchDirectory();
const later = new Date(Date.now() + 7 * 86_400_000).toISOString();
const recipient = addressOf(otherOwner);
const stops: (() => Promise<void>)[] = [];

function project(cwd: string, aliases: string[]) {
  beforeAll(async () => {
    symlinkSync(resolve('build'), join(cwd, 'build'));
    writeFileSync(join(cwd, 'spec.json'), JSON.stringify(memberSpec));
    stops.push((await serveLocalnet(cwd, ['--no-proofs'], aliases)).stop);
  });
  const run = async (line: string) => {
    const { code, stdout } = await attesta([...line.split(' '), '--json'], { cwd });
    return { code, ...JSON.parse(stdout) };
  };
  const read = (file: string) => JSON.parse(readFileSync(join(cwd, file), 'utf8'));

  /** What `prove` does, without the proof. */
  async function present(who: Person, message: string, out: string) {
    const request = PresentationRequest.fromJSON(read('request.json')).withMessage(message);
    const source = await graphqlSource(read('config.json').deployAliases[aliases[0]]);
    const address = read('request.json').audience.app;
    const context = await new GatedReader({ source, network: 'local', address }).context(request);
    const options = { credentials: [who.credential], ...context };
    writeFileSync(
      join(cwd, out),
      JSON.stringify(await unprovedPresentation(request, who.key, options)),
    );
  }
  return { run, read, present };
}

const REQUEST = 'request --spec spec.json --scope round-1 --key-hash 11';
const grant = project(cwd, ['local-registry', 'local-grant']);
const poll = project(pollOnly, ['local-poll']);
afterAll(() => Promise.all(stops.map((stop) => stop())));

test('a grant on a registry, with no shared verifier', async () => {
  const { run, read, present } = grant;
  expect(await run('deploy local')).toMatchObject({ code: 0, healthy: true });
  await run(`register local --issuer ${addressOf(issuer)} --type *`);
  const ask = `${REQUEST} --app local-grant --revocation-delay 3600`;
  await run(`${ask} --input min=18 --out request.json`);
  expect(read('request.json')).toMatchObject({
    keyHash: '11',
    revocationDelay: 3600,
    audience: { network: 'local', call: { method: 'claim', type: 'publicKey' } },
  });

  const deploy = `app deploy local-grant --request request.json --option amount=2000000000 --option funder=${recipient}`;
  expect(await run(`${deploy} --option endAt=${later}`)).toMatchObject({
    code: 2,
    error: {
      message: expect.stringContaining('lacks --option endsAt (given: amount, funder, endAt)'),
    },
  });
  expect(await run(`${deploy} --option endsAt=${later} --option cap=5`)).toMatchObject({
    code: 2,
    error: { message: expect.stringContaining('does not read --option cap') },
  });
  expect(await run(`${deploy} --option endsAt=${later}`)).toMatchObject({ code: 0, healthy: true });
  await run('app deposit local-grant --amount 50');
  expect(await run('app checkpoint local-grant --request request.json')).toMatchObject({
    taken: true,
  });

  await present(person(), recipient, 'claim.json');
  const submit = `submit local-grant --request request.json --presentation claim.json --message ${recipient}`;
  expect(await run(submit)).toMatchObject({ code: 0, status: 'accepted' });
  expect(await run(submit)).toMatchObject({ code: 1, error: refusal('ALREADY_USED') });

  await run(`${ask} --input min=16 --out next.json`);
  const { since } = await run('app change-policy local-grant --request next.json');
  expect(await run('status local-grant')).toMatchObject({
    code: 0,
    app: {
      details: {
        balance: '48000000000',
        admin: read('keys/local-grant-admin.json').publicKey,
        waiting: { since },
        checkpoints: [{ revocations: 0 }],
      },
    },
  });
}, 180_000);

test('a poll that is the only alias of its project', async () => {
  const { run, present } = poll;
  await run(
    `${REQUEST} --app local-poll --issuer ${addressOf(issuer)} --input min=18 --out request.json`,
  );
  const deploy = `app deploy local-poll --request request.json --option closesAt=${later}`;
  expect(await run(deploy)).toMatchObject({ healthy: true, app: { details: { admin: null } } });

  await present(person({ weight: 5 }), 'yes', 'a.json');
  await present(person(), 'no', 'b.json');
  const ballot = '--request request.json --presentation a.json';
  expect(await run(`submit local-poll ${ballot} --message yes`)).toMatchObject({
    status: 'queued, not yet accepted',
  });
  expect(
    await run(
      'submit-batch local-poll --request request.json --presentation b.json=no --presentation a.json=maybe',
    ),
  ).toMatchObject({
    transactions: [{ queued: ['b.json'] }],
    refused: [{ file: 'a.json', code: 'VALUE_INVALID' }],
  });
  expect(await run('settle local-poll')).toMatchObject({ counted: 2, skipped: 0 });
  expect(await run(`status local-poll ${ballot}`)).toMatchObject({
    status: 'settled',
    message: '16',
  });
  expect(await run(deploy)).toMatchObject({
    warnings: [expect.stringContaining('nothing was changed')],
    app: { details: { queued: 0, settled: 2 } },
  });
}, 180_000);
