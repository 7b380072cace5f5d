/** The example zkApps, through one deployed verifier with proofs on. */
import { readFileSync } from 'node:fs';
import { defaultKeyCache } from '#platform';
import { beforeAll, expect, test } from '@jest/globals';
import { AccountUpdate, Mina, UInt64 } from 'o1js';
import { Airdrop } from '../../contracts/examples/airdrop.js';
import { Poll, tally } from '../../contracts/examples/poll.js';
import { Policy, Submission } from '../../contracts/index.js';
import * as attesta from '../../src/index.js';
import { prove } from '../../src/index.js';
import { adultSpec } from '../support/adult-spec.js';
import { adultRequest, holding } from '../support/chain-people.js';
import type { Chain } from '../support/chain.js';
import { owner } from '../support/people.js';
import { keyOf, startProvingChain } from '../support/proving-chain.js';

const cache = defaultKeyCache();
let chain: Chain;

beforeAll(async () => void (chain = await startProvingChain()));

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

// The frozen proof pins the composition's circuit, whose key deployed policies hold.
test('a version 1 composite still verifies', async () => {
  const frozen = (name: string) => readFileSync(`tests/fixtures/v1/${name}-composite.json`, 'utf8');
  const request = await attesta.CompositeRequest.fromJSON(frozen('request'));
  const presentation = attesta.Presentation.fromJSON(frozen('presentation'));
  const { outputs } = await attesta.verify(request, presentation, { at: '2026-06-01T12:00:00Z' });
  expect(outputs).toEqual([{ name: 'A' }, { name: 'A' }]);
});
