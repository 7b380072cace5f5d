import { expect, test } from '@jest/globals';
import { ForeignAttestation, PASSPORT_SCHEMA } from '../../src/formats/index.js';
import {
  Operation,
  Presentation,
  PresentationRequest,
  prove,
  Spec,
  verify,
} from '../../src/index.js';
import { accept } from '../support/foreign-checks.js';
import { signZcred } from '../support/foreign-zcred.js';
import { addressOf, audience, issuer, owner } from '../support/people.js';

const zcredSpec = Spec(
  {
    id: ForeignAttestation.zcred(
      { subject: { birthDate: Date, firstName: String, countryCode: String } },
      { schema: PASSPORT_SCHEMA, type: 'passport', accept },
    ),
  },
  ({ id }) => {
    const subject = Operation.property(id, 'subject');
    return {
      assert: [
        Operation.greaterThanOrEqual(Operation.age(Operation.property(subject, 'birthDate')), 18),
        Operation.notEquals(Operation.property(subject, 'countryCode'), 'USA'),
      ],
      data: { name: Operation.property(subject, 'firstName') },
    };
  },
);

// A mina-attestations credential is proved in proof-shapes.test.ts.
test('a real proof from a zcred credential verifies', async () => {
  const request = PresentationRequest.create({
    spec: zcredSpec,
    issuers: [addressOf(issuer)],
    audience,
  });
  const proved = await prove(request, { owner, credentials: [signZcred()] });
  const received = Presentation.fromJSON(JSON.stringify(proved));
  expect((await verify(request, received)).outputs).toEqual({ name: 'Zoë' });
});
