import { beforeAll, expect, test } from '@jest/globals';
import { AccountUpdate, Mina, UInt64, type PrivateKey } from 'o1js';
import { Airdrop } from '../../../contracts/examples/airdrop.js';
import { Poll, tally } from '../../../contracts/examples/poll.js';
import { Policy, Revocation, Submission } from '../../../contracts/index.js';
import { fieldsOf, PresentationRequest } from '../../../src/index.js';
import { adultSpec } from '../../support/adult-spec.js';
import { adultRequest, credentialOf, holding } from '../../support/chain-people.js';
import { policyOn, submit } from '../../support/chain-statements.js';
import { NETWORK, newAddress, startChain, STATE_CHANGED, type Chain } from '../../support/chain.js';
import { unprovedPresentation } from '../../support/circuit.js';
import { issuer, otherOwner, owner } from '../../support/people.js';

const key = { data: '', hash: '11' };
let chain: Chain;

beforeAll(async () => {
  chain = await startChain();
  await chain.register(issuer.toPublicKey());
});

async function submissionOf(
  request: PresentationRequest<any>,
  person: PrivateKey,
  credential = credentialOf(person),
) {
  const options = holding(chain, person, [credential]);
  return Submission.from(request, await unprovedPresentation(request, person, options), key);
}

test('the airdrop pays each person once, whatever their credential or account', async () => {
  const address = Mina.TestPublicKey.random();
  const airdrop = new Airdrop(address);
  const request = adultRequest(chain, address);
  const policy = Policy.fromRequest(request, key, 'once');
  await chain.send(async () => {
    const funder = AccountUpdate.fundNewAccount(chain.payer);
    await airdrop.deploy({ policy, verifier: chain.verifierKey, amount: UInt64.from(5) });
    funder.send({ to: address, amount: 20 });
  }, [address]);
  const claim = async (person: PrivateKey, recipient: Mina.TestPublicKey) => {
    const submission = await submissionOf(request.withMessage(0, recipient), person);
    await chain.send(async () => {
      AccountUpdate.fundNewAccount(chain.payer);
      await airdrop.claim(submission);
    }, [recipient]);
  };

  const [first, second] = chain.users;
  await claim(owner, first);
  await expect(claim(owner, second)).rejects.toThrow(/Account_is_new_precondition_unsatisfied/);
  await claim(otherOwner, second);
  const balances = [first, second, address].map((one) => Mina.getBalance(one).toBigInt() % 1000n);
  expect(balances).toEqual([5n, 5n, 10n]);

  const drain = async () => AccountUpdate.createSigned(address).send({ to: first, amount: 10 });
  await expect(chain.send(drain, [address])).rejects.toThrow(/Update_not_permitted_balance/);
});

test("the poll's tally holds each person's first ballot, by any way in", async () => {
  const address = Mina.TestPublicKey.random();
  const poll = new Poll(address);
  const request = adultRequest(chain, address);
  const policy = Policy.fromRequest(request, key, 'queue');
  await chain.send(async () => {
    AccountUpdate.fundNewAccount(chain.payer);
    await poll.deploy({ policy, verifier: chain.verifierKey, choices: 3 });
  }, [address]);
  const vote = async (person: PrivateKey, choice: number) => {
    const ballot = await submissionOf(request.withMessage(choice), person);
    await chain.send(() => poll.vote(ballot));
  };

  await vote(owner, 2);
  await vote(owner, 1);
  await expect(vote(otherOwner, 3)).rejects.toThrow(/no such choice/);
  await vote(otherOwner, 0);
  await submit(chain, policy, { nullifier: 1, message: 2 });
  await submit(chain, policy, { nullifier: 2, message: 3 });
  await submit(chain, policyOn(chain, 'queue'), { message: 1 });
  expect(tally(policy, 3, chain.queue().entries)).toEqual([1, 0, 2]);
});

test('a revoked credential is refused, even if it was proved before', async () => {
  const request = adultRequest(chain, newAddress());
  const credential = credentialOf(owner);
  const submission = await submissionOf(request, owner, credential);
  const revocation = Revocation.sign(issuer, chain.registryKey, [credential.id]);
  await chain.send(() => chain.registry.revoke(revocation, chain.view()));
  const policy = Policy.fromRequest(request, key, 'gate');
  await expect(chain.send(() => chain.verifier.verify(policy, submission))).rejects.toThrow(
    STATE_CHANGED,
  );
  await expect(submissionOf(request, owner, credential)).rejects.toMatchObject({ code: 'REVOKED' });
});

test('a request with a fixed list of issuers and no scope makes a gate, and only a gate', async () => {
  const terms = { spec: adultSpec, inputs: { min: 18 }, issuers: [issuer.toPublicKey()] };
  const request = PresentationRequest.create({
    ...terms,
    audience: { network: NETWORK, app: newAddress() },
  });
  const submission = await submissionOf(request, owner);
  await chain.send(() =>
    chain.verifier.verify(Policy.fromRequest(request, key, 'gate'), submission),
  );
  submission.assertOutputs(fieldsOf({ name: String }, { name: 'Ada' }));

  expect(() => Policy.fromRequest(request, key, 'once')).toThrow(/needs a request with a scope/);
  expect(() => Policy.fromRequest(request, key, 'toString' as any)).toThrow(/gate, once or queue/);
  const forSite = PresentationRequest.create({ ...terms, audience: 'https://a.example' });
  expect(() => Policy.fromRequest(forSite, key, 'gate')).toThrow(/not for a zkApp/);
});
