import { afterEach, describe, expect, jest, test } from '@jest/globals';
import {
  Attestation,
  Operation,
  PresentationRequest,
  preview,
  prove,
  Spec,
} from '../../src/index.js';
import { gatherEvidence } from '../../src/presentation/evidence.js';
import { otherIssuer, owner } from '../support/people.js';
import { at, claims, issue, request, terms } from './scenario.js';

const address = owner.toPublicKey();
afterEach(() => void jest.useRealTimers());

test.each([
  ['type', issue(claims, { type: 'Diploma' })],
  ['shape', issue({ degree: 'MSc' })],
  ['issuer', issue(claims, {}, otherIssuer)],
])('an expired passport is blamed, not a credential of another %s', (_, other) => {
  const expired = issue(claims, { validUntil: '2020-01-31' });
  const using = (credentials: unknown[]) => () =>
    preview(request, { credentials, owner: address, at });
  expect(using([other, expired])).toThrow(/expired at .* \(credential 2 of 2\)/);
  expect(using([expired, other])).toThrow(/expired at .* \(credential 1 of 2\)/);
});

test('an age counts from the day that was written', () => {
  const { age, lessThanOrEqual, property } = Operation;
  const spec = Spec({ id: Attestation.signature({ since: Date }) }, ({ id }) => ({
    assert: lessThanOrEqual(18, age(property(id, 'since'))),
  }));
  const credentials = [issue({ since: '2008-12-22T00:00:00+01:00' })];
  const on = (day: string) => () =>
    preview(PresentationRequest.create({ spec, ...terms }), {
      credentials,
      owner: address,
      at: day,
    });
  expect(on('2026-12-21T12:00:00Z')).toThrow('another day in UTC');
  expect(on('2026-12-22T12:00:00Z')).not.toThrow();
});

describe('a new credential', () => {
  const startingIn = (ms: number) => [issue(claims, { validFrom: at + ms })];

  /** Runs `prove` on a fake clock up to the signature, and tells how long it waited. */
  async function untilSigning(credentials: unknown[], options = {}) {
    jest.useFakeTimers({ now: at });
    const warnings: string[] = [];
    const proving = prove(request, {
      credentials,
      owner,
      onWarning: (warning) => void warnings.push(warning),
      onStep: () => Promise.reject(new Error('signing')),
      ...options,
    });
    await Promise.all([expect(proving).rejects.toThrow('signing'), jest.runAllTimersAsync()]);
    return { warnings, waited: Date.now() - at };
  }

  test('is proved at once, with a warning', async () => {
    const warnings = [expect.stringMatching(/under a minute old.* 60 s/)];
    expect(await untilSigning(startingIn(0))).toEqual({ warnings, waited: 0 });
  });

  test('does not show if an older one will do', async () => {
    expect(await untilSigning([...startingIn(0), issue()])).toEqual({ warnings: [], waited: 0 });
  });

  test('does not show if the owner will wait', async () => {
    const credentials = startingIn(0);
    expect((await untilSigning(credentials, { hideNewCredential: true })).warnings).toEqual([]);
    expect(gatherEvidence(request, address, { credentials }).validFrom).toBe(Date.now() - 60_000);
  });

  test("is waited for if its issuer's clock is a little ahead", async () => {
    expect((await untilSigning(startingIn(1500))).waited).toBe(2000);
    expect(() => preview(request, { credentials: startingIn(32_000), owner: address })).toThrow(
      'try again in 30 s',
    );
  });
});
