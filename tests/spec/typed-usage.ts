/** Never run. types.test.ts compiles it: each marked line must fail, and no other. */
import {
  Bool,
  Bytes,
  Field,
  Int64,
  Provable,
  PublicKey,
  Signature,
  Struct,
  UInt8,
  UInt32,
  UInt64,
} from 'o1js';
import type { Numeric } from '../../src/spec/types/infer.js';
import {
  Attestation,
  createProgram,
  Input,
  Operation,
  PresentationRequest,
  prove,
  Spec,
  type Credential,
} from '../../src/index.js';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): {
  is<B>(...proof: Same<A, B> extends true ? [] : [never]): void;
};
declare const credential: Credential;

class Point extends Struct({ x: Field, y: UInt32 }) {}
class Note extends Struct({ text: String, at: Point }) {}
const { property } = Operation;

const spec = Spec(
  {
    id: Attestation.signature({
      age: Number,
      name: String,
      born: Date,
      roles: Array,
      degree: { type: 'string' },
    }),
    chain: Attestation.none({
      f: Field,
      b: Bool,
      u8: UInt8,
      u32: UInt32,
      u64: UInt64,
      i64: Int64,
      key: PublicKey,
      sig: Signature,
      tag: Bytes(4),
      note: Note,
      path: Provable.Array(Point, 2),
      pair: [Field, Bool],
    }),
    min: Input.public(Number),
    pin: Input.private(Field),
    country: Input.constant(String, 'AT'),
  },
  ({ id, chain, min, pin, country }) => {
    const [age, name, born] = [property(id, 'age'), property(id, 'name'), property(id, 'born')];
    // @ts-expect-error no such attribute
    property(id, 'agee');
    // @ts-expect-error no such nested attribute
    property(id, 'degree.name');
    // @ts-expect-error text against a number
    Operation.equals(name, min);
    // @ts-expect-error text against a number literal
    Operation.equals(name, 18);
    // @ts-expect-error a text literal against a number
    Operation.lessThan('18', age);
    // @ts-expect-error text has no order
    Operation.lessThan(name, country);
    // @ts-expect-error a date against a number
    Operation.greaterThan(born, min);
    // @ts-expect-error a number is no condition
    Operation.and(age);
    // @ts-expect-error arithmetic on text
    Operation.add(name, 1);
    // @ts-expect-error a number is no birth date
    Operation.age(age);
    // @ts-expect-error an option of another type
    Operation.oneOf(name, ['a', 1]);
    // @ts-expect-error text is no list
    Operation.contains(name, 'a');
    // @ts-expect-error the branches differ
    Operation.ifThenElse(true, name, age);
    // @ts-expect-error a Field is no signature
    Operation.verifySignature(age, pin, Operation.owner);
    return {
      assert: [
        Operation.greaterThanOrEqual(age, min),
        Operation.lessThan(18, property(chain, 'u64')),
        Operation.equals(pin, property(chain, 'path.1.y')),
        Operation.between(born, '1900-01-01', Operation.now),
        Operation.oneOf(property(id, 'degree.type'), ['BSc', country]),
        Operation.contains(property(id, 'roles'), 'editor'),
        Operation.verifySignature(age, property(chain, 'sig'), Operation.issuer(id)),
        Operation.not(property(chain, 'pair.1')),
      ],
      data: {
        name,
        years: Operation.age(born),
        adult: Operation.greaterThan(age, 17),
        tier: Operation.ifThenElse(true, 'gold', name),
        since: Operation.ifThenElse(true, '2000-01-01', born),
        mixed: Operation.ifThenElse(true, property(chain, 'u8'), pin),
        nested: { at: property(chain, 'note.at'), key: property(chain, 'key') },
        tag: property(chain, 'tag'),
        sizes: {
          u8: property(chain, 'u8'),
          u32: property(chain, 'u32'),
          u64: property(chain, 'u64'),
        },
        signed: property(chain, 'i64'),
        path: property(chain, 'path'),
      },
    };
  },
);

// @ts-expect-error the constant is not of its type
Input.constant(Number, 'x');
// @ts-expect-error no such type
Input.public('integer');
// @ts-expect-error no such type, nested
Input.private({ age: 'integer' });
// @ts-expect-error an assertion is a condition
Spec({ n: Input.public(Number) }, ({ n }) => ({ assert: n }));
// @ts-expect-error no such input
Spec({ n: Input.public(Number) }, ({ m }) => ({ data: m }));

const terms = { audience: 'https://a.example', issuers: ['B62'] };
const request = PresentationRequest.create({ spec, inputs: { min: 18 }, ...terms });
// @ts-expect-error text for a number
PresentationRequest.create({ spec, inputs: { min: '18' }, ...terms });
// @ts-expect-error no inputs
PresentationRequest.create({ spec, ...terms });
// @ts-expect-error a private input in a request
PresentationRequest.create({ spec, inputs: { min: 18, pin: 1 }, ...terms });

export async function usage() {
  const options = { ...terms, owner: 'EK' };
  const small = createProgram(
    Spec(
      {
        id: Attestation.signature({ age: Field }),
        min: Input.public(UInt32),
        at: Input.private(Point),
      },
      ({ id }) => ({ data: property(id, 'age') }),
    ),
  );
  const at = new Point({ x: Field(1), y: UInt32.from(2) });
  typeOf((await small.run({ id: credential, min: 18, at }, options)).outputs).is<bigint>();
  await small.run({ id: credential.toJSON(), min: UInt32.one, at: { x: 1n, y: 2 } }, options);
  // @ts-expect-error an input is missing
  await small.run({ id: credential, at }, options);
  // @ts-expect-error claims are not a credential
  await small.run({ id: { age: 18 }, min: 18, at }, options);
  // @ts-expect-error a member of the wrong type
  await small.run({ id: credential, min: 18, at: { x: 1, y: true } }, options);
  // @ts-expect-error no such input
  await small.run({ id: credential, min: 18, at, max: 1 }, options);
  // @ts-expect-error a private input of the wrong type
  await prove(request, { owner: 'EK', inputs: { pin: true } });

  const { outputs } = await prove(request, { owner: 'EK', inputs: { pin: 1n } });
  typeOf(outputs.name).is<string>();
  typeOf(outputs.years).is<Numeric>();
  typeOf(outputs.adult).is<boolean>();
  typeOf(outputs.tier).is<string>();
  typeOf(outputs.since).is<string>();
  typeOf(outputs.mixed).is<Numeric>();
  typeOf(outputs.nested).is<{ at: { x: bigint; y: number }; key: string }>();
  typeOf(outputs.sizes).is<{ u8: number; u32: number; u64: bigint }>();
  typeOf(outputs.tag).is<Uint8Array>();
  typeOf(outputs.signed).is<bigint>();
  typeOf(outputs.path).is<{ x: bigint; y: number }[]>();
  // @ts-expect-error not revealed
  return outputs.age;
}
