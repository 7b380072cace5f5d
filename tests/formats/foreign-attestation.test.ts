import { describe, expect, test } from '@jest/globals';
import { Field } from 'o1js';
import { IndexedMap } from '../../src/core/indexed-map.js';
import { inspectCredential, PASSPORT_SCHEMA, requestFormat } from '../../src/formats/index.js';
import { jwsSigner } from '../../src/formats/jws.js';
import { signW3c } from '../../src/formats/w3c/index.js';
import { Credential, PresentationRequest, preview } from '../../src/index.js';
import {
  REVOCATION_MAP_HEIGHT,
  revocationKey,
  viewOfIssuers,
} from '../../src/presentation/request/registry-view.js';
import { honestWitness, runCircuit, signAgain } from '../support/circuit.js';
import { at, failing, revealing } from '../support/foreign-checks.js';
import { signZcred } from '../support/foreign-zcred.js';
import { signWithMinaAttestations } from '../support/foreign.js';
import { addressOf, audience, issuer, otherIssuer, owner } from '../support/people.js';

const native = Credential.create({ name: 'Ada' }, issuer, {
  owner: addressOf(owner),
  validUntil: '2099-01-01T00:00:00Z',
});
const credentials: Record<string, unknown> = {
  attesta: JSON.stringify(native),
  'mina-attestations': signWithMinaAttestations(),
  zcred: signZcred(),
};
const requestIn = (format: string) => revealing(requestFormat(format).attestation({ record: [] }));

describe('inspectCredential', () => {
  test.each(Object.keys(credentials))('recognises %s', (format) => {
    const summary = inspectCredential(credentials[format]);
    expect(summary).toMatchObject({ format, issuer: addressOf(issuer), owner: addressOf(owner) });
    expect(summary.notCovered.length === 0).toBe(format === 'attesta');
    expect(summary.validUntil).toBe(format === 'mina-attestations' ? undefined : Date.UTC(2099, 0));
  });

  test('recognises W3C', () => {
    const signer = jwsSigner(new Uint8Array(32).fill(7));
    const content = { type: 'Member', credentialSubject: {}, issuanceDate: '2024-01-01' };
    expect(inspectCredential(signW3c(content, signer))).toMatchObject({ issuer: signer.did });
  });

  test.each([[null], [[]], [{}], [{ format: 'attesta-request' }]])('knows no %j', (json) => {
    expect(() => inspectCredential(json)).toThrow(failing('FORMAT_UNKNOWN'));
  });
});

describe('requestFormat', () => {
  test.each(Object.keys(credentials))('a %s request takes only that format', (format) => {
    const request = PresentationRequest.fromJSON(JSON.stringify(requestIn(format)));
    expect(request.spec.hash).toBe(requestIn(format).spec.hash);
    const offer = (offered: unknown[]) => () =>
      preview(request, { owner: addressOf(owner), credentials: offered, at });
    const all = Object.values(credentials);
    expect(offer(all)()).toEqual({});
    expect(offer(all.filter((json) => json !== credentials[format]))).toThrow(
      failing('FORMAT_UNKNOWN'),
    );
  });

  test("takes a zcred schema bare, as a proof's or from a sample, which also fixes the type", () => {
    const optionsOf = (schema: unknown) =>
      requestFormat('zcred', schema).attestation({ record: [] }).options;
    const sources = [PASSPORT_SCHEMA, { attributes: PASSPORT_SCHEMA }, signZcred({ type: 'visa' })];
    expect(sources.map(optionsOf).map(({ schema, type }) => [schema, type])).toEqual([
      [PASSPORT_SCHEMA, undefined],
      [PASSPORT_SCHEMA, undefined],
      [PASSPORT_SCHEMA, 'visa'],
    ]);
  });

  test('gives the types that it knows', () => {
    const { attributeType } = requestFormat('zcred');
    const paths = ['subject.birthDate', ['subject', 'countryCode'], 'subject.height'];
    expect(paths.map(attributeType)).toEqual(['date', 'string', undefined]);
    expect(requestFormat('mina-attestations').attributeType('age')).toBeUndefined();
  });

  test('refuses an unknown name, and a schema that it has no use for', () => {
    expect(() => requestFormat('constructor')).toThrow(failing('FORMAT_UNKNOWN'));
    expect(() => requestFormat('attesta', {})).toThrow(/need no schema/);
  });
});

test.each(['zcred', 'mina-attestations'])('a registry revokes %s by its id', async (format) => {
  const address = addressOf(otherIssuer);
  const { spec } = requestIn(format);
  const request = PresentationRequest.create({ spec, registry: address, audience } as any);
  const key = issuer.toPublicKey();
  const registry = { ...viewOfIssuers([{ key, types: [`format:${format}`] }]), address };
  const options = { credentials: [credentials[format]], registry, at };
  const run = await honestWitness(request, owner, options);
  await runCircuit(spec, run);

  const revoked = revocationKey(key, Field(inspectCredential(credentials[format]).id!));
  registry.revocations = IndexedMap.from(REVOCATION_MAP_HEIGHT, [[revoked.toBigInt(), 1n]]);
  expect(() => honestWitness(request, owner, options)).toThrow(failing('REVOKED'));
  run.statement.revocationsRoot = Field(registry.revocations.root);
  signAgain(run, owner);
  await expect(runCircuit(spec, run)).rejects.toThrow(/the credential is revoked/);
});
