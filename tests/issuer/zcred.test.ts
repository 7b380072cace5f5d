import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { HttpIssuer as PublishedIssuer, zcredjs } from '@zcredjs/core';
import { HttpIssuer } from '../../src/client/index.js';
import { Credential } from '../../src/credential/credential.js';
import { jwsSigner } from '../../src/formats/jws.js';
import { checkZcred } from '../../src/formats/zcred/index.js';
import { protect, verifyProtection } from '../../src/formats/zcred/proofs.js';
import { defineType, demoType, Links, RefusedError } from '../../src/issuer/index.js';
import { ethereumWallet, minaWallet } from '../support/issuer-wallets.js';
import { post, signedChallenge, startTestIssuer, withCode } from '../support/issuer.js';

const alice = minaWallet(11);
const first = (proofs: any): any => Object.values(proofs)[0];

const types = [
  defineType({
    name: 'passport',
    links: { country: Links.country },
    attributes: () => ({ name: 'Zoë', born: new Date('1955-06-15'), country: 'DEU', visas: 2 }),
  }),
  defineType({
    name: 'member',
    validForDays: 10,
    attributes({ proposed, caller }) {
      if (proposed.code !== 'open sesame') throw new RefusedError('DENIED', 'wrong code');
      return { gold: true, caller };
    },
  }),
  defineType({ name: 'staff', access: 'secret-key', attributes: ({ proposed }) => proposed }),
  defineType({
    name: 'kyc',
    verifyUrl: ({ checkId }) => `https://kyc.example/start?check=${checkId}`,
    attributes: ({ evidence }) => evidence,
  }),
  demoType(),
];

let issuer: Awaited<ReturnType<typeof startTestIssuer>>;
const client = (type: string, token?: string) => new HttpIssuer(issuer.endpoint(type), token);
const obtain = (type: string, extra: object = {}, token?: string): Promise<any> =>
  client(type, token).browserIssue({ ...alice, challengeReq: { ...alice.challengeReq, ...extra } });

beforeAll(async () => void (issuer = await startTestIssuer({ types })));
afterAll(() => issuer.close());

describe('the published @zcredjs/core 0.0.2 client', () => {
  test.each([
    ['Mina mainnet', minaWallet(11, 'mina:mainnet')],
    ['Mina berkeley', minaWallet(11, 'mina:berkeley')],
    ['Ethereum', ethereumWallet(1)],
  ])('completes every call for a subject on %s', async (_, wallet) => {
    const published = new PublishedIssuer(issuer.endpoint('passport'), issuer.pair.apiKey);
    const references = [`mina:publickey:${issuer.address}`];
    expect(await published.getInfo()).toMatchObject({
      credentialType: 'passport',
      kid: expect.stringContaining(`${issuer.did}#`),
      proofsInfo: [
        { type: 'mina:poseidon-pasta', references },
        { type: 'aci:mina-poseidon', references },
      ],
    });
    const challenge = await published.getChallenge(wallet.challengeReq);
    expect(Object.keys(challenge)).toEqual(['sessionId', 'message']);
    const { sessionId } = challenge;
    expect(await published.canIssue({ sessionId })).toEqual({ canIssue: true });
    const credential = await published.issue({
      sessionId,
      signature: await wallet.sign(challenge),
    });

    expect(zcredjs.isSignatureProof(first(credential.proofs['mina:poseidon-pasta']))).toBe(true);
    expect(zcredjs.isACIProof(first(credential.proofs['aci:mina-poseidon']))).toBe(true);
    expect(verifyProtection(credential as any)).toBe(issuer.did);
    expect(checkZcred(credential)).toMatchObject({
      issuer: issuer.address,
      owner: wallet.address,
      claims: credential.attributes,
    });
    expect(await published.updateProofs(credential)).toEqual(credential);
  });

  test('runs browserIssue on the path that it builds itself', async () => {
    const uri = `${zcredjs.issuerPath('passport').endpoint(issuer.url)}/`;
    const credential = await new PublishedIssuer(uri).browserIssue!(alice);
    expect(credential.attributes.subject).toMatchObject({ born: '1955-06-15T00:00:00.000Z' });
  });

  test('is told about the trailing slash it needs', async () => {
    const published = new PublishedIssuer(`${issuer.url}/issuers/passport`);
    await expect(published.getInfo()).rejects.toThrow(/end the URI with \//);
  });
});

describe('issuing', () => {
  test('info has the keys that zcred 1.x validates', async () => {
    expect(await client('member').getInfo()).toMatchObject({
      protection: { jws: { kid: expect.stringContaining(issuer.did) } },
      issuer: { type: 'http', uri: issuer.endpoint('member') },
      credential: {
        type: 'member',
        attributesPolicy: { validFrom: 'strict', validUntil: 'strict' },
      },
      definitions: { attributes: { subject: { id: { key: 'key' } } } },
      proofs: { updatable: true, updatedAt: expect.stringMatching(/Z$/), types: expect.anything() },
    });
  });

  test('links follow the JavaScript type unless the type chooses, and the ACI survives a reissue', async () => {
    const [one, two] = [await obtain('passport'), await obtain('passport')];
    expect(first(one.proofs['mina:poseidon-pasta']).schema.attributes.subject).toMatchObject({
      name: Links.text,
      born: Links.date,
      country: Links.country,
      visas: Links.number,
    });
    expect(one.proofs['aci:mina-poseidon']).toEqual(two.proofs['aci:mina-poseidon']);
  });

  test('takes the hex signature of early Ethereum clients, and lower-cases the address', async () => {
    const wallet = ethereumWallet(2);
    const id = { type: 'ethereum:address', key: `0x${wallet.address.slice(2).toUpperCase()}` };
    const { attributes } = await client('passport').browserIssue({
      challengeReq: { subject: { id } },
      sign: async (request) => wallet.signHex(request),
    });
    expect(attributes.subject.id.key).toBe(wallet.address);
  });

  test('the subject chooses the dates, unless the type limits them', async () => {
    const dates = { validFrom: '2020-01-01T00:00:00.000Z', validUntil: '2999-01-01T00:00:00.000Z' };
    expect((await obtain('passport', dates)).attributes).toMatchObject(dates);
    const { attributes } = await obtain('member', { ...dates, claims: { code: 'open sesame' } });
    expect(attributes.validFrom).toBe(attributes.issuanceDate);
    expect(Date.parse(attributes.validUntil) - Date.parse(attributes.validFrom)).toBe(864_000_000);
    await expect(obtain('passport', { validUntil: '2001-01-01' })).rejects.toEqual(
      withCode('DATE_INVALID', { zcredCode: 12001 }),
    );
  });

  test('a native credential holds what the type decided, not what was proposed', async () => {
    const claims = { code: 'open sesame', admin: true };
    const json = await client('member').requestCredential({ wallet: alice, claims });
    const credential = Credential.recreate(json);
    expect(credential.claims).toEqual({ gold: true, caller: 'anonymous' });
    expect(json).toMatchObject({ type: 'member', issuer: issuer.address, owner: alice.address });
    expect(await issuer.issued.list({ limit: 1 })).toMatchObject([
      { id: json.id, status: 'active' },
    ]);
  });

  test('a native credential needs a Mina subject', async () => {
    const request = { ...ethereumWallet(1).challengeReq, format: 'attesta' };
    await expect(client('passport').getChallenge(request)).rejects.toThrow(/needs a Mina subject/);
  });

  test('the demo type signs anything that the format can hold, and warns at the start', async () => {
    const claims = { roles: ['a'], height: 1.82 };
    const demo = client('demo-unchecked');
    expect((await demo.requestCredential({ wallet: alice, claims })).claims).toEqual(claims);
    await expect(obtain('demo-unchecked', { claims })).rejects.toThrow(/roles: zcred holds only/);
    await expect(obtain('demo-unchecked', { claims: { id: 'x' } })).rejects.toThrow(/reserved/);
    expect(issuer.logs.join()).toContain('signs any claims for anyone');
  });
});

describe('error codes', () => {
  test('a bad signature leaves the session usable, and a used one is unknown', async () => {
    const endpoint = issuer.endpoint('passport');
    const good = await signedChallenge(endpoint, alice);
    const { signature: ofAnotherChallenge } = await signedChallenge(endpoint, alice);
    for (const signature of [ofAnotherChallenge, 'nonsense']) {
      const reply = await post(`${endpoint}issue`, { ...good, signature });
      expect(reply).toMatchObject({ status: 400, body: { code: 14004 } });
    }
    expect((await post(`${issuer.endpoint('member')}issue`, good)).body.code).toBe(14003);
    expect((await post(`${endpoint}issue`, good)).status).toBe(200);
    expect((await post(`${endpoint}issue`, good)).body.code).toBe(14003);
    expect((await post(`${endpoint}can-issue`, good)).body.code).toBe(13003);
  });

  test.each([
    ['another key', minaWallet(12)],
    ['another network', minaWallet(11, 'mina:mainnet')],
  ])('a signature from %s is refused', async (_, { sign }) => {
    await expect(client('passport').browserIssue({ ...alice, sign })).rejects.toEqual(
      withCode('SIGNATURE_INVALID', { zcredCode: 14004 }),
    );
  });

  test('a denial is final, so one challenge is one guess', async () => {
    const request = await signedChallenge(issuer.endpoint('member'), alice);
    const url = `${issuer.endpoint('member')}issue`;
    expect((await post(url, request)).body).toMatchObject({ code: 14005, message: 'wrong code' });
    expect((await post(url, request)).body.code).toBe(14003);
  });

  test('tokens: missing, wrong, too weak, right, revoked', async () => {
    const { id, apiKey, secretKey } = await issuer.keys.create('back end');
    const refused = (zcredCode: number) => expect.objectContaining({ status: 401, zcredCode });
    await expect(obtain('staff')).rejects.toEqual(refused(10002));
    await expect(obtain('passport', {}, 'sk_wrong')).rejects.toEqual(refused(10003));
    await expect(obtain('staff', {}, apiKey)).rejects.toEqual(refused(10003));
    const { attributes } = await obtain('staff', { claims: { floor: 3 } }, secretKey);
    expect(attributes.subject.floor).toBe(3);
    await issuer.keys.revoke(id);
    await expect(obtain('staff', {}, secretKey)).rejects.toEqual(refused(10003));
    expect((await client('staff').getInfo()).credentialType).toBe('staff');
  });

  test.each(
    Object.entries({ challenge: 12001, 'can-issue': 13001, issue: 14001, 'update-proofs': 15001 }),
  )('a bad %s request is %d', async (route, code) => {
    for (const body of [{}, '{']) {
      const reply = await post(issuer.endpoint('passport') + route, body);
      expect(reply).toMatchObject({ status: 400, body: { code } });
    }
  });

  test('a Mina subject needs a chain id', async () => {
    await expect(obtain('passport', { options: {} })).rejects.toThrow(/needs options.chainId/);
  });
});

describe('update-proofs', () => {
  const edited = (credential: object, from: string, to: string) =>
    JSON.parse(JSON.stringify(credential).replaceAll(from, to));

  test('takes the JWS from either place', async () => {
    const { jws, protection, ...bare } = await obtain('passport');
    for (const part of [{ jws }, { protection }]) {
      const updated = await client('passport').updateProofs({ ...bare, ...part });
      expect(updated).toEqual({ ...bare, jws, protection });
    }
  });

  test('refuses whatever this issuer did not sign, names and schema included', async () => {
    const credential = await obtain('passport');
    const renamed = edited(credential, '"visas"', '"votes"');
    const unprotected = { ...renamed, jws: undefined, protection: undefined };
    expect(checkZcred(unprotected).claims.subject).toMatchObject({ votes: 2 });
    const cases = [
      [renamed, 'SIGNATURE_INVALID'],
      [edited(credential, 'Zoë', 'Zoe'), 'SIGNATURE_INVALID'],
      [edited(credential, 'utf8-bytes', 'ascii-bytes'), 'SIGNATURE_INVALID'],
      [unprotected, 'ISSUER_UNTRUSTED'],
      [protect(renamed, jwsSigner(new Uint8Array(32))), 'ISSUER_UNTRUSTED'],
      [await obtain('demo-unchecked'), 'CREDENTIAL_UNFIT'],
    ];
    for (const [forged, code] of cases) {
      await expect(client('passport').updateProofs(forged)).rejects.toEqual(
        withCode(code, { zcredCode: 15001 }),
      );
    }
  });

  test('refuses a revoked credential', async () => {
    const credential = await obtain('passport');
    await issuer.issued.revokeOwner(alice.address, 'passport');
    await expect(client('passport').updateProofs(credential)).rejects.toEqual(withCode('REVOKED'));
  });
});

describe("an operator's own check", () => {
  const checkIdIn = (url: string) => new URL(url).searchParams.get('check')!;

  test('holds the credential back until a secret key reports it', async () => {
    const challenge = await client('kyc').getChallenge(alice.challengeReq);
    const request = { sessionId: challenge.sessionId, signature: await alice.sign(challenge) };
    expect(await client('kyc').canIssue(request)).toEqual({ canIssue: false });
    await expect(client('kyc').issue(request)).rejects.toEqual(withCode('CHECK_PENDING'));
    const report = { checkId: checkIdIn(challenge.verifyURL!), evidence: { adult: true } };
    expect((await post(`${issuer.url}/checks`, report, issuer.pair.apiKey)).status).toBe(403);
    expect((await post(`${issuer.url}/checks`, report, issuer.pair.secretKey)).status).toBe(200);
    expect((await post(`${issuer.url}/checks`, report, issuer.pair.secretKey)).status).toBe(400);
    expect((await client('kyc').issue(request)).attributes.subject.adult).toBe(true);
  });

  test('a denial ends the polling with its reason', async () => {
    const open = (url: string) => issuer.completeCheck(checkIdIn(url), { denied: 'blurred photo' });
    await expect(client('kyc').browserIssue({ ...alice, open })).rejects.toThrow(/blurred photo/);
  });
});
