import { expect, test } from '@jest/globals';
import { PrivateKey } from 'o1js';
import { submitBatch } from '../../src/chain/index.js';
import { Presentation } from '../../src/index.js';
import { issuer, otherIssuer } from '../support/people.js';
import { credentialFor, deployInProcess, refusal, verificationKey } from './support.js';

const owners = [51n, 52n, 53n, 54n].map((scalar) => PrivateKey.fromBigInt(scalar));

async function deployed() {
  const deployment = await deployInProcess();
  await deployment.client.register(deployment.admin, issuer.toPublicKey(), ['*']);
  return deployment;
}

test('bad entries are turned away, and the rest count once across batched and direct use', async () => {
  const { client, present, policy } = await deployed();
  const direct = await present(owners[0], 1);
  await direct.submit();
  const [again, second, third] = [
    await present(owners[0], 9),
    await present(owners[1], 2),
    await present(owners[2], 3),
  ];
  const json = third.presentation.toJSON();
  const garbled = Presentation.fromJSON({ ...json, proof: { ...json.proof, data: 'AAAA' } });
  const entries = [
    { presentation: again.presentation, message: 9 },
    { presentation: second.presentation, message: 7 },
    { presentation: second.presentation, message: 2 },
    { presentation: second.presentation, message: 2 },
    { presentation: garbled, message: 3 },
    { presentation: third.presentation, message: 3 },
  ];
  const { transactions, refused } = await submitBatch(client, direct.request, entries, {
    verificationKey,
  });
  expect(transactions.map(({ queued }) => queued)).toEqual([[0, 2, 5]]);
  expect(refused.map(({ index, code }) => [index, code])).toEqual([
    [1, 'REQUEST_MISMATCH'],
    [3, 'ALREADY_USED'],
    [4, 'PROOF_MALFORMED'],
  ]);
  expect(await client.settle()).toMatchObject([{ counted: 3, skipped: 1 }]);
  expect((await client.settledEntries(policy)).map(({ message }) => message)).toEqual([1n, 2n, 3n]);
});

test('entries from before and after a new issuer both land, and revoked or ageing ones do not', async () => {
  const { blockchain, client, admin, present } = await deployed();
  const beforeRevocation = await present(owners[3]);
  await client.revoke(issuer, [credentialFor(owners[3]).id]);
  const ageing = await present(owners[2]);
  blockchain.incrementGlobalSlot(15);
  const early = await present(owners[0]);
  await client.register(admin, otherIssuer.toPublicKey(), ['*']);
  const late = await present(owners[1]);
  const { transactions, refused } = await submitBatch(
    client,
    late.request,
    [early, beforeRevocation, ageing, late],
    { verificationKey },
  );
  expect(transactions.map(({ queued }) => queued)).toEqual([[0], [3]]);
  expect(refused.map(({ code }) => code)).toEqual(['REGISTRY_CHANGED', 'EXPIRED']);

  const forOneSender = late.request.withMessage(0, admin.toPublicKey());
  await expect(submitBatch(client, forOneSender, [late])).rejects.toMatchObject(
    refusal('REQUEST_INVALID', /names a sender/),
  );
});
