import { expect, test } from '@jest/globals';
import { createProgram, Credential, PresentationRequest, prove, readSpec } from 'attesta';
import { deployContracts, localSource } from 'attesta/chain';
import { Policy, Submission } from 'attesta/contracts';
import { AccountUpdate, Mina, PrivateKey } from 'o1js';
import { Gate } from './gate.js';

test('the gate admits an adult', async () => {
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: false });
  const [payer, admin] = blockchain.testAccounts;
  const [issuer, owner, gateKey, registryKey, verifierKey] = [1, 2, 3, 4, 5].map(() =>
    PrivateKey.random(),
  );
  const source = localSource(blockchain);
  const chain = await deployContracts({
    source,
    network: 'local',
    feePayer: payer.key,
    registryKey,
    verifierKey,
    admin,
  });
  await chain.register(admin.key, issuer.toPublicKey(), ['*']);

  const gate = new Gate(gateKey.toPublicKey());
  const { spec } = readSpec({ rules: ['age gte 18'] });
  const audience = { network: 'local', app: gate.address };
  const request = PresentationRequest.create({ spec, registry: chain.registryAddress, audience });
  const { verificationKey } = await createProgram(spec).compile();
  await chain.send(async () => {
    AccountUpdate.fundNewAccount(payer);
    await gate.deploy();
    gate.policy.set(Policy.fromRequest(request, verificationKey, 'gate'));
    gate.verifier.set(chain.verifierAddress);
  }, [gateKey]);

  const mine = request.withMessage(7);
  const credentials = [Credential.create({ age: 30 }, issuer, { owner: owner.toPublicKey() })];
  const presentation = await prove(mine, {
    owner,
    credentials,
    registry: await chain.registry(),
    at: await chain.slotStart(),
  });
  const submission = await Submission.from(mine, presentation, verificationKey);
  await chain.send(() => gate.enter(submission));
  expect(gate.lastMessage.get().toString()).toBe('7');
}, 600_000);
