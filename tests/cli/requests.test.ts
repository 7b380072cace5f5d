import { existsSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { Field } from 'o1js';
import {
  Attestation,
  Input,
  MerkleSet,
  Operation,
  PresentationRequest,
  Spec,
} from '../../src/index.js';
import { addressOf, audience, issuer, otherIssuer, otherOwner } from '../support/people.js';
import { asking, failed, succeeded, workspace } from './support.js';

const { path, write, read, run } = workspace();
const request = (flags: string, ...more: string[]) => run(`request ${flags}`, ...more, ...asking);
const prove = (flags: string) =>
  run(`prove --credential credential.json --key owner.json --out never.json ${flags}`);

write(
  'adult.spec',
  'SET INPUT least 18;\r\nIF credential.age >= input.least THEN SET OUTPUT valid true; ELSE SET OUTPUT valid false; ENDIF;',
);
const guarded = Spec(
  {
    id: Attestation.signature({ name: String }),
    banned: Input.public(Field),
    pin: Input.private(Number),
    survey: Attestation.none({ pets: Number }),
  },
  ({ id, banned, pin, survey }) => ({
    assert: Operation.and(
      Operation.lessThan(pin, Operation.property(survey, 'pets')),
      Operation.notInSet(Operation.property(id, 'name'), banned),
    ),
  }),
);
write('guarded.json', guarded);

describe('request and explain', () => {
  test('rules, reveals and terms reach the explanation', async () => {
    const rules = ['--rule', 'age gte 18', '--rule', 'age lt 65'];
    succeeded(
      await request(
        '--out rules.json --reveal name --type Pass --scope poll --lifetime 600',
        ...rules,
      ),
    );
    const words = succeeded(await run('explain rules.json'));
    for (const part of [
      audience,
      'at least 18',
      'less than 65',
      'name: credential.name',
      '"Pass"',
      '"poll"',
      '600 seconds',
    ]) {
      expect(words).toContain(part);
    }
  });

  test('--input overrides SET INPUT, and the false statement is named', async () => {
    succeeded(await request('--spec adult.spec --input least=30 --out thirty.json'));
    expect(read('thirty.json').inputs).toEqual({ least: 30 });
    failed(await prove('--request thirty.json'), 1, 'credential.age is at least least (30)');
    expect(existsSync(path('never.json'))).toBe(false);
  });

  test('a foreign format is named in the explanation, with what it lacks', async () => {
    const made = await request(
      '--format mina-attestations --out foreign.json --rule',
      'age gte 18',
    );
    const explained = await run('explain foreign.json --json');
    const { uses, warnings } = JSON.parse(explained.stdout);
    expect(uses[0]).toContain('mina-attestations');
    expect(warnings.length).toBeGreaterThan(0);
    const stderr = warnings.map((line) => `attesta: warning: ${line}\n`).join('');
    for (const result of [made, explained]) expect(result).toMatchObject({ code: 0, stderr });
    expect(made.stdout).not.toMatch(/warning/i);
  });

  test('set-root warns of an entry that looks mistyped', async () => {
    write('padded.json', ['IR ', 'KP']);
    const { code, stdout, stderr } = await run('set-root padded.json --json');
    const { root, warnings } = JSON.parse(stdout);
    expect([code, root]).toEqual([0, `${MerkleSet.from(['IR ', 'KP']).root}`]);
    expect(warnings).toEqual([expect.stringContaining('entry 0, "IR ", has a stray space')]);
    expect(stderr).toBe(`attesta: warning: ${warnings[0]}\n`);
  });

  test.each([
    ['--spec adult.spec --input lest=1', /--input lest: .*it takes: least/],
    ['--spec adult.spec --input least=old', /--input least: .*must be a number/],
    ['--spec guarded.json', /give --input banned=VALUE/],
    ['--spec guarded.json --input banned=1 --type Pass', /--type and --format do not apply/],
  ])('request %s exits 2', async (flags, cause) => {
    failed(await request(`${flags} --out never.json`), 2, cause);
  });

  test('trust is never optional', async () => {
    failed(
      await run(`request --spec adult.spec --audience ${audience} --out never.json`),
      2,
      '--issuer',
    );
  });
});

describe('with a deploy alias', () => {
  const [registry, app] = [otherIssuer, otherOwner].map(addressOf);
  const alias = (role: string, address: string) => ({
    networkId: 'testnet',
    url: 'http://127.0.0.1:1/graphql',
    archiveUrl: 'http://127.0.0.1:1/archive',
    keyPath: `keys/${role}.json`,
    feepayerKeyPath: 'owner.json',
    fee: '0.1',
    address,
  });
  const deployAliases = {
    'local-registry': alias('registry', registry),
    'local-verifier': alias('verifier', addressOf(issuer)),
  };
  write('config.json', { version: 1, deployAliases });

  test('a zkApp asks, trusting the registry, whose state the owner then needs', async () => {
    succeeded(
      await run(
        `request --spec adult.spec --network local --app ${app} --message 7 --key-hash 11 --out app.json`,
      ),
    );
    expect(read('app.json')).toMatchObject({
      trust: { registry },
      keyHash: '11',
      audience: { network: 'local', app, message: '7' },
    });
    failed(await prove('--request app.json'), 2, 'name its deploy alias with --network');
  });
});

describe('prove, before any proving', () => {
  const set = MerkleSet.from(['Mallory', 'Zoë']);
  write('banned.json', ['Zoë', 'Mallory']);
  const terms = { issuers: [addressOf(issuer)], audience };
  write(
    'sets.json',
    PresentationRequest.create({ spec: guarded, inputs: { banned: set.root }, ...terms }),
  );
  const flags = '--request sets.json --input survey={"pets":2}';

  test('set-root prints the root of a list', async () => {
    expect(succeeded(await run('set-root banned.json'))).toBe(`${set.root}\n`);
  });

  test.each([
    ['--input pin=3', 1, /pin is less than/],
    ['--input pin=1', 2, /set with root \d+ was not given/],
    ['--input pin=1 --set banned.json', 1, /is not in the set/],
    ['--input pin=1 --key other.json', 1, /credential\.json: .*another owner/],
    ['--input pin=1 --message 1', 2, /only a zkApp's request/],
    ['--input pin=1 --out credential.json', 2, /is an input/],
  ])('%s exits %i', async (more, exitCode, cause) => {
    failed(await prove(`${flags} ${more}`), exitCode, cause);
  });
});
