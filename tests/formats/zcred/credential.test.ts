import { describe, expect, test } from '@jest/globals';
import { PrivateKey } from 'o1js';
import { MODULUS } from '../../../src/core/field.js';
import { jwsSigner } from '../../../src/formats/jws.js';
import { ACI_PROOF, SIGNATURE_PROOF } from '../../../src/formats/zcred/credential.js';
import {
  checkZcred,
  isZcred,
  parseZcred,
  zcredVerifier,
} from '../../../src/formats/zcred/index.js';
import { applyLinks } from '../../../src/formats/zcred/links.js';
import { aciProof, protect, signatureProof } from '../../../src/formats/zcred/proofs.js';
import {
  attributeFields,
  hashAttributes,
  leavesOf,
  Links,
  valueAt,
} from '../../../src/formats/zcred/schema.js';
import {
  decodeEthereumSignature,
  decodeMinaSignature,
  encodeEthereumSignature,
  encodeMinaSignature,
} from '../../../src/formats/zcred/wallet-signature.js';
import { describeVectors, readVector } from '../../support/vectors.js';

const key = PrivateKey.fromBigInt(1001n);
const address = key.toPublicKey().toBase58();
const reference = `mina:publickey:${address}`;
const stranger = PrivateKey.fromBigInt(2002n).toPublicKey().toBase58();
const first = (proofs: any): any => Object.values(proofs)[0];
const failing = (name: string, code: string) => expect.objectContaining({ name, code });
const forged = failing('RefusedError', 'SIGNATURE_INVALID');

function sample(): any {
  const attributes = {
    type: 'member',
    issuanceDate: '2024-01-01T00:00:00.000Z',
    validFrom: '2024-01-01',
    validUntil: '2030-01-01',
    subject: { id: { type: 'mina:publickey', key: stranger }, level: 3 },
  };
  const schema = {
    type: Links.name,
    validUntil: Links.time,
    subject: { id: { key: Links.minaAddress }, level: Links.number },
  };
  const proofs = {
    [SIGNATURE_PROOF]: { [reference]: signatureProof(attributes, schema, { key, address }) },
    [ACI_PROOF]: { [reference]: aciProof(attributes, { type: Links.name }) },
  };
  return { attributes, proofs };
}

function another(value: any, links: string[]): unknown {
  if (typeof value !== 'string') return typeof value === 'number' ? value + 1 : !value;
  if (links[0].startsWith('isodate')) return new Date(Date.parse(value) + 1).toISOString();
  if (links[0].startsWith('iso3166')) return 'FRA'.slice(0, value.length);
  return links[0] === 'base58-mina:publickey' ? stranger : `${value.slice(0, -1)}7`;
}

describeVectors('zcred vectors', () => {
  const names = [
    'demo-passport-mina-aci-jws.json',
    'sybil-passport-ethereum.json',
    'generated-edge-cases.json',
  ];

  test.each(names)('%s is valid, with the upstream fields and hash', (name) => {
    const credential = readVector(`zcred/${name}`);
    const expected = readVector('zcred/expected-fields.json')[name];
    const { schema, issuer } = first(credential.proofs[SIGNATURE_PROOF]);
    const { attributes } = credential;
    expect(attributeFields(attributes, schema.attributes).map(String)).toEqual(expected.fields);
    expect(`${hashAttributes(attributes, schema.attributes)}`).toBe(expected.hash);
    expect(checkZcred(credential)).toMatchObject({
      issuer: issuer.id.key,
      owner: attributes.subject.id.key,
      claims: attributes,
      validUntil: Date.parse(attributes.validUntil),
    });
  });

  test.each(names)('%s fails by JWS and by signature when any one value changes', (name) => {
    const { schema } = first(readVector(`zcred/${name}`).proofs[SIGNATURE_PROOF]);
    for (const { path, links } of leavesOf(schema.attributes)) {
      const { jws, protection, ...bare } = readVector(`zcred/${name}`);
      const parent = path.slice(0, -1).reduce((node, step) => node[step], bare.attributes);
      parent[path.at(-1)!] = another(valueAt(bare.attributes, path), links);
      expect(() => checkZcred({ ...bare, jws, protection })).toThrow(/the JWS does not match/);
      expect(() => checkZcred(bare)).toThrow(/issuer's signature does not match/);
    }
  });

  test('our proofs have the bytes of the demo passport', () => {
    const { attributes, proofs } = readVector(`zcred/${names[0]}`);
    const [aci, { schema }] = [first(proofs[ACI_PROOF]), first(proofs[SIGNATURE_PROOF])];
    expect(JSON.stringify(aciProof(attributes, aci.schema.attributes))).toBe(JSON.stringify(aci));
    expect(signatureProof(attributes, schema.attributes, { key, address }).schema).toEqual(schema);
  });

  test('wallet signatures have their wire forms', () => {
    const { mina, ethereum } = readVector('zcred/wallet-signatures.json');
    for (const { field, scalar, signature } of mina) {
      expect(encodeMinaSignature({ field, scalar })).toBe(signature);
      expect(decodeMinaSignature(signature)).toEqual({ field, scalar });
    }
    expect(encodeEthereumSignature(ethereum.hex)).toBe(ethereum.base58);
    expect(Buffer.from(decodeEthereumSignature(ethereum.base58)).toString('base64')).toBe(
      ethereum.base64,
    );
  });
});

describe('checking a zcred credential', () => {
  test('leaves unsigned attributes out of the claims, and names them', () => {
    const credential = sample();
    credential.attributes.subject.admin = true;
    const { claims, notCovered } = checkZcred(credential);
    expect(claims.subject).toEqual({ id: { key: stranger }, level: 3 });
    expect(notCovered.join('\n')).toMatch(/not signed.*subject\.admin/);
  });

  test('only the JWS notices a renamed attribute', () => {
    const signed = protect(sample(), jwsSigner(new Uint8Array(32).fill(7)));
    const renamed = JSON.parse(JSON.stringify(signed).replaceAll('"level"', '"rank"'));
    expect(() => checkZcred(renamed)).toThrow(forged);
    const { notCovered } = checkZcred({ ...renamed, jws: undefined, protection: undefined });
    expect(notCovered.join('\n')).toMatch(/not attribute names[^]*There is no JWS/);
  });

  test("refuses a proof filed under another issuer's reference", () => {
    const credential = sample();
    const proof = first(credential.proofs[SIGNATURE_PROOF]);
    credential.proofs[SIGNATURE_PROOF] = { [`${reference}:2`]: proof };
    expect(checkZcred(credential).issuer).toBe(address);
    credential.proofs[SIGNATURE_PROOF] = { [`mina:publickey:${stranger}`]: proof };
    expect(() => checkZcred(credential)).toThrow(/reference is not its issuer's key/);
  });

  test('refuses a wrong ACI, and an ACI without a signature', () => {
    const credential = sample();
    const aciOnly = { ...credential, proofs: { [ACI_PROOF]: credential.proofs[ACI_PROOF] } };
    expect(() => checkZcred(aciOnly)).toThrow(failing('RefusedError', 'PROOF_MISSING'));
    first(credential.proofs[ACI_PROOF]).aci = '1111';
    expect(() => checkZcred(credential)).toThrow(failing('RefusedError', 'ACI_INVALID'));
  });

  test('names what is malformed', () => {
    const credential = sample();
    expect([credential, {}, null].map(isZcred)).toEqual([true, false, false]);
    credential.attributes.subject.level = [3];
    expect(() => parseZcred(credential)).toThrow(/at attributes\.subject\.level/);
    delete credential.attributes.subject.level;
    expect(() => checkZcred(credential)).toThrow(failing('InputError', 'ATTRIBUTE_MISSING'));
    const proto = JSON.stringify(sample()).replace(
      '"attributes":{"type":[',
      '"attributes":{"__proto__":null,"type":[',
    );
    expect(() => checkZcred(proto)).toThrow(/a key named __proto__/);
    const deep = `${'{"a":'.repeat(2000)}1${'}'.repeat(2000)}`;
    expect(() => parseZcred(deep)).toThrow(failing('InputError', 'LIMIT_EXCEEDED'));
  });

  test.each([SIGNATURE_PROOF, ACI_PROOF])('the %s verifier answers yes or no', async (type) => {
    const verifier = zcredVerifier(type);
    const credential = sample();
    expect(await verifier.verify(credential)).toBe(true);
    expect(await verifier.verify(credential, reference)).toBe(true);
    expect(await verifier.verify(credential, `mina:publickey:${stranger}`)).toBe(false);
    expect(await verifier.verify({})).toBe(false);
    credential.attributes.type = 'admin';
    expect(await verifier.verify(credential)).toBe(false);
  });
});

describe('links', () => {
  test.each([
    ['12', ['ascii-uint', 'uint16-mina:field'], 12n],
    ['', Links.text, 0n],
    ['AFG', Links.country, 4n],
    ['1900-01-01T00:00:00.001Z', Links.date, 1n],
    [`${MODULUS + 5n}`, ['ascii-uint', 'mina:mod.order', 'uint256-mina:field'], 5n],
  ])('%j through %j', (value, links, expected) => {
    expect(applyLinks(value, links, 'a')).toEqual([expected]);
  });

  test.each([
    ['seventeen letters', Links.name, /fits 128 bits/],
    ['山', Links.name, /its own alphabet/],
    ['1969-12-31', Links.time, /not negative/],
    [1.5, Links.number, /whole number/],
    ['XXX', Links.country, /country code/],
    ['a', ['constructor'], /not supported/],
    ['a', ['utf8-bytes'], /do not end in a Mina field/],
  ])('%j is refused by %j', (value, links, message) => {
    expect(() => applyLinks(value, links, 'a')).toThrow(message);
  });
});
