// Specs as users of release 1 wrote them. specs.json holds each one's JSON, text, hash and digest.
import { Attestation, ForeignAttestation, Input, Operation, PASSPORT_SCHEMA, readSpec, Spec } from 'attesta';
import { Bool, Bytes, Field, Group, Int64, Provable, PublicKey, Signature, Struct, UInt8, UInt32, UInt64 } from 'o1js';

const O = Operation;
const at = Operation.property;
const text = (source: string) => () => readSpec({ text: source }).spec;
const rules = (...list: string[]) => () => readSpec({ rules: list }).spec;
class Note extends Struct({ label: String, x: Field }) {}
const leaves = {
  number: Number, string: String, boolean: Boolean, date: Date, field: Field, uint8: UInt8, uint32: UInt32,
  uint64: UInt64, int64: Int64, key: PublicKey, signature: Signature, short: Bytes(2), long: Bytes(64),
  point: Group, pair: Provable.Array(UInt32, 2), list: Array, any: 'any',
} as const;

export const sources = {
  adult: {
    builder: () => Spec({ credential: Attestation.signature({ age: Number }) }, ({ credential }) => ({
      assert: O.greaterThanOrEqual(at(credential, 'age'), 18),
    })),
    commands: text('ASSERT credential.age >= 18;'),
    rule: rules('age gte 18'),
    program: text('{"name":"Adult","logic":{"operation":"greaterThanOrEqual","firstInput":"credential.age","secondInput":18}}'),
  },
  signedTypes: {
    builder: () => Spec({ id: Attestation.signature(leaves, { type: 'Everything' }) }, ({ id }) => ({ data: id })),
  },
  unsignedTypes: {
    builder: () => Spec(
      { form: Attestation.none(leaves), asked: Input.public(leaves), note: Input.private(Note), seven: Input.constant(Field, Field(7)) },
      ({ form, asked, note, seven }) => ({ assert: [O.equals(form, asked), O.notEquals(at(note, 'x'), seven)] }),
    ),
  },
  numbers: {
    builder: () => Spec(
      { a: Input.private(Number), f: Input.private(Field), u: Input.public(UInt64), i: Input.public(Int64), born: Input.private(Date) },
      ({ a, f, u, i, born }) => ({
        assert: [
          O.or(O.lessThan(a, u), O.lessThanOrEqual(f, i), O.not(O.greaterThan(u, i))),
          O.equals(a, f), O.between(a, 0.5, 100), O.between(born, '1900-01-01', O.now),
        ],
        data: {
          sum: O.add(a, u), difference: O.sub(f, i), product: O.mul(a, 1.5), quotient: O.div(a, u), age: O.age(born),
          larger: O.ifThenElse(O.greaterThanOrEqual(a, u), a, u), tier: O.ifThenElse(O.lessThan(a, 3), 'low', 'high'),
        },
      }),
    ),
  },
  membership: {
    builder: () => Spec(
      {
        id: Attestation.signature({ country: String, number: Number, roles: Array, codes: Provable.Array(UInt32, 2) }),
        allowed: Input.public(Field), blocked: Input.public(Field),
      },
      ({ id, allowed, blocked }) => ({
        assert: [
          O.oneOf(at(id, 'country'), ['AT', 'DE']), O.notOneOf(at(id, 'number'), [4, 364]),
          O.inSet(at(id, 'number'), allowed), O.notInSet(at(id, 'country'), blocked),
          O.contains(at(id, 'roles'), 'editor'), O.not(O.contains(at(id, 'codes'), 13)), O.exists(id, 'email'),
        ],
      }),
    ),
  },
  cryptography: {
    builder: () => Spec(
      { passport: Attestation.signature({ name: String }), diploma: Attestation.signature({ name: String }), signature: Input.private(Signature) },
      ({ passport, diploma, signature }) => ({
        assert: [O.equals(at(passport, 'name'), at(diploma, 'name')), O.verifySignature(at(passport, 'name'), signature, O.issuer(diploma))],
        data: O.hash(at(passport, 'name'), O.owner),
      }),
    ),
  },
  proofs: {
    builder: () => Spec(
      {
        member: Attestation.proof({ owner: PublicKey, paid: Bool }, { key: { hash: Field(1) } }),
        score: Input.proof({ key: { hash: Field(2) }, publicInput: Field, publicOutput: UInt32 }),
      },
      ({ member, score }) => ({ assert: [at(member, 'paid'), O.verifyProof(score, 5)] }),
    ),
  },
  minaAttestations: {
    builder: () => Spec(
      {
        account: ForeignAttestation.minaAttestations(
          { balance: Int64, name: String, level: Number, active: Boolean, key: PublicKey, tag: Bytes(4), address: { zip: UInt32 } },
          { expiresAt: 'expiresAt', maxEntries: 8, accept: ['bare-signature', 'no-credential-type', 'no-revocation', 'unsigned-types', 'raw-text'] },
        ),
      },
      ({ account }) => ({ assert: O.greaterThanOrEqual(at(account, 'balance'), 0), data: at(account, 'name') }),
    ),
  },
  zcred: {
    builder: () => Spec(
      {
        passport: ForeignAttestation.zcred(
          { subject: { birthDate: Date, countryCode: String } },
          { schema: PASSPORT_SCHEMA, type: 'passport', accept: ['bare-signature', 'no-revocation', 'unsigned-names', 'unsigned-types'] },
        ),
      },
      ({ passport }) => ({
        assert: O.greaterThanOrEqual(O.age(at(passport, 'subject.birthDate')), 18),
        data: { country: at(passport, 'subject.countryCode') },
      }),
    ),
  },
  inferred: {
    commands: text(`
      SET INPUT seniorAge 65;
      INPUT allowed: field;
      ASSERT inSet(credential.passport, input.allowed);
      IF credential.member THEN SET OUTPUT valid true; ELSE SET OUTPUT valid false; ENDIF;
      IF age(credential.birthDate) >= input.seniorAge THEN SET OUTPUT fare "senior"; ELSE SET OUTPUT fare "full"; ENDIF;
      SET OUTPUT degree credential.degree.type;`),
  },
  rules: {
    rule: rules('country oneOf AT, DE, CH', 'roles contains editor', 'email exists', 'status ne banned', 'joined lt 2024-01-31'),
  },
};

/** These admit too much, so a later release may correct or refuse the source. Their JSON keeps its key. */
export const storedOnly = {
  untypedNegatives: {
    commands: text(`
      INPUT blocked: field;
      ASSERT notInSet(credential.nationality, input.blocked);
      ASSERT NOT contains(credential.codes, 364);
      ASSERT credential.a != credential.b;
      ASSERT credential.c < credential.d;`),
  },
  bracketedRule: { rule: rules('country notOneOf (IR, KP)') },
  looseShapes: {
    builder: () => Spec({ id: Attestation.signature({ convictions: [], pair: [String, Number] }) }, ({ id }) => ({
      assert: [O.equals(at(id, 'convictions'), []), O.equals(at(id, 'pair'), ['a', 1])],
    })),
  },
};
