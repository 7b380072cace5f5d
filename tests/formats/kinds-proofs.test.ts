import { defaultKeyCache } from '#platform';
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
import { minaAttestationsSpec, signWithMinaAttestations } from '../support/foreign.js';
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

test.each<[string, any, object, unknown, string]>([
  ['mina-attestations', minaAttestationsSpec, { min: 18 }, signWithMinaAttestations(), 'Ada'],
  ['zcred', zcredSpec, {}, signZcred(), 'Zoë'],
])(
  'a real proof from a %s credential verifies',
  async (_format, spec, inputs, credential, name) => {
    const issuers = [addressOf(issuer)];
    const request = PresentationRequest.create({ spec, inputs, issuers, audience });
    const cache = defaultKeyCache();
    const proved = await prove(request, { owner, credentials: [credential], cache });
    const received = Presentation.fromJSON(JSON.stringify(proved));
    expect((await verify(request, received)).outputs).toEqual({ name });
  },
);
