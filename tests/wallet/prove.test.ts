import { describe, expect, jest, test } from '@jest/globals';
import { MerkleSet } from '../../src/index.js';
import { ownerTag } from '../../src/presentation/circuit/owner.js';
import { checkStatement } from '../../src/presentation/verify.js';
import {
  auroWallet,
  inProcessProver,
  localWallet,
  memoryStorage,
  type Consent,
  type WalletOptions,
} from '../../src/wallet/index.js';
import { auroProvider } from '../support/auro.js';
import { runCircuit } from '../support/circuit.js';
import { addressOf, audience, otherIssuer, otherOwner, owner } from '../support/people.js';
import {
  approving,
  failing,
  issue,
  requestWith,
  spec,
  testWallet,
  unprovingProver,
} from './support.js';

const credential = issue({ name: 'Ada', age: 36, home: { city: 'London' } });

async function setUp(options: Partial<WalletOptions> = {}) {
  const auro = auroProvider(owner.toBase58());
  const prover = unprovingProver();
  const { attestation } = await testWallet({ adapter: auroWallet(auro), prover, ...options });
  await attestation.store(credential);
  const shown: Consent[] = [];
  const prove = (terms: object = {}, changes: object = {}) =>
    attestation.prove({
      request: requestWith(terms),
      origin: audience,
      consent: (details) => shown.push(details) > 0,
      ...changes,
    });
  const signings = () => auro.calls.filter(({ method }) => method !== 'mina_requestAccounts');
  return { attestation, auro, prover, shown, prove, signings };
}

test("consent sees what the proof does, and Auro's answers satisfy the circuit", async () => {
  const { attestation, prover, shown, prove } = await setUp();
  const { proofId, nullifier, presentation } = await prove({ scope: 'poll' });
  expect(shown).toMatchObject([
    { origin: audience, outputs: { name: 'Ada' }, earlierUses: [], warnings: [] },
  ]);
  expect(shown[0].attributes.map(({ path, use }) => [path, use])).toEqual([
    ['name', 'revealed'],
    ['age', 'tested'],
    ['home.city', 'hidden'],
  ]);
  await runCircuit(spec, prover.authorized[0]);
  expect(checkStatement(shown[0].request, presentation, {})).toEqual({ name: 'Ada' });
  expect([proofId, nullifier]).toEqual([presentation.id, `${presentation.statement.nullifier}`]);
  expect(presentation.opening).toBeUndefined();
  expect(await attestation.listProofs()).toMatchObject([
    { proofId, nullifier, audience, scope: 'poll' },
  ]);
});

test('consent warns of a new credential only if the proof uses it', async () => {
  const { attestation, shown, prove } = await setUp();
  const fresh = issue({ name: 'Ada', age: 37 }, { validFrom: Date.now() });
  await attestation.store(fresh);
  await prove({}, { credentialIds: [`${fresh.id}`] });
  await prove({}, { credentialIds: [`${credential.id}`] });
  expect(shown.map(({ warnings }) => warnings)).toEqual([
    [expect.stringMatching(/under a minute old/)],
    [],
  ]);
});

test('consent warns of a mistyped entry in a set', async () => {
  const { shown, prove } = await setUp();
  await prove({}, { sets: [MerkleSet.from(['KP']), MerkleSet.from(['IR '])] });
  expect(shown[0].warnings).toEqual([expect.stringMatching(/^set 2: entry 0.*stray space/)]);
});

test('the newest credential that fits is used, unless others are named', async () => {
  const { attestation, prove } = await setUp();
  await attestation.store(issue({ name: 'Newer', age: 40 }));
  await attestation.store(issue({ name: 'Newest', age: 4 }));
  expect((await prove()).presentation.outputs).toEqual({ name: 'Newer' });
  expect((await prove({}, { credentialIds: [`${credential.id}`] })).presentation.outputs).toEqual({
    name: 'Ada',
  });
});

test.each([
  ['another site asks', {}, { origin: 'https://other.example' }, 'ORIGIN_MISMATCH'],
  ['the scheme differs', {}, { origin: 'http://verifier.example' }, 'ORIGIN_MISMATCH'],
  ['the port differs', {}, { origin: `${audience}:8443` }, 'ORIGIN_MISMATCH'],
  ['no origin is given', {}, { origin: undefined }, 'URL_INVALID'],
  ['a sandboxed frame asks', {}, { origin: 'null' }, 'URL_INVALID'],
  ['the statement is false', { inputs: { min: 65 } }, {}, 'STATEMENT_FALSE'],
  ['an id is unknown', {}, { credentialIds: ['1'] }, 'ID_UNKNOWN'],
  ['there is no consent callback', {}, { consent: undefined }, 'VALUE_MISSING'],
  ['the owner declines', {}, { consent: async () => false }, 'CONSENT_DECLINED'],
  ['consent is only truthy', {}, { consent: () => 'no' }, 'CONSENT_DECLINED'],
  ['it was cancelled', {}, { signal: AbortSignal.abort() }, 'CANCELLED'],
])('nothing is signed or kept when %s', async (_name, terms, changes, code) => {
  const { attestation, prove, shown, signings } = await setUp();
  await expect(prove({ scope: 'poll', ...terms }, changes)).rejects.toEqual(failing(code));
  expect([shown, signings(), await attestation.listProofs()]).toEqual([[], [], []]);
});

describe('with the default prover', () => {
  test('a declined prompt ends the proof, and does not count as a use', async () => {
    const { auro, prove, shown } = await setUp({ prover: inProcessProver() });
    const onProgress = jest.fn(() => (auro.reaction = 'decline'));
    await expect(prove({ scope: 'poll' }, { onProgress })).rejects.toEqual(
      failing('WALLET_DECLINED'),
    );
    await expect(prove({ scope: 'poll' })).rejects.toEqual(failing('WALLET_DECLINED'));
    expect(onProgress.mock.calls).toEqual([[{ step: 'signing' }]]);
    expect(shown[1].earlierUses).toEqual([]);
  });

  test('a switch of account after consent is refused', async () => {
    const { auro, prove } = await setUp({ prover: inProcessProver() });
    const consent = () => Boolean((auro.privateKey = otherOwner.toBase58()));
    await expect(prove({}, { consent })).rejects.toEqual(
      failing('OWNER_MISMATCH', /another account/),
    );
  });

  test('after a cancellation, the wallet is asked nothing more', async () => {
    const { prove, signings } = await setUp({ prover: inProcessProver() });
    const controller = new AbortController();
    const control = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(prove({ scope: 'poll' }, control)).rejects.toEqual(failing('CANCELLED'));
    await new Promise(setImmediate);
    expect(signings()).toEqual([]);
  });
});

describe('a scope that was used', () => {
  test('brings a warning, even once its proof is removed, and the same nullifier', async () => {
    const { attestation, prove, shown } = await setUp();
    const first = await prove({ scope: 'poll' });
    await attestation.remove(first.proofId);
    const second = await prove({ scope: 'poll' });
    expect(shown[1].earlierUses).toHaveLength(1);
    expect(shown[1].warnings).toEqual([expect.stringMatching(/used the scope "poll" before/)]);
    expect(second.nullifier).toBe(first.nullifier);
  });

  test('says nothing about another scope, site or account, or about requests without one', async () => {
    const storage = memoryStorage();
    const { prove, shown } = await setUp({ storage });
    const origin = 'https://other.example';
    await prove({ scope: 'poll' });
    await prove({ scope: 'raffle' });
    await prove({ scope: 'poll', audience: origin }, { origin });
    await prove();
    expect((await prove()).nullifier).toBeNull();
    const other = await setUp({ storage, adapter: localWallet(otherOwner) });
    await other.attestation.store(issue(undefined, { owner: addressOf(otherOwner) }));
    await other.prove({ scope: 'poll' });
    expect([...shown, ...other.shown].map(({ warnings }) => warnings)).toEqual(Array(6).fill([]));
  });

  test.each([true, false])(
    'in another tab meanwhile needs consent again (given: %s)',
    async (isGiven) => {
      const storage = memoryStorage();
      const [here, there] = [await setUp({ storage }), await setUp({ storage })];
      const consent = jest.fn(async ({ earlierUses }: Consent) =>
        earlierUses.length > 0 ? isGiven : Boolean(await there.prove({ scope: 'poll' })),
      );
      const outcome = await here.prove({ scope: 'poll' }, { consent }).then(
        () => 'proved',
        ({ code }) => code,
      );
      expect(outcome).toBe(isGiven ? 'proved' : 'CONSENT_DECLINED');
      expect(consent).toHaveBeenCalledTimes(2);
      expect(await here.attestation.listProofs()).toHaveLength(isGiven ? 2 : 1);
    },
  );
});

test('only a listed site may ask for a zkApp', async () => {
  const zkApp = { network: 'devnet', app: addressOf(otherIssuer) };
  const refused = failing('ORIGIN_MISMATCH', /not allowed to ask for the zkApp/);
  await expect((await setUp()).prove({ audience: zkApp })).rejects.toEqual(refused);

  const { prove, shown } = await setUp({ zkApps: [{ origin: `${audience}/`, ...zkApp }] });
  await expect(prove({ audience: zkApp }, { origin: 'https://other.example' })).rejects.toEqual(
    refused,
  );
  await expect(prove({ audience: { ...zkApp, network: 'mainnet' } })).rejects.toEqual(refused);
  await expect(prove({ audience: { ...zkApp, app: addressOf(otherOwner) } })).rejects.toEqual(
    refused,
  );
  await prove({ audience: zkApp });
  expect(shown).toMatchObject([{ warnings: [expect.stringMatching(/public for good/)] }]);
});

test('making a proof drops those older than 30 days, but not the memory of their scope', async () => {
  const { attestation, prove, shown } = await setUp();
  await prove({ scope: 'poll' });
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 31 * 86_400_000);
  try {
    const { proofId } = await prove();
    expect(await attestation.listProofs()).toMatchObject([{ proofId }]);
    await prove({ scope: 'poll' });
    expect(shown[2].earlierUses).toHaveLength(1);
  } finally {
    clock.mockRestore();
  }
});

describe('composeAttestation', () => {
  test('hands the prover the stored proofs, in order, with their openings', async () => {
    const storage = memoryStorage();
    const { prove } = await setUp({ storage });
    const attestationIds = [
      (await prove()).proofId,
      (await prove({ inputs: { min: 30 } })).proofId,
    ].reverse();

    const { attestation, prover } = await setUp({ storage });
    const { compositeAttestationId, compositeProof } = await attestation.composeAttestation({
      attestationIds,
    });
    const [parts] = prover.composed;
    expect(parts.map(({ request }) => request.inputs.min)).toEqual([30, 18]);
    const tags = parts.map(
      ({ presentation: { opening } }) => `${ownerTag(opening!.owner, opening!.blinding)}`,
    );
    expect(tags).toEqual(attestationIds);
    expect([compositeAttestationId, compositeProof.opening]).toEqual([
      compositeProof.id,
      undefined,
    ]);
  });

  test('refuses one proof, a repeat, a credential and two audiences', async () => {
    const { attestation, prove } = await setUp();
    const origin = 'https://other.example';
    const here = (await prove()).proofId;
    const there = (await prove({ audience: origin }, { ...approving, origin })).proofId;
    const compose = (...attestationIds: string[]) =>
      attestation.composeAttestation({ attestationIds });
    await expect(compose(here)).rejects.toEqual(failing('COMPOSITION_INVALID', /two or more/));
    await expect(compose(here, here)).rejects.toEqual(failing('COMPOSITION_INVALID', /different/));
    await expect(compose(here, `${credential.id}`)).rejects.toEqual(
      failing('ID_UNKNOWN', /proofIds/),
    );
    await expect(compose(here, there)).rejects.toEqual(failing('REQUEST_MISMATCH'));
  });
});
