import { expect, test } from '@jest/globals';
import { Mina, PrivateKey } from 'o1js';
import { compileBatch, compileSettlement } from '../../contracts/index.js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import {
  deployContracts,
  inProcessRunner,
  localSource,
  submitBatch,
  type ProofRunner,
} from '../../src/chain/index.js';
import { Presentation, PresentationRequest, prove } from '../../src/index.js';
import { app, credentialFor, spec } from '../chain/support.js';
import { issuer } from '../support/people.js';

const owners = Array.from({ length: 8 }, (_, index) => PrivateKey.fromBigInt(BigInt(51 + index)));

test('eight owners are queued by one transaction and settled, and a forgery is turned away', async () => {
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: true });
  const [payer, admin] = blockchain.testAccounts;
  const keys = {
    feePayer: payer.key,
    registryKey: PrivateKey.random(),
    verifierKey: PrivateKey.random(),
    admin,
  };
  const client = await deployContracts({
    source: localSource(blockchain),
    network: 'local',
    ...keys,
  });
  const audience = { network: 'local', app };
  const request = PresentationRequest.create({
    spec,
    inputs: { min: 18 },
    issuers: [issuer.toPublicKey()],
    audience,
    scope: 'round-1',
  });
  const at = await client.slotStart();
  const entries: { message: number; presentation: Presentation }[] = [];
  for (const [message, owner] of owners.entries()) {
    const presentation = await prove(request.withMessage(message), {
      owner,
      credentials: [credentialFor(owner)],
      at,
    });
    entries.push({ message, presentation });
  }
  const json = entries[0].presentation.toJSON();
  const forged = Presentation.fromJSON({
    ...json,
    statement: { ...json.statement, nullifier: '1' },
  });

  const { policy, transactions, refused } = await submitBatch(client, request, [
    ...entries,
    { presentation: forged },
  ]);
  expect(refused).toMatchObject([{ index: 8, code: 'PROOF_INVALID' }]);
  expect(transactions).toMatchObject([{ queued: [0, 1, 2, 3, 4, 5, 6, 7] }]);
  for (const { message, presentation } of entries) {
    expect(await client.lookUp(policy, presentation.nullifier!)).toEqual({
      status: 'queued',
      message: BigInt(message),
    });
  }
  expect(`${(await compileBatch()).hash}`).toBe(PINNED_KEY_HASHES.batch);

  // A second batch arrives while the first is being proved, so the settlement has a link to merge.
  const inProcess = inProcessRunner();
  const stop = new AbortController();
  const kinds: string[] = [];
  const runner: ProofRunner = {
    async run(job) {
      if (kinds.push(job.kind) === 1) {
        blockchain.setProofsEnabled(false);
        await submitBatch(client, request, entries.slice(0, 1));
        blockchain.setProofsEnabled(true);
        stop.abort();
      }
      return inProcess.run(job);
    },
  };
  expect(await client.settle({ runner, signal: stop.signal })).toMatchObject([{ counted: 8 }]);
  expect(kinds).toEqual(['settlement-step', 'settlement-step', 'settlement-merge']);
  expect((await client.settledEntries(policy)).map(({ message }) => Number(message))).toEqual([
    0, 1, 2, 3, 4, 5, 6, 7,
  ]);
  expect(`${(await compileSettlement()).hash}`).toBe(PINNED_KEY_HASHES.settlement);
}, 1_800_000);
