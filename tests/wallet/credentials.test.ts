import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { ForeignAttestation, PASSPORT_SCHEMA } from '../../src/formats/index.js';
import { Attestation, Operation, Spec } from '../../src/index.js';
import {
  defineType,
  RefusedError,
  startIssuer,
  type RunningIssuer,
} from '../../src/issuer/index.js';
import { auroWallet } from '../../src/wallet/index.js';
import { auroProvider } from '../support/auro.js';
import { runCircuit } from '../support/circuit.js';
import { accept } from '../support/foreign-checks.js';
import { signZcred } from '../support/foreign-zcred.js';
import { minaAttestationsSpec, signWithMinaAttestations } from '../support/foreign.js';
import { addressOf, otherIssuer, otherOwner, owner } from '../support/people.js';
import { approving, failing, issue, requestWith, testWallet, unprovingProver } from './support.js';

describe('create', () => {
  let service: RunningIssuer;
  let settings: { endpoint: string; apiKey: string };

  beforeAll(async () => {
    const member = defineType({
      name: 'member',
      access: 'api-key',
      validForDays: 30,
      attributes({ proposed }) {
        if (proposed.name === undefined) throw new RefusedError('DENIED', 'give a name');
        return { ...proposed, level: 1 };
      },
    });
    service = await startIssuer({ types: [member], database: ':memory:', port: 0, logger: false });
    settings = {
      endpoint: service.endpoint('member'),
      apiKey: (await service.keys.create('app')).apiKey,
    };
  });
  afterAll(() => service.close());

  test("gets the issuer's credential for Auro's account, and stores it", async () => {
    const { attestation } = await testWallet({
      adapter: auroWallet(auroProvider(owner.toBase58())),
    });
    await attestation.initialize(settings);
    const { credentialId, credential, expiration } = await attestation.create({
      claims: { name: 'Ada', big: 2n ** 70n },
    });
    expect(credential).toMatchObject({
      id: credentialId,
      validUntil: expiration,
      issuer: service.address,
      owner: addressOf(owner),
    });
    expect(credential.claims).toEqual({ name: 'Ada', big: { $number: `${2n ** 70n}` }, level: 1 });
    expect(Date.parse(expiration!)).toBeGreaterThan(Date.now());
    expect(await attestation.list()).toMatchObject([{ credentialId, credential, type: 'member' }]);
  });

  test('stores nothing when the issuer or the owner says no', async () => {
    const auro = auroProvider(owner.toBase58());
    const { attestation } = await testWallet({ adapter: auroWallet(auro) });
    const claims = { name: 'Ada' };
    await expect(attestation.create({ claims })).rejects.toEqual(failing('USAGE'));
    await attestation.initialize({ ...settings, apiKey: 'wrong' });
    await expect(attestation.create({ claims })).rejects.toEqual(failing('API_KEY_INVALID'));
    await attestation.initialize(settings);
    await expect(attestation.create({ claims: {} })).rejects.toEqual(
      failing('DENIED', /give a name/),
    );
    auro.reaction = 'decline';
    await expect(attestation.create({ claims })).rejects.toEqual(failing('WALLET_DECLINED'));
    expect(await attestation.list()).toEqual([]);
  });
});

test('store keeps a credential once, refuses a forgery, and remove takes it away', async () => {
  const { attestation } = await testWallet();
  const credential = issue();
  const { credentialId } = await attestation.store(credential);
  await attestation.store(JSON.stringify(credential, null, 2));
  const forged = { ...credential.toJSON(), claims: { name: 'Ada', age: 99 } };
  await expect(attestation.store(forged)).rejects.toEqual(failing('SIGNATURE_INVALID'));
  await expect(attestation.store({ hello: 1 })).rejects.toEqual(failing('FORMAT_UNKNOWN'));
  expect(await attestation.list()).toMatchObject([
    { credentialId: `${credential.id}`, expiration: null },
  ]);
  await attestation.remove(credentialId);
  expect(await attestation.list()).toEqual([]);
  await expect(attestation.remove(credentialId)).rejects.toEqual(failing('ID_UNKNOWN'));
});

describe('find', () => {
  test('names the credentials that fit, and why each other does not', async () => {
    const { attestation } = await testWallet();
    const request = requestWith().toJSON();
    expect((await attestation.find({ request })).problem?.code).toBe('CREDENTIAL_UNFIT');
    const unfit = {
      STATEMENT_FALSE: issue({ name: 'Kid', age: 9 }),
      EXPIRED: issue(undefined, { validUntil: '2020-01-01' }),
      ISSUER_UNTRUSTED: issue(undefined, {}, otherIssuer),
      OWNER_MISMATCH: issue(undefined, { owner: addressOf(otherOwner) }),
      CREDENTIAL_UNFIT: issue({ name: 'No age' }),
      FORMAT_UNKNOWN: signWithMinaAttestations(),
    };
    for (const credential of Object.values(unfit)) await attestation.store(credential);
    expect((await attestation.find({ request })).problem?.code).toBe('STATEMENT_FALSE');

    const good = await attestation.store(issue());
    const matches = await attestation.find({ request });
    expect(matches).toMatchObject({
      fitting: [{ credential: good, inputs: ['id'] }],
      problem: null,
    });
    expect(matches.unfit.map(({ code }) => code).reverse()).toEqual(Object.keys(unfit));
    expect(matches.unfit.at(-1)?.reason).toMatch(/does not hold.*age/);
  });

  test('gives each input of a Spec its own credential', async () => {
    const { attestation } = await testWallet();
    const spec = Spec(
      {
        id: Attestation.signature({ name: String }, { type: 'Id' }),
        job: Attestation.signature({ name: String }, { type: 'Job' }),
      },
      ({ id, job }) => ({
        assert: Operation.equals(Operation.property(id, 'name'), Operation.property(job, 'name')),
      }),
    );
    const request = requestWith({ spec, inputs: {} });
    const id = await attestation.store(issue({ name: 'Ada' }, { type: 'Id' }));
    expect((await attestation.find({ request })).problem?.reason).toMatch(/"Job"/);
    const job = await attestation.store(issue({ name: 'Ada' }, { type: 'Job' }));
    await attestation.store(issue({ name: 'Bob' }, { type: 'Job' }));

    const { fitting, unfit } = await attestation.find({ request });
    expect(fitting).toEqual([
      { credential: job, inputs: ['job'] },
      { credential: id, inputs: ['id'] },
    ]);
    expect(unfit[0].reason).toMatch(/^as id: .*; as job: this condition does not hold/);
    let chosen;
    await attestation.prove({
      request,
      ...approving,
      consent: ({ credentials }) => Boolean((chosen = credentials)),
    });
    expect(chosen).toEqual({ id, job });
  });
});

const passportSpec = Spec(
  {
    id: ForeignAttestation.zcred(
      { subject: { birthDate: Date } },
      { schema: PASSPORT_SCHEMA, type: 'passport', accept },
    ),
  },
  ({ id }) => ({
    assert: Operation.greaterThanOrEqual(
      Operation.age(Operation.property(id, 'subject.birthDate')),
      18,
    ),
  }),
);

test.each([
  ['mina-attestations', signWithMinaAttestations(), { spec: minaAttestationsSpec }, 'age'],
  ['zcred', signZcred(), { spec: passportSpec, inputs: {} }, 'subject.birthDate'],
])(
  'a %s credential survives a backup, and satisfies the circuit',
  async (format, credential, terms, tested) => {
    const prover = unprovingProver();
    const [from, to] = [await testWallet(), await testWallet({ prover })];
    await from.attestation.store(issue());
    expect(await from.attestation.store(credential)).toMatchObject({
      format,
      owner: addressOf(owner),
    });
    const backup = { passphrase: 'only for the backup' };
    await to.attestation.import(await from.attestation.export(backup), backup);

    const request = requestWith(terms);
    await to.attestation.prove({
      request: JSON.stringify(request),
      ...approving,
      consent({ attributes, warnings }) {
        expect(attributes).toContainEqual({ input: 'id', path: tested, use: 'tested' });
        expect(warnings.join()).toMatch(/revo/);
        return true;
      },
    });
    await runCircuit(request.spec, prover.authorized[0]);
  },
);
