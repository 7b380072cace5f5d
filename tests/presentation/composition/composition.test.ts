import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { Field, Provable, Unconstrained, type PrivateKey } from 'o1js';
import {
  composeAttestation,
  CompositeRequest,
  Presentation,
  PresentationRequest,
} from '../../../src/index.js';
import {
  compositeStatement,
  constrainAppend,
  constrainPair,
  toPartWitness,
} from '../../../src/presentation/composition/program.js';
import { Statement } from '../../../src/presentation/circuit/statement.js';
import { viewOf } from '../../../src/presentation/request/trust.js';
import { checkBinding } from '../../../src/presentation/verify.js';
import { unprovedPresentation } from '../../support/circuit.js';
import { otherOwner, owner } from '../../support/people.js';
import { at, claims, HOUR, issue, spec, terms } from '../scenario.js';

async function answer(by: PrivateKey, changes = {}, time = at) {
  const request = PresentationRequest.create({ spec, inputs: { min: 18 }, ...terms, ...changes });
  const credentials = [issue(claims, { owner: by.toPublicKey() })];
  return {
    request,
    presentation: await unprovedPresentation(request, by, { credentials, at: time }),
  };
}

async function part(...args: Parameters<typeof answer>) {
  const { presentation } = await answer(...args);
  const keyed = { proof: presentation.toJsonProof(), verificationKey: { data: '', hash: '7' } };
  return toPartWitness({
    statement: presentation.statement,
    keyed,
    opening: presentation.opening!,
  });
}

type Part = Awaited<ReturnType<typeof part>>;
const variable = (statement: Statement) => Provable.witness(Statement, () => statement);
const pair = (composite: Statement, parts: [Part, Part]) =>
  Provable.runAndCheck(() => constrainPair(variable(composite), Unconstrained.from(parts)));

test('a composite is valid while all of its parts are', async () => {
  const parts: [Part, Part] = [await part(owner), await part(owner, { scope: 'other' }, at + 5)];
  const composite = compositeStatement(parts);
  await pair(composite, parts);
  expect([composite.validFrom, composite.validUntil].map(Number)).toEqual([at + 5, at + HOUR]);
  expect(composite.nullifier).toEqual(parts[0].statement.nullifier);
});

test('G2: two people cannot pool their presentations', async () => {
  const [mine, more, theirs] = [await part(owner), await part(owner), await part(otherOwner)];
  await expect(pair(compositeStatement([mine, theirs]), [mine, theirs])).rejects.toThrow(
    'the parts have different owners',
  );
  // Whoever is named as the owner, one of the two tags does not open.
  for (const first of [mine, theirs]) {
    await expect(
      Provable.runAndCheck(() =>
        constrainAppend(
          variable(compositeStatement([mine, more, theirs])),
          variable(compositeStatement([mine, more])),
          Unconstrained.from([first, theirs]),
        ),
      ),
    ).rejects.toThrow('the parts have different owners');
  }
});

test('G3: a part made for another audience does not merge', async () => {
  const [here, more, there] = [
    await part(owner),
    await part(owner),
    await part(owner, { audience: 'https://other.example' }),
  ];
  await expect(pair(compositeStatement([here, more]), [here, there])).rejects.toThrow(
    'the parts have different audiences',
  );
});

test("no field of the composite is the prover's to choose", async () => {
  const parts: [Part, Part] = [await part(owner), await part(owner)];
  const honest = compositeStatement(parts);
  for (const key of Object.keys(honest) as (keyof Statement)[]) {
    await expect(pair(new Statement({ ...honest, [key]: Field(1) }), parts)).rejects.toThrow(
      'the composite is not that of its parts',
    );
  }
});

test("a part's key, window length and issuers all show in the composite", async () => {
  const [first, second] = [await part(owner), await part(owner)];
  const variants: Part[] = [
    second,
    { ...second, keyed: { ...second.keyed, verificationKey: { data: '', hash: '8' } } },
    { ...second, statement: new Statement({ ...second.statement, validFrom: Field(0) }) },
    { ...second, statement: new Statement({ ...second.statement, issuersRoot: Field(1) }) },
    { ...second, statement: new Statement({ ...second.statement, revocationsRoot: Field(1) }) },
  ];
  const hashes = variants.map((variant) => `${compositeStatement([first, variant]).inputsHash}`);
  expect(new Set(hashes).size).toBe(variants.length);
});

test('what cannot be composed is refused before compiling', async () => {
  const mine = await answer(owner);
  const copied = { ...mine, presentation: Presentation.fromJSON(mine.presentation.toJSON()) };
  await expect(composeAttestation([mine])).rejects.toThrow('two or more parts');
  await expect(composeAttestation([mine, copied])).rejects.toThrow('lacks its opening');
  await expect(composeAttestation([mine, await answer(otherOwner)])).rejects.toThrow(
    'different owners',
  );
  await expect(
    composeAttestation([mine, await answer(owner, { audience: 'https://b.example' })]),
  ).rejects.toThrow('different audiences');
});

test("a registry may have the very roots of a later part's list", async () => {
  const address = otherOwner.toPublicKey().toBase58();
  const listed = await answer(owner);
  const registry = { ...viewOf(listed.request.trust), address };
  const first = PresentationRequest.create({
    spec,
    inputs: { min: 18 },
    ...terms,
    issuers: undefined,
    registry: address,
  });
  const presentation = await unprovedPresentation(first, owner, {
    credentials: [issue()],
    at,
    registry,
  });
  const request = await CompositeRequest.of([first, listed.request]);
  const compositeOf = (...statements: Statement[]) =>
    compositeStatement(
      statements.map((statement, index) => ({
        statement,
        keyed: { verificationKey: { hash: `${request.keys[index].hash}` } },
      })) as Part[],
    );
  const fits = (statement: Statement) =>
    request.inputsHashFor(statement).equals(statement.inputsHash).toBoolean();
  const [own, other] = [presentation.statement, listed.presentation.statement];
  const moved = (statement: Statement) =>
    new Statement({ ...statement, revocationsRoot: Field(1) });
  expect(fits(compositeOf(own, other))).toBe(true);
  expect(compositeOf(moved(own), other).inputsHash).toEqual(request.inputsHash);
  expect(fits(compositeOf(moved(own), other))).toBe(true);
  expect(fits(compositeOf(moved(own), moved(other)))).toBe(false);
});

describe('a version 1 composite request', () => {
  const frozen = (name: string) =>
    JSON.parse(readFileSync(`tests/fixtures/v1/${name}-composite.json`, 'utf8'));

  test('opens whole, and is what its frozen presentation answers', async () => {
    const request = await CompositeRequest.fromJSON(frozen('request'));
    expect(JSON.parse(JSON.stringify(request))).toEqual(frozen('request'));
    const { statement } = Presentation.fromJSON(frozen('presentation'));
    expect(() => checkBinding(request, statement)).not.toThrow();
  });

  test.each([
    ['VERSION_UNSUPPORTED', { version: 2 }],
    ['LIMIT_EXCEEDED', { parts: Array(17).fill(null) }],
  ])('is refused with %s before any part is read', async (code, changes) => {
    await expect(
      CompositeRequest.fromJSON({ ...frozen('request'), ...changes }),
    ).rejects.toMatchObject({ code });
  });
});
