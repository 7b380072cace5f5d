// Constraints that only a lie about one of the circuit's own hints, or odd evidence, can reach.
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { Bytes, Field, Provable, Signature, UInt32 } from 'o1js';
import { hashText } from '../../../src/core/hash.js';
import { LATEST_TIME } from '../../../src/core/time.js';
import { issuerMessage, signedFields } from '../../../src/credential/credential.js';
import { Attestation, Input, Operation, PresentationRequest, Spec } from '../../../src/index.js';
import { hashOutputs } from '../../../src/presentation/circuit/statement.js';
import { at, attempt, claims, issue, swapIn, terms } from '../scenario.js';
import { honestWitness, runCircuit, signAgain } from '../../support/circuit.js';
import { audience, issuer, owner } from '../../support/people.js';

afterEach(() => void jest.restoreAllMocks());

/** Passes every `Provable.witness` hint through `lie`. */
function lieAboutHints(lie: (honest: any) => unknown) {
  const { witness } = Provable;
  jest
    .spyOn(Provable, 'witness')
    .mockImplementation((type, compute) => witness(type, () => lie(compute()) as never));
}

test('G1: a list cannot be cut down to the length that a Spec declares', async () => {
  const { not, contains, property } = Operation;
  const spec = Spec(
    { id: Attestation.signature({ codes: Provable.Array(UInt32, 2) }) },
    ({ id }) => ({
      assert: not(contains(property(id, 'codes'), 13)),
    }),
  );
  const asked = PresentationRequest.create({ spec, ...terms });
  const attack = await honestWitness(asked, owner, { credentials: [issue({ codes: [1, 2] })], at });
  await runCircuit(spec, attack);
  swapIn(attack, issue({ codes: [1, 2, 13] }));
  await expect(runCircuit(spec, attack)).rejects.toThrow('the issuer did not sign this codes');
});

describe('G1: short bytes that are read from text', () => {
  const spec = Spec({ id: Attestation.signature({ country: Bytes(2) }) }, ({ id }) => ({
    data: Operation.property(id, 'country'),
  }));

  test('the length cannot carry a change to the bytes', async () => {
    const request = PresentationRequest.create({ spec, ...terms });
    const credential = issue({ country: 'BE' });
    const attack = await honestWitness(request, owner, { credentials: [credential], at });
    await runCircuit(spec, attack);

    // The attribute is read first, then the bytes. The length shares a field with them.
    const answers = ['BE', 'AE'];
    const lying = {
      get country() {
        return answers.length > 1 ? answers.shift() : answers[0];
      },
    };
    swapIn(attack, credential, { claims: lying });
    attack.statement.outputsHash = hashOutputs([...Buffer.from('AE')].map((byte) => Field(byte)));
    signAgain(attack, owner);
    lieAboutHints((hint) => (hint === 2 ? 2n + 2n ** 32n : hint));
    await expect(runCircuit(spec, attack)).rejects.toThrow('the issuer did not sign this country');
  });
});

describe('G3: a condition that folds to a constant', () => {
  const [always, never] = [1, 2].map((other) =>
    Spec({ one: Input.constant(Number, 1) }, ({ one }) => ({
      assert: Operation.equals(one, other),
    })),
  );

  test('is not for the prover to decide', async () => {
    const request = PresentationRequest.create({ spec: always, audience });
    const attack = await honestWitness(request, owner, { at });
    await runCircuit(always, attack);
    attack.statement.inputsHash = PresentationRequest.create({ spec: never, audience }).inputsHash;
    signAgain(attack, owner);
    await expect(runCircuit(never, attack)).rejects.toThrow('the statement is false');
    lieAboutHints((hint) => (hint instanceof Field && hint.toBigInt() === 0n ? Field(1) : hint));
    await expect(runCircuit(never, attack)).rejects.toThrow('Equal 1 0');
  });
});

describe("G4: the type that is granted is the credential's", () => {
  test('naming a granted type for a credential of another', async () => {
    lieAboutHints((hint) => (hint === hashText('*') ? hashText('Passport') : hint));
    await expect(
      attempt((attack) => swapIn(attack, issue(claims, { type: 'Diploma' }))),
    ).rejects.toThrow('not trusted for this type');
  });

  test('an issuer that signs the type zero, which pads its grant', async () => {
    const credential = issue();
    const signed = { ...signedFields(credential), type: Field(0) };
    const signature = Signature.create(issuer, issuerMessage(signed));
    lieAboutHints((hint) => (hint.attributesRoot ? signed : hint));
    await expect(attempt((attack) => swapIn(attack, credential, { signature }))).rejects.toThrow(
      'not trusted for this type',
    );
  });
});

describe('G5: the window stays where dates can be compared', () => {
  const spec = Spec({ born: Input.private(Date) }, () => ({}));

  test.each([
    ['starts before 1970', -1, at, "the presentation's window is invalid"],
    ['ends after 9999', LATEST_TIME, LATEST_TIME + 1, 'a date is out of range'],
  ])('a window that %s', async (_, validFrom, validUntil, message) => {
    const request = PresentationRequest.create({ spec, audience });
    const attack = await honestWitness(request, owner, { inputs: { born: '2000-01-01' }, at });
    attack.statement.validFrom = Field(validFrom);
    attack.statement.validUntil = Field(validUntil);
    signAgain(attack, owner);
    await expect(runCircuit(spec, attack)).rejects.toThrow(message);
  });
});
