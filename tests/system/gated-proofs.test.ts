/** The example grant and poll with real proofs. The tests run in order, on one chain. */
import { defaultKeyCache } from '#platform';
import { beforeAll, expect, jest, test } from '@jest/globals';
import { Field, Mina, PublicKey, ZkProgram } from 'o1js';
import { Grant } from '../../contracts/examples/grant.js';
import { WeightedPoll } from '../../contracts/examples/weighted-poll.js';
import { Submission } from '../../contracts/index.js';
import { Presentation } from '../../src/index.js';
import { Statement } from '../../src/presentation/circuit/statement.js';
import { refusal } from '../chain/support.js';
import { newAddress } from '../support/chain.js';
import { proveFor, provingWorld } from '../support/gated-proving.js';
import { MINA, person } from '../support/gated.js';
import { issuer } from '../support/people.js';

const [ada, recipient] = [person(), newAddress()];
let world: Awaited<ReturnType<typeof provingWorld>>;
let grant: Awaited<ReturnType<typeof world.grant>>;
let first: Awaited<ReturnType<typeof proveFor>>;

const paid = () => world.blockchain.getAccount(recipient).balance.toBigInt();
/** Goes round the client's early checks. */
const claim = (submission: Submission) =>
  grant.client.call((app) => app.claim(submission, recipient));

beforeAll(async () => {
  await Grant.compile();
  await WeightedPoll.compile();
  world = await provingWorld();
  grant = await world.grant({ ...world.terms, revocationDelay: 3_600 });
});

test('a relayer claims for an unnamed owner, on a checkpoint that a revocation has passed', async () => {
  const { client, request } = grant;
  await client.checkpoint(request);
  first = await proveFor(client, request, ada, recipient);
  await world.unproved(() => world.chain.revoke(issuer, [1n]));
  const live = await world.chain.registry();
  expect(first.presentation.statement.revocationsRoot.toBigInt()).not.toBe(live.revocations.root);

  const send = jest.spyOn(client.source, 'send');
  await client.act(first.request, first.presentation);
  expect(paid()).toBe(2n * MINA);
  const json = send.mock.calls[0][0].toJSON();
  const owner = ada.key.toPublicKey();
  expect(json).toContain(recipient.toBase58());
  expect(json).not.toContain(owner.toBase58());
  expect(json).not.toContain(owner.x.toString());
});

test('a program of the same shape that asserts nothing is refused under either key', async () => {
  const rogue = ZkProgram({
    name: 'rogue',
    publicInput: Statement,
    methods: { run: { privateInputs: [], async method() {} } },
  });
  const rogueKey = (await rogue.compile({ cache: defaultKeyCache() })).verificationKey;
  const { statement, outputs, proof } = first.presentation;
  const madeUp = new Statement({ ...statement, nullifier: Field(5) });
  const data = (await rogue.run(madeUp)).proof.toJSON().proof;
  const forged = new Presentation(madeUp, outputs, { ...proof, data });

  const submission = await Submission.from(first.request, forged, world.verificationKey);
  await expect(claim(submission)).rejects.toMatchObject(
    refusal('CONTRACT_REFUSED', /Constraint unsatisfied|could not be constructed|Invalid proof/),
  );
  submission.evidence.get().key = rogueKey;
  await expect(claim(submission)).rejects.toMatchObject(
    refusal('CONTRACT_REFUSED', /another program/),
  );
  expect(paid()).toBe(2n * MINA);
});

test('under the next policy, the chain itself refuses a second claim', async () => {
  const { client } = grant;
  const terms = { ...world.terms, inputs: { min: 16 } };
  const next = world.requestFor(client.address, 'claim', PublicKey, terms);
  const { since } = await client.changePolicy(world.admin.key, next);
  world.wait((since - (await client.state()).now) / 1000);

  const { request, presentation } = await proveFor(client, next, ada, recipient);
  const submission = await Submission.from(request, presentation, world.verificationKey);
  // Sent by hand, since the client would see the marker and not send it.
  const { payer } = world;
  const again = await Mina.transaction(payer, () => client.instance().claim(submission, recipient));
  await expect((await again.prove()).sign([payer.key]).send()).rejects.toThrow(
    /Account_is_new_precondition_unsatisfied/,
  );
  expect(paid()).toBe(2n * MINA);
});

// tests/long proves its batches and its settlement.
test('the poll queues a vote with its weight', async () => {
  const { client, request } = await world.poll(world.terms);
  const ballot = await proveFor(client, request, person({ weight: 5 }), 'yes');
  await client.act(ballot.request, ballot.presentation);
  expect(await client.lookUp(ballot.presentation.nullifier!)).toEqual({
    status: 'queued',
    message: 5n * 3n + 1n,
  });
});
