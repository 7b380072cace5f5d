import { expect, test } from '@jest/globals';
import {
  Bool,
  Bytes,
  Field,
  Group,
  Int64,
  Provable,
  PublicKey,
  Scalar,
  Signature,
  Struct,
  UInt8,
  UInt32,
  UInt64,
  type ProvableType,
} from 'o1js';
import {
  Attestation,
  Credential,
  fieldsOf,
  Input,
  Operation,
  PresentationRequest,
  preview,
  Spec,
} from '../../src/index.js';
import { honestWitness, runCircuit } from '../support/circuit.js';
import { addressOf, audience, issuer, owner } from '../support/people.js';

const Bytes32 = Bytes(32);
class Point extends Struct({ y: UInt32, x: Field }) {}
class Route extends Struct({ stops: [Point, Point], driver: PublicKey, paid: Bool }) {}
class Note extends Struct({ text: String, stars: UInt8 }) {}

const point = new Point({ y: UInt32.from(1), x: Field(2) });
const VALUES: [name: string, type: ProvableType, value: unknown][] = [
  ['field', Field, Field(-1)],
  ['bool', Bool, Bool(true)],
  ['uint8', UInt8, UInt8.from(255)],
  ['uint32', UInt32, UInt32.MAXINT()],
  ['uint64', UInt64, UInt64.MAXINT()],
  ['int64', Int64, Int64.from(-5)],
  ['publicKey', PublicKey, owner.toPublicKey()],
  ['signature', Signature, Signature.create(owner, [Field(1)])],
  ['bytes', Bytes32, Bytes32.fromString('Alice')],
  ['group', Group, Group.generator],
  ['scalar', Scalar, Scalar.from(7)],
  [
    'struct',
    Route,
    new Route({ stops: [point, point], driver: issuer.toPublicKey(), paid: Bool(false) }),
  ],
  ['array', Provable.Array(Point, 2), [point, point]],
];

const issue = (claims: object) => Credential.create(claims, issuer, { owner: addressOf(owner) });
const terms = { issuers: [addressOf(issuer)], audience };

async function outputsInCircuit(request: PresentationRequest, claims: object) {
  const options = { credentials: [issue(claims).toJSON()] };
  const received = PresentationRequest.fromJSON(JSON.stringify(request));
  await runCircuit(received.spec, await honestWitness(received, owner, options));
  return preview(received, { ...options, owner: addressOf(owner) });
}

test.each(VALUES)("%s keeps o1js's own fields", (_name, type, value) => {
  const provable = 'provable' in type ? type.provable : type;
  expect(fieldsOf(type, value as never).map(String)).toEqual(provable.toFields(value).map(String));
});

test('every provable type is an attribute, a public input and an output, nested with no Struct', async () => {
  const shape = {
    all: Object.fromEntries(VALUES.map(([name, type]) => [name, type])),
    pair: [Field, [Bool]],
  };
  const claims = {
    all: Object.fromEntries(VALUES.map(([name, , value]) => [name, value])),
    pair: [Field(1), [Bool(true)]],
  };
  const spec = Spec(
    { id: Attestation.signature(shape), wanted: Input.public(shape) },
    ({ id, wanted }) => ({
      assert: (['all', 'pair.0', 'pair.1'] as const).map((path) =>
        Operation.equals(Operation.property(id, path), Operation.property(wanted, path) as never),
      ),
      data: id,
    }),
  );
  const request = PresentationRequest.create({
    spec,
    inputs: { wanted: claims as never },
    ...terms,
  });
  expect(await outputsInCircuit(request, claims)).toMatchObject({
    all: {
      bool: true,
      uint8: 255,
      uint64: 2n ** 64n - 1n,
      int64: -5n,
      publicKey: addressOf(owner),
      array: [
        { y: 1, x: 2n },
        { y: 1, x: 2n },
      ],
    },
    pair: { 0: 1n, 1: [true] },
  });
});

test('an age as a Field and a name as Bytes(32), against a public age and a constant name', async () => {
  const spec = Spec(
    {
      person: Attestation.signature({ age: Field, name: Bytes32 }),
      targetAge: Input.public(Field),
      targetName: Input.constant(Bytes32, Bytes32.fromString('Alice')),
    },
    ({ person, targetAge, targetName }) => ({
      assert: Operation.and(
        Operation.equals(Operation.property(person, 'age'), targetAge),
        Operation.equals(Operation.property(person, 'name'), targetName),
      ),
      data: Operation.property(person, 'age'),
    }),
  );
  const request = PresentationRequest.create({ spec, inputs: { targetAge: Field(18) }, ...terms });
  expect(
    await outputsInCircuit(request, { age: Field(18), name: Bytes32.fromString('Alice') }),
  ).toBe(18n);
  expect(await outputsInCircuit(request, { age: 18, name: 'Alice' })).toBe(18n);
  await expect(outputsInCircuit(request, { age: 18, name: 'Bob' })).rejects.toThrow(
    'does not hold: person.name equals targetName',
  );
});

test('an auxiliary member can be carried, but not asserted on or made public', () => {
  const inputs = { note: Input.private(Note) };
  expect(Spec(inputs, ({ note }) => ({ data: Operation.property(note, 'stars') })).data.type).toBe(
    'uint8',
  );
  const refused = [
    () =>
      Spec(inputs, ({ note }) => ({
        assert: Operation.equals(Operation.property(note, 'text'), 'x'),
      })),
    () => Spec(inputs, ({ note }) => ({ assert: Operation.equals(note, note) })),
    () => Spec(inputs, ({ note }) => ({ data: Operation.hash(note) })),
    () => Spec(inputs, ({ note }) => ({ data: note })),
    () => Spec(inputs, ({ note }) => ({ data: { text: Operation.property(note, 'text') } })),
    () => Spec({ note: Input.public(Note) }, () => ({})),
  ];
  for (const build of refused) expect(build).toThrow('is auxiliary, outside the circuit');
});
