import { expect, test } from '@jest/globals';
import { Field, Poseidon, Provable } from 'o1js';
import {
  defineAttestation,
  explain,
  Operation,
  PresentationRequest,
  Spec,
} from '../../src/index.js';
import { honestWitness, runCircuit } from '../support/circuit.js';
import { audience, owner } from '../support/people.js';

const lock = Poseidon.hash([Field(42)]).toString();

const preimage = defineAttestation<bigint, { lock: string }, bigint>({
  name: 'preimage',
  hasIssuer: false,
  parseOptions: ({ lock }) => ({ lock: String(lock) }),
  read: (secret) => ({ claims: { secret: secret as bigint }, witness: secret as bigint }),
  circuit({ options, attested }) {
    const secret = Provable.witness(Field, () => attested().witness);
    Poseidon.hash([secret]).assertEquals(options.lock, 'not the preimage');
    return { data: [secret] };
  },
  words: () => ({ source: 'the preimage of a hash', caveats: ['It names no owner.'] }),
  rows: () => 20,
});

const spec = Spec({ key: preimage({ secret: Field }, { lock }) }, ({ key }) => ({
  assert: Operation.greaterThan(Operation.property(key, 'secret'), 10),
}));
const request = PresentationRequest.fromJSON(
  JSON.stringify(PresentationRequest.create({ spec, audience })),
);

test("a user's kind travels by name, is explained, and constrains the circuit", async () => {
  expect(explain(request)).toMatch(/key: the preimage of a hash[^]*It names no owner/);
  const run = async (key: bigint) =>
    runCircuit(request.spec, await honestWitness(request, owner, { inputs: { key } }));
  await run(42n);
  await expect(run(43n)).rejects.toThrow('not the preimage');
});

test('a kind cannot replace another', () => {
  expect(() => defineAttestation({ name: 'signature' } as any)).toThrow('already exists');
});
