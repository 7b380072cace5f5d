import { afterAll, expect, test } from '@jest/globals';
import { AccountUpdate, PrivateKey } from 'o1js';
import { Poll, tally } from '../../contracts/examples/poll.js';
import { Policy, Submission } from '../../contracts/index.js';
import { HttpIssuer } from '../../src/client/index.js';
import { Attestation, Credential, Operation, PresentationRequest, Spec } from '../../src/index.js';
import { accountType } from '../../src/issuer/index.js';
import { deployInProcess, verificationKey } from '../chain/support.js';
import { honestWitness, runCircuit, unprovedPresentation } from '../support/circuit.js';
import { minaWallet } from '../support/issuer-wallets.js';
import { startTestIssuer, withCode } from '../support/issuer.js';
import { logIn, startOAuthProvider } from '../support/oauth-provider.js';

const provider = await startOAuthProvider();
const github = accountType('github', { ...provider.settings('github'), unique: true });
const issuer = await startTestIssuer({ types: [github] });
afterAll(() => Promise.all([issuer.close(), provider.stop()]));

const spec = Spec(
  { account: Attestation.signature({ github: { id: Number } }, { type: 'github-account' }) },
  ({ account }) => ({
    assert: Operation.greaterThanOrEqual(Operation.property(account, 'github.id'), 1),
  }),
);

async function logInAs(githubId: number, seed: number) {
  provider.user.id = githubId;
  const wallet = minaWallet(seed);
  const client = new HttpIssuer(issuer.endpoint('github-account'));
  const credential = Credential.recreate(await client.requestCredential({ wallet, open: logIn }));
  return { key: wallet.key, credential };
}

test('from a GitHub login to a settled anonymous vote, with proofs off', async () => {
  const { client: chain, admin, options } = await deployInProcess();
  await chain.register(admin, issuer.address, ['github-account']);
  const pollKey = PrivateKey.fromBigInt(51n);
  const poll = new Poll(pollKey.toPublicKey());
  const request = PresentationRequest.create({
    spec,
    registry: chain.registryAddress,
    audience: { network: chain.network, app: poll.address },
    scope: 'poll-1',
  });
  const policy = Policy.fromRequest(request, verificationKey, 'queue');
  await chain.send(async () => {
    AccountUpdate.fundNewAccount(options.feePayer.toPublicKey());
    await poll.deploy({ policy, verifier: chain.verifierAddress, choices: 3 });
  }, [pollKey]);

  async function vote({ key, credential }: Awaited<ReturnType<typeof logInAs>>, choice: number) {
    const ballot = request.withMessage(choice);
    const view = { registry: await chain.registry(), at: await chain.slotStart() };
    const evidence = { credentials: [credential], ...view };
    await runCircuit(ballot.spec, await honestWitness(ballot, key, evidence));
    const presentation = await unprovedPresentation(ballot, key, evidence);
    const submission = await Submission.from(ballot, presentation, verificationKey);
    await chain.send(() => poll.vote(submission));
    return presentation;
  }
  const result = async () => {
    await chain.settle();
    return tally(policy, 3, await chain.settledEntries(policy));
  };

  const voter = await logInAs(90210555, 61);
  const cast = await vote(voter, 2);
  expect((await chain.lookUp(policy, cast.nullifier!)).status).toBe('queued');
  const { statement, outputs } = cast.toJSON() as any;
  const { id, owner } = voter.credential;
  expect(JSON.stringify({ statement, outputs })).toContain(cast.nullifier);
  for (const hidden of [90210555, 'octo', id, owner.toBase58(), owner.x]) {
    expect(JSON.stringify({ statement, outputs })).not.toContain(`${hidden}`);
  }

  // Logging in again gives a new credential, and the same nullifier.
  await vote(await logInAs(90210555, 61), 0);
  expect(await result()).toEqual([0, 0, 1]);
  expect((await chain.lookUp(policy, cast.nullifier!)).status).toBe('settled');

  // After a move, the old key passes until the revocation is published.
  const moved = await logInAs(90210555, 62);
  await vote(voter, 0);
  expect(await issuer.publishRevocations(chain)).toContain(`${id}`);
  expect(await issuer.issued.list({ status: 'due' })).toEqual([]);
  await expect(vote(voter, 0)).rejects.toEqual(withCode('REVOKED'));

  // The spent vote stays, and the new key has a nullifier of its own: hence moveAfterDays.
  await vote(moved, 1);
  expect(await result()).toEqual([0, 1, 1]);
});
