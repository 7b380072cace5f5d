// Holds the build to every frozen release. docs/releases.md says how to add one.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { runNode } from '../support/cli.js';

const RELEASES = [
  {
    name: 'release-1',
    checksum: '6a47a314542020e00bdf14280d5fa7a314fc6cc84552ebff7e450c2cc473f595',
    operations: `input literal property record and or not ifThenElse equals notEquals oneOf
      notOneOf lessThan lessThanOrEqual greaterThan greaterThanOrEqual between add sub
      mul div contains inSet notInSet owner now age issuer exists hash verifySignature
      verifyProof`,
    types: `number field uint8 uint32 uint64 int64 boolean string date publicKey signature list any
      auxiliary bytes fields array record`,
    kinds: 'signature none proof mina-attestations zcred',
  },
];

const QUIET = '--disable-warning=ExperimentalWarning';
const CLEAN = { code: 0, stdout: '', stderr: '' };
const words = (text: string) => text.split(/\s+/);

function typeNames(type: any): string[] {
  if (typeof type === 'string') return [type];
  const members = type.record?.map(([, member]: any) => member) ?? (type.array ? [type.array] : []);
  return [...Object.keys(type), ...members.flatMap(typeNames)];
}

test('every folder in api/ is held', () => {
  expect(readdirSync('api').sort()).toEqual(RELEASES.map(({ name }) => name).sort());
});

describe.each(RELEASES)('$name', (release) => {
  const directory = `api/${release.name}`;
  const read = (file: string) => readFileSync(`${directory}/${file}`, 'utf8').replace(/\r/g, '');

  test('its record has not been edited', () => {
    const text = readdirSync(directory).sort().map(read).join('');
    expect(createHash('sha256').update(text).digest('hex')).toBe(release.checksum);
  });

  test.each(['types', 'surface', 'specs', 'programs'])('nothing breaks its %s', async (part) => {
    const run = await runNode([QUIET, 'tests/release/check.mjs', part, directory]);
    expect(run).toEqual({ ...CLEAN, stdout: '[]\n' });
  });

  test('its programs compile, and its sample runs', async () => {
    const flags = words('--noEmit --strict --skipLibCheck --module nodenext --types node');
    const files = [`${directory}/sample.mts`, `${directory}/corpus.mts`];
    expect(await runNode(['node_modules/typescript/bin/tsc', ...flags, ...files])).toEqual(CLEAN);
    expect(await runNode([QUIET, files[0]])).toEqual(CLEAN);
  });

  test('its Specs use every operation, type and attestation kind', () => {
    const specs = Object.values<any>(JSON.parse(read('specs.json'))).filter(({ text }) => text);
    const inputs = specs.flatMap(({ json }) => Object.values<any>(json.inputs));
    const unused = (all: string, used: unknown[]) => words(all).filter((it) => !used.includes(it));
    expect([
      ...unused(release.operations, JSON.stringify(specs).match(/(?<="op":")\w+/g) ?? []),
      ...unused(
        release.types,
        inputs.flatMap(({ type }) => typeNames(type)),
      ),
      ...unused(
        release.kinds,
        inputs.map(({ kind }) => kind),
      ),
    ]).toEqual([]);
  });
});
