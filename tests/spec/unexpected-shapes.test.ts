// G11: a value of an unexpected shape makes neither a test nor its negation hold.
import { afterEach, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { Field, Provable, Scalar, Signature } from 'o1js';
import { attributeOf } from '../../src/credential/attribute.js';
import { toClaim } from '../../src/credential/claims.js';
import { readSpec } from '../../src/frontends/index.js';
import { Credential, MerkleSet } from '../../src/index.js';
import { kindOf } from '../../src/spec/attestations/kind.js';
import type { AttestationInput } from '../../src/spec/data.js';
import { constrain, evaluate } from '../../src/spec/interpret.js';
import { OPERATIONS } from '../../src/spec/operations/index.js';
import { cast } from '../../src/spec/types/values.js';
import { addressOf, issuer, owner } from '../support/people.js';
import { nodesIn, Trial } from './harness.js';

afterEach(() => void jest.restoreAllMocks());

const seed = Number(process.env.SEED ?? 1);
const sets = [MerkleSet.from(['IR', 'KP']), MerkleSet.from([364])];
const [texts, numbers] = sets.map(({ root }) => root);
const signature = Signature.create(issuer, [Field(1)]);
const address = addressOf(issuer);

const oddities = [null, true, 364, '364', 'IR', Uint8Array.of(73, 82), { $fields: ['364'] }];
const sortOf = (value: unknown): string =>
  Array.isArray(value) ? `[${[...new Set(value.map(sortOf))].join()}]` : typeof value;

/** The expected value wrapped, retyped, or among others. */
const unexpected = (good: unknown) => {
  const part = fc.constantFrom(...oddities, good, ...(Array.isArray(good) ? good : []));
  const list = fc.array(part, { minLength: 1, maxLength: 3 });
  return fc
    .oneof(
      part,
      list,
      list.map((items) => [items]),
      part.map((code) => ({ code })),
    )
    .filter((value) => value !== good && (sortOf(value) !== sortOf(good) || good === signature));
};

const credentials = new Map<unknown, Credential>();
function credentialWith(x: unknown): Credential {
  if (!credentials.has(x))
    credentials.set(x, Credential.create({ x, y: 'IR' }, issuer, { owner: addressOf(owner) }));
  return credentials.get(x)!;
}

/** A condition on a signed `x`, run with the checks that only an honest prover makes left out. */
function signed(condition: string, x: unknown, claimed = x) {
  const { spec } = readSpec({ text: `ASSERT ${condition.replace(/\bx\b/g, 'credential.x')};` });
  const input = spec.inputs.credential as AttestationInput;
  const attested = kindOf(input).read(credentialWith(x), input.options, input.type);
  const world = (value: unknown) => ({
    inputs: { credential: cast(input.type, toClaim({ x: value, y: 'IR' }), []) },
    attested: { credential: attested },
    owner: owner.toPublicKey(),
    time: Date.parse('2025-01-01'),
    sets,
  });
  const plain = () => evaluate(spec.assert, world(x));
  const circuit = () =>
    Provable.runAndCheck(() => {
      const lying = { ...attested, claims: toClaim({ x: claimed, y: 'IR' }) };
      const fields = kindOf(input).circuit({ ...input, shape: input.type, attested: () => lying });
      const [result] = constrain(spec.assert, {
        inputs: { credential: fields.data },
        attested: { credential: fields },
        owner: owner.toPublicKey(),
        time: Field(world(claimed).time),
        plain: () => world(claimed),
      });
      result.assertEquals(1, 'the statement is false');
    });
  return { spec, plain, circuit };
}

// Each condition, with a value of the shape that it expects.
const CASES: [string, unknown][] = [
  ...['==', '!=', '<', '<=', '>', '>='].map((op): [string, unknown] => [`x ${op} 364`, 5]),
  ['between(x + 1 - 1, x * 2, x / 2)', 5],
  ['ifThenElse(x, x AND true, x OR false)', true],
  ['oneOf(x, "IR", "KP")', 'AT'],
  ['notOneOf(x, "IR", "KP")', 'AT'],
  ['x == credential.y', 'AT'],
  ['notOneOf(x AS any, "IR", "KP")', 'AT'],
  [`inSet(x, ${texts})`, 'AT'],
  [`notInSet(x, ${texts})`, 'AT'],
  [`notInSet(x, ${numbers})`, 5],
  ['contains(x, 364)', [5]],
  ['contains(x, "IR")', ['AT']],
  ['age(x) > 18 OR x < now', '2000-01-01'],
  ['x == owner OR x == issuer(credential)', address],
  ['hash({a: x AS string}) == 1', 'AT'],
  [`verifySignature(1, x, ${address}) AND hash(x) != 1`, signature],
];
const forms = (condition: string) => [condition, `NOT (${condition})`];
const REFUSED = /did not sign|another kind|holds no text|statement is false|must be/;

test.each(CASES)(
  'an unexpected shape makes neither %s nor its negation hold',
  async (text, good) => {
    const holding = forms(text).filter((form) => signed(form, good).plain());
    expect(holding).toHaveLength(1);
    await signed(holding[0], good).circuit();
    const sample = fc.sample(unexpected(good), { seed: seed + text.length, numRuns: 8 });
    for (const [index, bad] of sample.entries()) {
      for (const form of forms(text)) {
        // A positive match that really finds its value among others is no fault.
        if (form.startsWith('contains') && [bad].flat().some((it) => it === 364 || it === 'IR'))
          continue;
        const { plain, circuit } = signed(form, bad);
        expect(() => expect(plain() || 'the statement is false').toBe(true)).toThrow(REFUSED);
        // Circuits are slow, so each form meets one value, shown as it is or as a value that fits.
        if (index === 0) await expect(circuit()).rejects.toThrow(REFUSED);
        if (index === 1 && form === holding[0])
          await expect(signed(form, bad, good).circuit()).rejects.toThrow('did not sign');
      }
    }
  },
);

test('those cases use every operation that reads a signed value', () => {
  const used = CASES.flatMap(([text, good]) =>
    forms(text).flatMap((form) => nodesIn(signed(form, good).spec.assert).map(({ op }) => op)),
  );
  // exists reads no value, and a proof's public values are fields of one fixed size.
  expect(Object.keys(OPERATIONS).filter((op) => !used.includes(op))).toEqual([
    'exists',
    'verifyProof',
  ]);
});

test.each([
  [`notInSet(x, ${texts})`, ['IR']],
  [`notInSet(x, ${texts})`, { code: 'IR' }],
  [`notInSet(x, ${texts})`, null],
  [`inSet(x, ${texts}) == false`, true],
  [`ifThenElse(inSet(x, ${texts}), false, true)`, Uint8Array.of(73, 82)],
  [`false OR NOT inSet(x, ${texts})`, ['IR']],
  ['NOT contains(x, 364)', ['364']],
  ['NOT contains(x, 364)', [1, [364]]],
])('%s refuses %j', async (condition, x) => {
  expect(signed(condition, x).plain).toThrow('another kind');
  await expect(signed(condition, x).circuit()).rejects.toThrow('another kind');
});

const lacks = (items: unknown[], most: number) =>
  Trial.of(`PRIVATE x: list; OUTPUT strictContains(x, 364, ${most});`, { values: { x: items } });

test.each([3, 4])('a list opens at every length up to %i, and no longer', async (most) => {
  const upTo = (length: number) => Array.from({ length }, (_, at) => at);
  for (let length = 0; length <= most; length++)
    expect(await lacks(upTo(length), most).run()).toEqual([0n]);
  expect(() => lacks(upTo(most + 1), most).value()).toThrow('strictContains(list, item, most)');
  await expect(lacks(upTo(most + 1), most).run()).rejects.toThrow(`more than ${most} items`);
});

test.each([
  ['cut short', ([, ...rest]: bigint[]) => [1n, ...rest]],
  ['retyped', (all: bigint[]) => [...all.slice(0, 5), ...attributeOf(2), ...all.slice(8)]],
])("a prover cannot show a list's items %s", async (_how, lie) => {
  const { witnessFields } = Provable;
  jest
    .spyOn(Provable, 'witnessFields')
    .mockImplementation((size, compute) =>
      witnessFields(size, size === 11 ? () => lie(compute() as bigint[]) as never : compute),
    );
  await expect(lacks([1, '364'], 3).run()).rejects.toThrow('the list does not open this way');
});

test('a signature with the group order added is refused, by the prover and the circuit', async () => {
  const [r, lowBit, high] = Signature.toFields(signature).map((field) => field.toBigInt());
  const shifted = lowBit + 2n * high + Scalar.ORDER;
  const twin = { $fields: [r, shifted % 2n, shifted / 2n].map(String) };
  const used = MerkleSet.from([signature]);
  const text = `PRIVATE s: signature;
    OUTPUT verifySignature(1 AS field, s, ${address}) AND notInSet(s, ${used.root});`;
  const forged = (program: string) => {
    const trial = Trial.of(program, { values: { s: signature }, sets: [used] });
    trial.world.inputs.s = twin;
    return trial.run();
  };
  expect(() => Trial.of(text, { values: { s: twin } })).toThrow('must be a Signature');
  expect(await forged(`UNCORRECTED; ${text}`)).toEqual([1n]);
  await expect(forged(text)).rejects.toThrow('not in its canonical form');
});
