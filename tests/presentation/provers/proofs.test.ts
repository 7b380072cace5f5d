import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  createProgram,
  memoryNullifierStore,
  Presentation,
  PresentationRequest,
  prove,
  verify,
} from '../../../src/index.js';
import { toSigner } from '../../../src/presentation/circuit/owner.js';
import { proverFor } from '../../../src/presentation/provers/prover-for.js';
import { owner } from '../../support/people.js';
import { at, claims, honest, issue, spec, swapIn, terms } from '../scenario.js';

const frozen = (name: string) => readFileSync(`tests/fixtures/v1/${name}.json`, 'utf8');

describe.each([
  ['recursive', false],
  ['offChainOnly', true],
])('real %s proofs', (name, offChainOnly) => {
  let request: PresentationRequest;
  let presentation: Presentation;

  test('a program runs on plain values, and its presentation verifies once', async () => {
    const result = await createProgram(spec).run(
      { id: issue(), min: 18 },
      { ...terms, owner: toSigner(owner), offChainOnly, at },
    );
    request = PresentationRequest.fromJSON(JSON.stringify(result.request));
    presentation = Presentation.fromJSON(JSON.stringify(result.presentation));
    const options = { nullifiers: memoryNullifierStore(), at };
    expect(await verify(request, presentation, options)).toEqual({
      outputs: { name: 'A' },
      nullifier: presentation.nullifier,
    });
    await expect(verify(request, presentation, options)).rejects.toThrow(
      'already used in this scope',
    );
  });

  test('a fresh nullifier or a damaged proof is refused, and spends nothing', async () => {
    const json = presentation.toJSON();
    const nullifiers = { spend: () => Promise.reject(new Error('must not be reached')) };
    const forgeries = [
      { ...json, statement: { ...json.statement, nullifier: '1' } },
      { ...json, proof: { ...json.proof, data: json.proof.data.slice(400) } },
      { ...json, proof: { ...json.proof, system: offChainOnly ? 'pickles' : 'kimchi' } },
    ];
    for (const forgery of forgeries) {
      await expect(
        verify(request, Presentation.fromJSON(forgery), { nullifiers, at }),
      ).rejects.toThrow('the proof is invalid');
    }
  });

  test("a damaged key is the verifier's error", async () => {
    const { data, hash } = await proverFor(spec, offChainOnly).verificationKey();
    const flipped = data.slice(0, 900) + (data[900] === 'M' ? 'N' : 'M') + data.slice(901);
    for (const damaged of [flipped, data.slice(0, -400), '']) {
      const verificationKey = { data: damaged, hash: hash.toString() };
      await expect(verify(request, presentation, { at, verificationKey })).rejects.toMatchObject({
        name: 'InputError',
        code: 'KEY_INVALID',
      });
    }
  });

  test('a proof with bytes changed is refused', async () => {
    const json = presentation.toJSON();
    const bytes = Buffer.from(json.proof.data, 'base64');
    const flipped = fc
      .sample(fc.nat(bytes.length - 1), { seed: 13, numRuns: 6 })
      .map((index) => Buffer.from(bytes.map((byte, place) => (place === index ? byte ^ 1 : byte))));
    // An offChainOnly proof ends in its evaluations, so with zeros there it is still read.
    const zeroed = Buffer.from(bytes).fill(0, 116 * 32);
    for (const changed of [...flipped, zeroed]) {
      const forgery = { ...json, proof: { ...json.proof, data: changed.toString('base64') } };
      await expect(verify(request, Presentation.fromJSON(forgery), { at })).rejects.toThrow(
        'the proof is invalid',
      );
    }
  });

  test('the prover itself refuses a false statement', async () => {
    const attack = await honest();
    swapIn(attack, issue({ ...claims, age: 17 }));
    await expect(
      proverFor(spec, offChainOnly).prove(attack.statement, attack.witness),
    ).rejects.toThrow('the statement is false');
  });

  // The frozen proof pins the circuit: if this fails, every deployed policy's key has changed too.
  test('a version 1 request and presentation still verify', async () => {
    const old = PresentationRequest.fromJSON(frozen(`request-${name}`));
    const verified = await verify(old, Presentation.fromJSON(frozen(`presentation-${name}`)), {
      at,
    });
    expect(verified.outputs).toEqual({ name: 'A' });
  });
});

test('two offChainOnly proofs of one witness share no value', async () => {
  const { statement, witness } = await honest();
  const elements = async () => {
    const { data } = await proverFor(spec, true).prove(statement, witness);
    return Buffer.from(data, 'base64').toString('hex').match(/.{64}/g)!;
  };
  const [first, second] = [await elements(), await elements()];
  // A selector of an unused gate evaluates to zero.
  expect(first.filter((element) => /[^0]/.test(element) && second.includes(element))).toEqual([]);
});

test('without a scope, a store refuses the same presentation but not the same owner', async () => {
  const request = PresentationRequest.create({
    spec,
    inputs: { min: 18 },
    ...terms,
    scope: undefined,
    offChainOnly: true,
  });
  const present = () => prove(request, { owner, credentials: [issue()] });
  const [first, second] = [await present(), await present()];
  const options = { nullifiers: memoryNullifierStore() };
  expect((await verify(request, first, options)).nullifier).toBeNull();
  expect((await verify(request, second, options)).nullifier).toBeNull();
  await expect(verify(request, first, options)).rejects.toThrow(
    'this presentation was already used',
  );
});
