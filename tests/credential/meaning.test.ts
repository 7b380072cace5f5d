// A credential says what its issuer meant, or the issuer hears of it.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from '@jest/globals';
import { Credential, credentialWarnings } from '../../src/index.js';
import { addressOf, issuer, otherOwner, owner } from '../support/people.js';

const issue = (claims: object, options = {}) =>
  Credential.create(claims, issuer, { owner: addressOf(owner), ...options });

describe('expiry', () => {
  test.each([
    { validUntil: '2020-01-31' },
    { expirationDate: '2020-01-31' },
    { 'Valid Until': '2020-01-31', expiration_date: '2020-01-31' },
  ])('%j is honoured', (claims) => {
    expect(issue(claims).toJSON().validUntil).toBe('2020-01-31T23:59:59.999Z');
    expect(credentialWarnings(issue(claims))).toEqual([]);
  });

  test.each<[object, object]>([
    [{ validUntil: '2030-01-31', expirationDate: '2031-01-31' }, {}],
    [{ validUntil: '2030-01-31', expires: '2020-01-31' }, {}],
    [{ validUntil: '2030-01-31', expirationDate: '2031-01-31', credentialSubject: {} }, {}],
    [{ expirationDate: '2020-01-31' }, { validUntil: '2030-01-31' }],
  ])('%j with the options %j is an error', (claims, options) => {
    expect(() => issue(claims, options)).toThrow('disagree');
  });

  test('a flat validFrom is honoured too', () => {
    expect(issue({ validFrom: '2090-01-31' }).validFrom).toBe(Date.parse('2090-01-31'));
  });
});

describe('owner and type', () => {
  const id = `did:mina:${addressOf(otherOwner)}`;

  test.each([
    { credentialSubject: [{ id }] },
    { credentialSubject: [{ id: addressOf(owner) }, { id }] },
    { credentialSubject: id },
    { credentialSubject: { '@id': id } },
    { subject: [id] },
  ])('a subject is never issued to someone else (%#)', (claims) => {
    expect(() => issue(claims)).toThrow('someone other than the owner');
  });

  test("the order of a W3C body's types does not matter", () => {
    const type = ['VerifiableCredential', 'Degree', 'Alumni'];
    for (const list of [type, [...type].reverse()])
      expect(issue({ type: list, credentialSubject: {} }).type).toBe('Alumni');
  });
});

describe('days', () => {
  test.each(['2008-12-22T00:00:00+01:00', '2008-12-22T00:30+01:00', '2008-12-22T23:00:00-05:00'])(
    'born %s is born on the 22nd',
    (birthDate) => expect(issue({ birthDate }).claims).toEqual({ birthDate: '2008-12-22' }),
  );

  test('a Date keeps the day that was written in Berlin', () => {
    const script = `import { keepWrittenDay as keep } from './build/src/credential/days.js';
      const [local, utc] = [new Date(2008, 11, 22), new Date('2008-12-22')];
      console.log(keep(local, ['dob']), keep(local, ['since']), keep(utc, ['dob']));`;
    const env = { ...process.env, TZ: 'Europe/Berlin' };
    expect(
      `${execFileSync(process.execPath, ['--input-type=module', '-e', script], { env })}`,
    ).toBe('2008-12-22 2008-12-22T00:00:00.000+01:00 2008-12-22T00:00:00.000Z\n');
  });
});

test.each<[object, string]>([
  [{ expires: '2020-01-31' }, 'never expires'],
  [{ exp: 1_580_000_000 }, 'never expires'],
  [{ validUntil: '31/01/2020' }, 'never expires'],
  [{ passport: { expiryDate: '2020-01-31' } }, 'never expires'],
  [{ validUntil: '2030-01-31', visaExpiry: '2020-01-31' }, 'valid until 2030'],
  [{ birthDate: '1964' }, 'part of a date'],
  [{ dob: 1964 }, 'part of a date'],
  [{ issue_date: '1964-08' }, 'part of a date'],
  [{ since: '2008-12-22T00:00:00+01:00' }, 'another day in UTC'],
  [{ born: '2008-12-21T23:00:00.000Z' }, 'time of day'],
  [{ holder: addressOf(otherOwner) }, 'someone other'],
  [{ subject: addressOf(otherOwner).slice(0, -1) }, 'not a valid Mina address'],
  [{ type: ['A', 'B'], credentialSubject: {} }, 'several types'],
])('a doubt gets one warning (%#)', (claims, words) => {
  expect(credentialWarnings(issue(claims))).toEqual([expect.stringContaining(words)]);
});

test('ordinary claims get no warning', () => {
  const claims = {
    birthDate: '1964-08-02',
    birthYear: 1964,
    born: 'Évora',
    candidate: '1964',
    expired: false,
    experience: 4,
    exp: 12,
    seen: '2024-01-01T09:30:00+01:00',
  };
  expect(credentialWarnings(issue(claims))).toEqual([]);
});
