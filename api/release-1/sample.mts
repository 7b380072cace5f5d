// A program written against release 1. It must compile and run against every later release.
import assert from 'node:assert/strict';
import { Attestation, Credential, Input, InputError, memoryNullifierStore, MerkleSet, Operation, PresentationRequest, preview, prove, RefusedError, Spec, verify } from 'attesta';
import type { ErrorCode, NullifierStore } from 'attesta';
import { Field, PrivateKey } from 'o1js';

const [issuer, owner] = [PrivateKey.random(), PrivateKey.random()];
const issue = (age: number) => Credential.create({ age, name: 'Ada', country: 'PT' }, issuer, { owner: owner.toPublicKey(), type: 'Passport' });
const stored = Credential.recreate(JSON.stringify(issue(34)));
assert.equal(stored.type, 'Passport');

const countries = MerkleSet.from(['PT', 'ES']);
const spec = Spec(
  { id: Attestation.signature({ age: Number, name: String, country: String }), min: Input.public(Number), pin: Input.private(Field) },
  ({ id, min, pin }) => ({
    assert: [Operation.greaterThanOrEqual(Operation.property(id, 'age'), min), Operation.inSet(Operation.property(id, 'country'), countries)],
    data: { name: Operation.property(id, 'name'), pin, senior: Operation.greaterThan(Operation.property(id, 'age'), 64) },
  }),
);
assert.equal(Spec.fromJSON(JSON.stringify(spec)).hash, spec.hash);

const request = PresentationRequest.create({ spec, inputs: { min: 18 }, issuers: [issuer.toPublicKey()], audience: 'https://shop.example', scope: 'discount' });
const evidence = { inputs: { pin: 7n }, sets: [countries] };
const show = (credential: Credential) => preview(request, { ...evidence, owner: owner.toPublicKey(), credentials: [credential] });
const outputs: { name: string; pin: bigint; senior: boolean } = show(stored);
assert.deepEqual({ ...outputs }, { name: 'Ada', pin: 7n, senior: false });

assert.throws(() => show(issue(12)), RefusedError);
const unreadable: ErrorCode = 'JSON_INVALID';
assert.throws(() => Spec.fromJSON('{'), (error) => error instanceof InputError && error.code === unreadable);

const memory = memoryNullifierStore();
const nullifiers: NullifierStore = { spend: (key) => memory.spend(key) };
assert.deepEqual([await nullifiers.spend(1n), await nullifiers.spend(1n)], [true, false]);

/** Only type-checked, since it makes a real proof. */
export async function admit(): Promise<[string, string | null]> {
  const presentation = await prove(request, { ...evidence, owner, credentials: [stored] });
  const verified = await verify(request, presentation, { nullifiers });
  return [verified.outputs.name, verified.nullifier];
}
