import { expect, test } from '@jest/globals';
import { credentialProgram, Operations, Rule } from '../../src/frontends/index.js';
import { Presentation, PresentationRequest, verify } from '../../src/index.js';
import { addressOf, audience, issuer, otherIssuer, owner } from '../support/people.js';
import { issue } from './support.js';

const credential = issue({ age: 21, name: 'Zoë' });
const options = { owner, audience };

test('a rule is proved with a real proof, which a verifier accepts from its JSON', async () => {
  const { proof, proofId, valid, publicParams } = await credential.prove(
    new Rule('age', 'gte', 18),
    options,
  );
  expect({ valid, proofId, outputs: publicParams.outputs }).toEqual({
    valid: true,
    proofId: proof.id,
    outputs: {},
  });
  const request = PresentationRequest.fromJSON(JSON.stringify(publicParams.request));
  expect(request.trust).toMatchObject({ issuers: [{ key: addressOf(issuer) }] });
  const verified = await verify(request, Presentation.fromJSON(JSON.stringify(proof)));
  expect(verified).toEqual({ outputs: {}, nullifier: null });
});

test('a false statement or an untrusted issuer throws before any proving', async () => {
  const definition = {
    input: { min: 'number' as const },
    logic: Operations.greaterThan('credential.age', 'input.min'),
  };
  const program = credentialProgram.create(definition);
  for (const statement of [definition, program, program.spec]) {
    await expect(credential.prove(statement, { ...options, inputs: { min: 21 } })).rejects.toThrow(
      'does not hold: credential.age is more than min (21)',
    );
  }
  const elsewhere = { ...options, issuers: [addressOf(otherIssuer)], inputs: { min: 18 } };
  await expect(credential.prove(program, elsewhere)).rejects.toThrow(/issuer.*trust|trust.*issuer/);
});
