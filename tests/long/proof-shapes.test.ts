/** Every shape of proof, through one deployed verifier with proofs on. */
import { defaultKeyCache } from '#platform';
import { beforeAll, expect, test } from '@jest/globals';
import { Field, ZkProgram } from 'o1js';
import { Policy, Submission } from '../../contracts/index.js';
import * as attesta from '../../src/index.js';
import { Attestation, Operation, prove, Spec } from '../../src/index.js';
import { adultSpec } from '../support/adult-spec.js';
import { credentialOf, holding, termsFor } from '../support/chain-people.js';
import { newAddress, type Chain } from '../support/chain.js';
import { minaAttestationsSpec, signWithMinaAttestations } from '../support/foreign.js';
import { owner } from '../support/people.js';
import { keyOf, startProvingChain } from '../support/proving-chain.js';

const cache = defaultKeyCache();
const { PresentationRequest } = attesta;
let chain: Chain;

beforeAll(async () => void (chain = await startProvingChain()));

async function passGate(
  request: Parameters<typeof Policy.fromRequest>[0],
  presentation: attesta.Presentation,
  key: Awaited<ReturnType<typeof keyOf>>,
) {
  const submission = await Submission.from(request, presentation, key);
  await chain.send(() =>
    chain.verifier.verify(Policy.fromRequest(request, key, 'gate'), submission),
  );
  return presentation.proof.maxProofsVerified;
}

test('a Spec of two credentials passes', async () => {
  const spec = Spec(
    {
      id: Attestation.signature({ name: String }),
      degree: Attestation.signature({ holder: String }),
    },
    ({ id, degree }) => ({
      assert: Operation.equals(
        Operation.property(id, 'name'),
        Operation.property(degree, 'holder'),
      ),
    }),
  );
  const request = PresentationRequest.create({ spec, ...termsFor(chain, newAddress()) });
  const credentials = [credentialOf(owner), credentialOf(owner, { holder: 'Ada' })];
  const presentation = await prove(request, holding(chain, owner, credentials));
  expect(await passGate(request, presentation, await keyOf(spec))).toBe(0);
});

test('a credential signed by the published mina-attestations passes', async () => {
  const spec = minaAttestationsSpec;
  const request = PresentationRequest.create({
    spec,
    inputs: { min: 18 },
    ...termsFor(chain, newAddress()),
  });
  const presentation = await prove(request, {
    ...holding(chain, owner),
    credentials: [signWithMinaAttestations()],
  });
  expect(presentation.outputs).toEqual({ name: 'Ada' });
  expect(await passGate(request, presentation, await keyOf(spec))).toBe(0);
});

test('a Spec with a proof attestation passes', async () => {
  const square = ZkProgram({
    name: 'square',
    publicInput: Field,
    methods: {
      run: {
        privateInputs: [Field],
        method: async (value: Field, root: Field) => root.square().assertEquals(value),
      },
    },
  });
  const { verificationKey } = await square.compile({ cache });
  const { proof } = await square.run(Field(49), Field(7));
  const spec = Spec(
    { known: Attestation.proof({ value: Field }, { key: verificationKey.hash }) },
    ({ known }) => ({ data: { value: Operation.property(known, 'value') } }),
  );
  const request = PresentationRequest.create({ spec, ...termsFor(chain, newAddress()) });
  const presentation = await prove(request, {
    ...holding(chain, owner, []),
    inputs: { known: { proof, verificationKey } },
  });
  expect(await passGate(request, presentation, await keyOf(spec))).toBe(1);
});

test('a composition of three passes', async () => {
  const terms = termsFor(chain, newAddress());
  const parts = [];
  for (const min of [18, 21, 25]) {
    const request = PresentationRequest.create({ spec: adultSpec, inputs: { min }, ...terms });
    parts.push({ request, presentation: await prove(request, holding(chain, owner)) });
  }
  const { request, presentation } = await attesta.composeAttestation(parts);
  const { verificationKey } = await attesta.compileComposition();
  expect(await passGate(request, presentation, verificationKey)).toBe(2);

  const copy = await attesta.CompositeRequest.fromJSON(JSON.stringify(request));
  const { outputs } = await attesta.verify(copy, presentation, holding(chain, owner));
  expect(outputs).toEqual(Array(3).fill({ name: 'Ada' }));
});
