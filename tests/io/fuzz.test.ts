import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { openSheet } from '../../src/bulk/people.js';
import { MODULUS } from '../../src/core/field.js';
import * as attesta from '../../src/index.js';
import { parseJson } from '../../src/io/json.js';
import { readKeyFile } from '../../src/io/key-file.js';
import { decodeText } from '../../src/io/text.js';
import { Statement } from '../../src/presentation/circuit/statement.js';
import { scratchDirectory } from '../support/cli.js';
import { addressOf, audience, issuer, owner } from '../support/people.js';

const {
  AttestaError,
  Attestation,
  Credential,
  Input,
  Operation,
  Presentation,
  PresentationRequest,
  Spec,
} = attesta;
const scratch = join(scratchDirectory(), 'input');
const fixture = (name: string) =>
  JSON.parse(readFileSync(`tests/fixtures/v1/${name}.json`, 'utf8'));

const hostile = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom<unknown>(
    ...[
      undefined,
      null,
      '',
      -1,
      2,
      0.5,
      1e308,
      [],
      {},
      [[]],
      `${MODULUS}`,
      '-1',
      '\ud800',
      addressOf(owner),
    ],
    ...[
      '__proto__',
      'constructor',
      'toString',
      'input',
      'literal',
      'record',
      'and',
      'list',
      'any',
      '9999-99-99',
    ],
    ...[
      { $number: 1 },
      { $number: '1e999999999' },
      { $bytes: 'g' },
      { $fields: [[]] },
      { toString: 1, valueOf: 1 },
    ],
  ),
);

function pathsOf(json: any): string[][] {
  if (typeof json !== 'object' || json === null) return [[]];
  return [
    [],
    ...Object.keys(json).flatMap((key) => pathsOf(json[key]).map((path) => [key, ...path])),
  ];
}

function replaced(json: any, [key, ...rest]: string[], value: unknown): any {
  if (key === undefined) return value;
  const copy: any = Array.isArray(json) ? [...json] : { ...json };
  return Object.assign(copy, { [key]: replaced(json[key], rest, value) });
}

/** JSON text of `sample` with one member replaced, removed, or taken from elsewhere in it. */
function mutatedJson(sample: unknown) {
  const path = fc.constantFrom(...pathsOf(sample));
  const transplant = path.map((keys) => keys.reduce((json: any, key) => json[key], sample));
  return fc
    .tuple(path, fc.oneof(hostile, transplant))
    .map(([keys, value]) => JSON.stringify(replaced(sample, keys, value)) ?? '');
}

function mutatedBytes(sample: Buffer) {
  const insert = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom(...'",;\n\r\t.\\{}[]:-e0', '.0', '__proto__.').map((text) => Buffer.from(text)),
  );
  return fc
    .array(fc.tuple(fc.nat(sample.length), fc.nat(4), insert), { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (bytes, [at, cut, added]) =>
          Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]),
        sample,
      ),
    );
}

/** Every input ends in a value or a typed error, and the inputs reach both. */
async function fuzz<T>(inputs: fc.Arbitrary<T>, numRuns: number, parse: (input: T) => unknown) {
  const outcomes = new Set<string>();
  const run = async (input: T) => {
    try {
      await parse(input);
      outcomes.add('value');
    } catch (error) {
      if (!(error instanceof AttestaError)) throw error;
      outcomes.add('error');
    }
  };
  await fc.assert(fc.asyncProperty(inputs, run), { seed: 8, numRuns, endOnFailure: true });
  expect([...outcomes].sort()).toEqual(['error', 'value']);
}

test('saved JSON', () =>
  fuzz(mutatedBytes(readFileSync('examples/claims.json')), 3_000, (bytes) =>
    parseJson(decodeText(bytes)),
  ));

test('key files', () =>
  fuzz(mutatedJson(fixture('key-file')), 200, (text) => {
    writeFileSync(scratch, text);
    return readKeyFile(scratch);
  }));

test('claims', () => {
  const body = {
    type: ['VerifiableCredential', 'Pass'],
    validFrom: '2020-01-01',
    validUntil: '2040-01-01',
    credentialSubject: { id: addressOf(owner), sum: { $number: '1.5' }, list: [{ $bytes: '00' }] },
  };
  return fuzz(mutatedJson(body), 400, (text) =>
    Credential.create(parseJson(text) as object, issuer),
  );
});

test('credentials', () => fuzz(mutatedJson(fixture('credential')), 500, Credential.recreate));

test('requests', () => {
  const spec = Spec(
    {
      id: Attestation.signature({ age: Number, name: String }),
      min: Input.public(Number),
      banned: Input.constant(String, 'x'),
    },
    ({ id, min, banned }) => ({
      assert: Operation.and(
        Operation.between(Operation.property(id, 'age'), min, 120),
        Operation.notOneOf(Operation.property(id, 'name'), [banned, 'y']),
      ),
      data: { name: Operation.property(id, 'name') },
    }),
  );
  const terms = { spec, inputs: { min: 18 }, issuers: [addressOf(issuer)], scope: 's', nonce: 1n };
  const inputs = [
    audience,
    { network: 'local', app: addressOf(owner), sender: addressOf(owner) },
  ].map((asker) => mutatedJson(PresentationRequest.create({ ...terms, audience: asker }).toJSON()));
  return fuzz(fc.oneof(...inputs), 3_000, (text) => {
    const request = PresentationRequest.fromJSON(text);
    return [attesta.explain(request), request.inputsHash];
  });
});

test('presentations', () => {
  const statement = Statement.empty();
  const proof = { system: 'pickles', maxProofsVerified: 0, data: 'AAAA' } as const;
  return fuzz(
    mutatedJson(new Presentation(statement, { name: 'x' }, proof).toJSON()),
    1_500,
    Presentation.fromJSON,
  );
});

test('spreadsheets', () =>
  fuzz(mutatedBytes(readFileSync('examples/people.csv')), 400, async (bytes) => {
    writeFileSync(scratch, bytes);
    for await (const row of (await openSheet(scratch, {})).people())
      expect(row.line).toBeGreaterThan(1);
  }));
