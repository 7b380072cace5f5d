import { expect, jest, test } from '@jest/globals';
import { Field } from 'o1js';
import { InputError, RefusedError } from '../../src/errors.js';
import { Attestation, Input, MerkleSet, Operation, preview, Spec } from '../../src/index.js';
import { viewOf } from '../../src/presentation/request/trust.js';
import { localWallet, workerProver } from '../../src/wallet/index.js';
import {
  fromOutcome,
  packEvidence,
  toOutcome,
  unpackEvidence,
} from '../../src/wallet/proving/messages.js';
import { addressOf, otherIssuer, owner } from '../support/people.js';
import { failing, issue, requestWith } from './support.js';

test('sets, a registry and o1js values still work after a structured clone', () => {
  const set = MerkleSet.from(['Ada', 'Bob']);
  const spec = Spec(
    { id: Attestation.signature({ name: String }), secret: Input.private(Field) },
    ({ id, secret }) => ({
      assert: Operation.inSet(Operation.property(id, 'name'), set.root),
      data: { secret },
    }),
  );
  const address = addressOf(otherIssuer);
  const request = requestWith({ spec, inputs: {}, issuers: [], registry: address });
  const registry = { ...viewOf(requestWith().trust), address };
  const evidence = { inputs: { id: issue(), secret: Field(7) }, sets: [set], registry };
  const arrived = unpackEvidence(structuredClone(packEvidence(request, evidence)));
  expect(preview(request, { ...arrived, owner: addressOf(owner) })).toEqual({ secret: 7n });
});

test.each([
  [new InputError('VALUE_MISSING', 'why'), InputError, 'VALUE_MISSING'],
  [new RefusedError('WALLET_DECLINED', 'why'), RefusedError, 'WALLET_DECLINED'],
  [new Error('why'), RefusedError, 'PROVER_FAILED'],
])('%s keeps its meaning across the boundary', async (error, type, code) => {
  const outcome = structuredClone(await toOutcome(() => Promise.reject(error), 'PROVER_FAILED'));
  expect(() => fromOutcome(outcome)).toThrow(type);
  expect(() => fromOutcome(outcome)).toThrow(failing(code, /^why$/));
});

test.each([
  ['is cancelled', 'CANCELLED'],
  ['does not load', 'PROVER_FAILED'],
])('a worker that %s is ended', async (_name, code) => {
  const worker = Object.assign(new EventTarget(), { terminate: jest.fn() });
  const controller = new AbortController();
  const job = { owner: localWallet(owner), evidence: {}, signal: controller.signal };
  const proving = workerProver(() => worker as never).prove(requestWith(), job);
  if (code === 'CANCELLED') controller.abort();
  else worker.dispatchEvent(new Event('error'));
  await expect(proving).rejects.toEqual(failing(code));
  expect(worker.terminate).toHaveBeenCalledTimes(1);
});
