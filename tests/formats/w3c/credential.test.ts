import { ed25519 } from '@noble/curves/ed25519.js';
import { describe, expect, test } from '@jest/globals';
import { compactVerify } from 'jose';
import { LATEST_TIME } from '../../../src/core/time.js';
import { inspectCredential } from '../../../src/formats/index.js';
import { jwsSigner, sortedJson } from '../../../src/formats/jws.js';
import { checkW3c, isW3c, signW3c } from '../../../src/formats/w3c/index.js';
import { describeVectors, readVector } from '../../support/vectors.js';

const secret = new Uint8Array(32).fill(7);
const signer = jwsSigner(secret);
const forged = expect.objectContaining({ name: 'RefusedError', code: 'SIGNATURE_INVALID' });
const content = {
  type: 'Member',
  issuanceDate: '2024-01-01T00:00:00.000Z',
  credentialSubject: { id: 'did:example:1', custom: { b: 1, a: [2, 1] } },
};

describeVectors('W3C vectors', () => {
  const valid = () => readVector('w3c/generated-sybil-discord-vc.json');

  test('the generated credential is valid', () => {
    const { issuer, credentialSubject } = valid();
    expect(checkW3c(valid())).toMatchObject({
      issuer: issuer.id,
      owner: credentialSubject.id,
      claims: credentialSubject,
      validUntil: Date.parse('2099-01-01'),
    });
  });

  test.each([
    ['Sybil User', 'Sybil Usor'],
    ['[2,1,', '[1,2,'],
    ['2099', '2100'],
    ['DiscordAccount', 'GitHubAccount'],
    ['"custom":{', '"custom":{"__proto__":1,'],
  ])('it fails with %s changed', (from, to) => {
    expect(() => checkW3c(JSON.parse(JSON.stringify(valid()).replace(from, to)))).toThrow(forged);
  });

  test("the example in the SDK's README fails", () => {
    expect(() => checkW3c(readVector('w3c/INVALID-readme-discord-vc.json'))).toThrow(forged);
  });
});

describe('W3C credentials', () => {
  test('jose verifies what we sign, with the keys in the order we send them', async () => {
    const { proof, ...body } = signW3c(content, signer);
    const payload = Buffer.from(JSON.stringify(body)).toString('base64url');
    const x = Buffer.from(ed25519.getPublicKey(secret)).toString('base64url');
    const jwk = { kty: 'OKP', crv: 'Ed25519', x };
    const { protectedHeader } = await compactVerify(proof.jws.replace('..', `.${payload}.`), jwk);
    expect(protectedHeader).toEqual({ alg: 'EdDSA', kid: signer.kid });
  });

  test('integer-like keys are signed first, in numeric order', () => {
    expect(sortedJson({ a: 0, Z: 0, '-': 0, 10: 0, 2: 0 })).toBe(
      '{"2":0,"10":0,"-":0,"Z":0,"a":0}',
    );
  });

  test('a valid JWS by someone other than the named issuer is refused', () => {
    const { proof, ...body } = signW3c(content, signer);
    const jws = jwsSigner(new Uint8Array(32).fill(8)).sign(body);
    expect(() => checkW3c({ ...body, proof: { ...proof, jws } })).toThrow(/other than the issuer/);
  });

  test.each<[object, object]>([
    [{ credentialSubject: undefined }, { owner: null, claims: {} }],
    [{ credentialSubject: [{ id: 'did:example:2' }] }, { owner: 'did:example:2' }],
    [{ expirationDate: null }, { validUntil: undefined }],
    [{ expirationDate: new Date(8e15).toJSON() }, { validUntil: LATEST_TIME }],
    [{ validUntil: '2025-01-01T00:00:00Z' }, { validUntil: Date.parse('2025-01-01') }],
  ])('a credential with %j is read', (changes, summary) => {
    const { proof, ...usual } = signW3c(content, signer);
    const body = { ...usual, ...changes };
    const text = JSON.stringify({ ...body, proof: { ...proof, jws: signer.sign(body) } });
    expect(inspectCredential(text)).toMatchObject(summary);
  });

  const standard = Buffer.from('{"alg":"EdDSA","b64":false,"crit":["b64"]}').toString('base64url');
  test.each([{ jws: `${standard}..${'A'.repeat(86)}` }, { type: 'Ed25519Signature2020' }])(
    'the error for another kind of proof names the dialect that is read (%#)',
    (changes) => {
      const credential = signW3c(content, signer);
      const other = { ...credential, proof: { ...credential.proof, ...changes } };
      expect(() => inspectCredential(other)).toThrow("only SybilCenter's dialect");
    },
  );

  test('says that custom data is unchecked', () => {
    const credential = signW3c(content, signer);
    expect([credential, content].map(isW3c)).toEqual([true, false]);
    expect(checkW3c(credential).notCovered.join()).toMatch(/custom/);
  });

  test.each([
    '',
    'a..b',
    `${Buffer.from('{"alg":"none"}').toString('base64url')}..${'A'.repeat(86)}`,
  ])('the JWS %j is malformed', (jws) => {
    const credential = signW3c(content, signer);
    expect(() => checkW3c({ ...credential, proof: { ...credential.proof, jws } })).toThrow(
      expect.objectContaining({ name: 'InputError', code: 'SIGNATURE_MALFORMED' }),
    );
  });
});
