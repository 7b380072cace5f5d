/** The example zkApps, and every shape of proof, through one deployed verifier with proofs on. */
import { readFileSync } from 'node:fs';
import { defaultKeyCache } from '#platform';
import { beforeAll, expect, test } from '@jest/globals';
import { AccountUpdate, Field, Mina, UInt64, ZkProgram } from 'o1js';
import { Airdrop } from '../../contracts/examples/airdrop.js';
import { Poll, tally } from '../../contracts/examples/poll.js';
import { CredentialVerifier, Policy, Submission } from '../../contracts/index.js';
import * as attesta from '../../src/index.js';
import { Attestation, createProgram, Operation, prove, Spec } from '../../src/index.js';
import { adultSpec } from '../support/adult-spec.js';
import { adultRequest, credentialOf, holding } from '../support/chain-people.js';
import { termsFor } from '../support/chain-people.js';
import { newAddress, startChain, type Chain } from '../support/chain.js';
import { minaAttestationsSpec, signWithMinaAttestations } from '../support/foreign.js';
import { issuer, owner } from '../support/people.js';

const cache = defaultKeyCache();
const { PresentationRequest } = attesta;
let chain: Chain;

// tests/contracts proves the set-up, so it is skipped here. Only the verifier needs its real key.
beforeAll(async () => {
  await CredentialVerifier.compile();
  chain = await startChain();
  await chain.register(issuer.toPublicKey());
  chain.local.setProofsEnabled(true);
});

const keyOf = async (spec: Parameters<typeof createProgram>[0]) =>
  (await createProgram(spec).compile()).verificationKey;

async function passGate(
  request: Parameters<typeof Policy.fromRequest>[0],
  presentation: attesta.Presentation,
  key: Awaited<ReturnType<typeof keyOf>>,
) {
  const submission = await Submission.from(request, presentation, key);
  await chain.send(() =>
    chain.verifier.verify(Policy.fromRequest(request, key, 'gate'), submission),
  );
  return presentation.proof.maxProofsVerified;
}

test('the airdrop pays an eligible person', async () => {
  const address = Mina.TestPublicKey.random();
  const airdrop = new Airdrop(address);
  const [recipient] = chain.users;
  const request = adultRequest(chain, address).withMessage(0, recipient);
  const key = await keyOf(adultSpec);
  const policy = Policy.fromRequest(request, key, 'once');
  await Airdrop.compile({ cache });
  await chain.send(async () => {
    const funder = AccountUpdate.fundNewAccount(chain.payer);
    await airdrop.deploy({ policy, verifier: chain.verifierKey, amount: UInt64.from(5e9) });
    funder.send({ to: address, amount: 20e9 });
  }, [address]);

  const submission = await Submission.from(
    request,
    await prove(request, holding(chain, owner)),
    key,
  );
  const before = Mina.getBalance(recipient).toBigInt();
  await chain.send(async () => {
    AccountUpdate.fundNewAccount(recipient);
    await airdrop.claim(submission);
  }, [recipient]);
  expect(Mina.getBalance(recipient).toBigInt() - before).toBe(4_000_000_000n);
});

test('the poll takes a vote', async () => {
  const address = Mina.TestPublicKey.random();
  const poll = new Poll(address);
  const request = adultRequest(chain, address).withMessage(2);
  const key = await keyOf(adultSpec);
  const policy = Policy.fromRequest(request, key, 'queue');
  await Poll.compile({ cache });
  await chain.send(async () => {
    AccountUpdate.fundNewAccount(chain.payer);
    await poll.deploy({ policy, verifier: chain.verifierKey, choices: 3 });
  }, [address]);

  const ballot = await Submission.from(request, await prove(request, holding(chain, owner)), key);
  await chain.send(() => poll.vote(ballot));
  expect(tally(policy, 3, chain.queue().entries)).toEqual([0, 0, 1]);
});

test('a Spec of two credentials passes', async () => {
  const spec = Spec(
    {
      id: Attestation.signature({ name: String }),
      degree: Attestation.signature({ holder: String }),
    },
    ({ id, degree }) => ({
      assert: Operation.equals(
        Operation.property(id, 'name'),
        Operation.property(degree, 'holder'),
      ),
    }),
  );
  const request = PresentationRequest.create({ spec, ...termsFor(chain, newAddress()) });
  const credentials = [credentialOf(owner), credentialOf(owner, { holder: 'Ada' })];
  const presentation = await prove(request, holding(chain, owner, credentials));
  expect(await passGate(request, presentation, await keyOf(spec))).toBe(0);
});

test('a credential signed by the published mina-attestations passes', async () => {
  const spec = minaAttestationsSpec;
  const request = PresentationRequest.create({
    spec,
    inputs: { min: 18 },
    ...termsFor(chain, newAddress()),
  });
  const presentation = await prove(request, {
    ...holding(chain, owner),
    credentials: [signWithMinaAttestations()],
  });
  expect(presentation.outputs).toEqual({ name: 'Ada' });
  expect(await passGate(request, presentation, await keyOf(spec))).toBe(0);
});

test('a Spec with a proof attestation passes', async () => {
  const square = ZkProgram({
    name: 'square',
    publicInput: Field,
    methods: {
      run: {
        privateInputs: [Field],
        method: async (value: Field, root: Field) => root.square().assertEquals(value),
      },
    },
  });
  const { verificationKey } = await square.compile({ cache });
  const { proof } = await square.run(Field(49), Field(7));
  const spec = Spec(
    { known: Attestation.proof({ value: Field }, { key: verificationKey.hash }) },
    ({ known }) => ({ data: { value: Operation.property(known, 'value') } }),
  );
  const request = PresentationRequest.create({ spec, ...termsFor(chain, newAddress()) });
  const presentation = await prove(request, {
    ...holding(chain, owner, []),
    inputs: { known: { proof, verificationKey } },
  });
  expect(await passGate(request, presentation, await keyOf(spec))).toBe(1);
});

test('a composition of three passes', async () => {
  const terms = termsFor(chain, newAddress());
  const parts = [];
  for (const min of [18, 21, 25]) {
    const request = PresentationRequest.create({ spec: adultSpec, inputs: { min }, ...terms });
    parts.push({ request, presentation: await prove(request, holding(chain, owner)) });
  }
  const { request, presentation } = await attesta.composeAttestation(parts);
  const { verificationKey } = await attesta.compileComposition();
  expect(await passGate(request, presentation, verificationKey)).toBe(2);

  const copy = await attesta.CompositeRequest.fromJSON(JSON.stringify(request));
  const { outputs } = await attesta.verify(copy, presentation, holding(chain, owner));
  expect(outputs).toEqual(Array(3).fill({ name: 'Ada' }));
});

// The frozen proof pins the composition's circuit, whose key deployed policies hold.
test('a version 1 composite still verifies', async () => {
  const frozen = (name: string) => readFileSync(`tests/fixtures/v1/${name}-composite.json`, 'utf8');
  const request = await attesta.CompositeRequest.fromJSON(frozen('request'));
  const presentation = attesta.Presentation.fromJSON(frozen('presentation'));
  const { outputs } = await attesta.verify(request, presentation, { at: '2026-06-01T12:00:00Z' });
  expect(outputs).toEqual([{ name: 'A' }, { name: 'A' }]);
});
