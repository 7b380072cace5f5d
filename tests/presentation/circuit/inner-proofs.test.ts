// With proofs off, these show what an inner proof is tied to, and that it is handed on to be verified.
import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import {
  Bool,
  DynamicProof,
  Field,
  Provable,
  PublicKey,
  Proof,
  Unconstrained,
  type Cache,
} from 'o1js';
import { placeholderProof } from '../../../src/core/side-loading.js';
import { Attestation, Operation, PresentationRequest, Spec } from '../../../src/index.js';
import type { Authorized } from '../../../src/presentation/authorize.js';
import {
  compositeStatement,
  compositionChecker,
  constrainPair,
  toPartWitness,
} from '../../../src/presentation/composition/program.js';
import { Statement } from '../../../src/presentation/circuit/statement.js';
import { at, issue, request as passportRequest } from '../scenario.js';
import { honestWitness, runCircuit, unprovedPresentation } from '../../support/circuit.js';
import { addressOf, audience, otherOwner, owner } from '../../support/people.js';

afterEach(() => void jest.restoreAllMocks());

const verificationKey = { data: '', hash: '7' };

describe('an attestation that is a proof', () => {
  const program = { key: verificationKey, publicInput: [5] };
  const spec = Spec(
    { member: Attestation.proof({ owner: PublicKey, paid: Bool }, program) },
    ({ member }) => ({ assert: Operation.property(member, 'paid') }),
  );
  const request = PresentationRequest.create({ spec, audience });
  const publicFields = (pinned: number, key = owner, paid = 1) => [
    Field(pinned),
    ...key.toPublicKey().toFields(),
    Field(paid),
  ];

  async function attempt(tamper: (parsed: any, attack: Authorized) => unknown) {
    const member = { proof: await placeholderProof(publicFields(5)), verificationKey };
    const attack = await honestWitness(request, owner, { inputs: { member }, at });
    tamper((attack.witness.world.attested.member.witness as any).parsed, attack);
    return runCircuit(spec, attack);
  }

  test('is verified under the key that the Spec pins', async () => {
    const keys: string[] = [];
    jest
      .spyOn(DynamicProof.prototype, 'verify')
      .mockImplementation(({ hash }) => Provable.asProver(() => void keys.push(hash.toString())));
    await attempt(() => {});
    expect(keys).toEqual(['7']);
  });

  test("G4: another program's proof", async () => {
    await expect(attempt(({ key }) => (key.hash = Field(8)))).rejects.toThrow(
      'the proof is from another program',
    );
  });

  test.each([
    ['another public input', publicFields(6)],
    ['other values than are claimed', publicFields(5, owner, 0)],
    ['another owner than is claimed', publicFields(5, otherOwner)],
  ])('G1: a proof of %s', async (_, fields) => {
    await expect(attempt(({ proof }) => (proof.publicInput = fields))).rejects.toThrow(
      'the proof is of another statement',
    );
  });

  test('G1: a proved value that is outside its declared type', async () => {
    const { witnessFields } = Provable;
    const [, ...honest] = publicFields(5);
    const [, ...forged] = publicFields(5, owner, 2);
    jest.spyOn(Provable, 'witnessFields').mockImplementation((size, compute) =>
      witnessFields(size, () => {
        const hint = compute();
        return (hint.join() === honest.join() ? forged : hint) as never;
      }),
    );
    await expect(
      attempt(({ proof }) => (proof.publicInput = publicFields(5, owner, 2))),
    ).rejects.toThrow('a value is outside its type');
  });

  test("G2: someone else's proof", async () => {
    await expect(
      attempt(({ proof }, { witness }) => {
        proof.publicInput = publicFields(5, otherOwner);
        witness.world.attested.member.claims = { owner: addressOf(otherOwner), paid: true };
      }),
    ).rejects.toThrow('the credential belongs to another owner');
  });
});

describe('the proofs in a composite', () => {
  test('G3: a part cannot claim another statement than its proof has', async () => {
    const presentation = await unprovedPresentation(passportRequest, owner, {
      credentials: [issue()],
      at,
    });
    const honest = await toPartWitness({
      statement: presentation.statement,
      keyed: { proof: presentation.toJsonProof(), verificationKey },
      opening: presentation.opening!,
    });
    const statement = new Statement({ ...honest.statement, outputsHash: Field(1) });
    const forged = { ...honest, statement };
    for (const parts of [
      [forged, honest],
      [honest, forged],
    ]) {
      const composite = compositeStatement(parts);
      await expect(
        Provable.runAndCheck(() =>
          constrainPair(
            Provable.witness(Statement, () => composite),
            Unconstrained.from([parts[0], parts[1]]),
          ),
        ),
      ).rejects.toThrow('the proof is of another statement');
    }
  });

  test('G3: both parts of a pair, an appended part and the earlier composite are verified', async () => {
    const parts = jest.spyOn(DynamicProof.prototype, 'verify');
    const earlier = jest.spyOn(Proof.prototype, 'verify');
    // Looking a key up runs each method once, for its digest. Finding one, it compiles nothing.
    const read = () => readFileSync('tests/fixtures/v1/verification-key.json');
    await compositionChecker.verificationKey({ cache: { read } as unknown as Cache });
    expect([parts.mock.calls.length, earlier.mock.calls.length]).toEqual([3, 1]);
  });
});
