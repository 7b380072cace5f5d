// Each test hands the circuit a witness that `prove` would never build, and matches the constraint that stops it.
import { describe, expect, test } from '@jest/globals';
import { Field, Nullifier } from 'o1js';
import { hashText } from '../../../src/core/hash.js';
import { attributeMap, pathKey } from '../../../src/credential/attribute.js';
import {
  Attestation,
  type Credential,
  Input,
  Operation,
  PresentationRequest,
  Spec,
} from '../../../src/index.js';
import { hashAudience } from '../../../src/presentation/request/audience.js';
import type { Authorized } from '../../../src/presentation/authorize.js';
import { nullifierMessage, ownerTag } from '../../../src/presentation/circuit/owner.js';
import {
  issuerKey,
  revocationKey,
  toGrant,
  viewOfIssuers,
} from '../../../src/presentation/request/registry-view.js';
import { hashOutputs, Statement } from '../../../src/presentation/circuit/statement.js';
import { honestWitness, runCircuit, signAgain } from '../../support/circuit.js';
import { audience, issuer, otherIssuer, otherOwner, owner } from '../../support/people.js';
import { at, attempt, claims, honest, HOUR, issue, spec, swapIn, terms } from '../scenario.js';

const { property, equals } = Operation;

test('an honest witness satisfies the circuit', async () => {
  await expect(attempt(() => {})).resolves.toBeUndefined();
});

describe('G1: the signature covers everything', () => {
  const minor = issue(
    { ...claims, age: 17 },
    { validUntil: '2030-01-01', validFrom: '2020-01-01' },
  );

  test.each([
    ['an attribute', { claims, attributes: attributeMap(claims) }],
    ['the type', { type: 'Diploma' }],
    ['the owner', { owner: otherOwner.toPublicKey() }],
    ['the id', { id: 1n }],
    ['the start', { validFrom: 0 }],
    ['the end', { validUntil: at + 2 * HOUR }],
    ['the issuer', { issuer: otherIssuer.toPublicKey() }],
  ])('changing %s', async (_, forged) => {
    await expect(attempt((attack) => swapIn(attack, minor, forged))).rejects.toThrow(
      "the issuer's signature is invalid",
    );
  });

  test('a value that was not signed', async () => {
    await expect(attempt((attack) => swapIn(attack, minor, { claims }))).rejects.toThrow(
      'the issuer did not sign this age',
    );
  });

  test('one attribute for another', async () => {
    const attributes = {
      root: minor.attributes.root,
      open: () => minor.attributes.open(pathKey(['shoeSize'])),
    };
    const forged = { claims: { ...claims, age: 44 }, attributes };
    await expect(attempt((attack) => swapIn(attack, minor, forged))).rejects.toThrow(
      'the issuer did not sign this age',
    );
  });

  test('a date for a number with the same payload', async () => {
    const dated = issue({ ...claims, age: '1970-01-01T00:00:00.021Z' });
    // The attribute is read first and the number second, so each read can be given its own lie.
    const answers = [dated.claims.age, { $number: '0.000000000000000021' }];
    const lying = {
      name: 'A',
      get age() {
        return answers.length > 1 ? answers.shift() : answers[0];
      },
    };
    await expect(attempt((attack) => swapIn(attack, dated, { claims: lying }))).rejects.toThrow(
      'the issuer did not sign this age',
    );
  });

  test('a number for text', async () => {
    await expect(
      attempt((attack) => swapIn(attack, issue({ ...claims, name: 0 }))),
    ).rejects.toThrow('the issuer did not sign this name');
  });

  test('a credential of another type than the Spec names', async () => {
    const typed = Spec({ id: Attestation.signature({}, { type: 'Passport' }) }, () => ({}));
    const anyType = PresentationRequest.create({
      spec: typed,
      issuers: [issuer.toPublicKey()],
      audience,
    });
    const attack = await honestWitness(anyType, owner, { credentials: [issue()], at });
    swapIn(attack, issue(claims, { type: 'Diploma' }));
    await expect(runCircuit(typed, attack)).rejects.toThrow('the credential has another type');
  });
});

describe('G2: only the owner presents', () => {
  const theirs = issue(claims, { owner: otherOwner.toPublicKey() });

  test("someone else's credential", async () => {
    await expect(attempt((attack) => swapIn(attack, theirs))).rejects.toThrow(
      'the credential belongs to another owner',
    );
  });

  test("the owner's key without the owner's signature", async () => {
    const attack = await honest();
    signAgain(attack, otherOwner);
    await expect(runCircuit(spec, attack)).rejects.toThrow("the owner's signature is invalid");
  });

  test('two people pooling credentials', async () => {
    const shape = Attestation.signature({ name: String });
    const pair = Spec({ a: shape, b: shape }, ({ a, b }) => ({
      assert: equals(property(a, 'name'), property(b, 'name')),
    }));
    const both = PresentationRequest.create({ spec: pair, ...terms });
    const attack = await honestWitness(both, owner, { credentials: [issue(), issue()], at });
    await runCircuit(pair, attack);
    swapIn(attack, theirs, {}, 'b');
    await expect(runCircuit(pair, attack)).rejects.toThrow(
      'the credential belongs to another owner',
    );
  });

  test('an owner tag that opens to someone else, for composing with them', async () => {
    await expect(
      attempt(
        ({ statement, witness }) =>
          (statement.ownerTag = ownerTag(otherOwner.toPublicKey(), witness.owner.blinding)),
      ),
    ).rejects.toThrow("the owner tag is not the owner's");
  });
});

describe('G3: a presentation is bound to its request', () => {
  test.each(Object.keys(Statement.empty()) as (keyof Statement)[])(
    'whoever holds the witness cannot change %s',
    async (key) => {
      const attack = await honest();
      attack.statement[key] = attack.statement[key].add(1);
      await expect(runCircuit(spec, attack)).rejects.toThrow("the owner's signature is invalid");
    },
  );

  test('an easier public input', async () => {
    await expect(attempt(({ witness }) => (witness.world.inputs.min = 0))).rejects.toThrow(
      'the public inputs are not those of the statement',
    );
  });

  test('another output', async () => {
    await expect(
      attempt(({ statement }) => (statement.outputsHash = hashOutputs([Field(hashText('B'))]))),
    ).rejects.toThrow('the outputs are not those of the statement');
  });

  test('a false statement', async () => {
    await expect(
      attempt((attack) => swapIn(attack, issue({ ...claims, age: 17 }))),
    ).rejects.toThrow('the statement is false');
  });

  test('an output named valid that is false', async () => {
    const gate = Spec({ x: Input.private(Boolean) }, ({ x }) => ({ data: { valid: x } }));
    const attack = await honestWitness(
      PresentationRequest.create({ spec: gate, audience }),
      owner,
      { inputs: { x: true }, at },
    );
    attack.witness.world.inputs.x = false;
    attack.statement.outputsHash = hashOutputs([Field(0)]);
    signAgain(attack, owner);
    await expect(runCircuit(gate, attack)).rejects.toThrow('the statement is false');
  });
});

describe('G4: trust is never optional', () => {
  const selfIssued = issue(claims, {}, otherIssuer);

  test("an unlisted issuer, with a listed one's path and grant", async () => {
    await expect(
      attempt((attack) => {
        swapIn(attack, selfIssued);
        const { view } = attack.witness;
        const issuers = {
          open: () => view.issuers.open(issuerKey(issuer.toPublicKey()).toBigInt()),
        };
        attack.witness.view = {
          ...view,
          issuers,
          grants: { get: () => toGrant(['Passport']) },
        } as any;
      }),
    ).rejects.toThrow(/the issuer is not trusted(?! for)/);
  });

  test("an unlisted issuer, with a tree of the prover's own", async () => {
    await expect(
      attempt((attack) => {
        swapIn(attack, selfIssued);
        attack.witness.view = viewOfIssuers([{ key: otherIssuer.toPublicKey(), types: ['*'] }]);
      }),
    ).rejects.toThrow(/the issuer is not trusted(?! for)/);
  });

  test('a type that the issuer was not granted', async () => {
    await expect(
      attempt((attack) => swapIn(attack, issue(claims, { type: 'Diploma' }))),
    ).rejects.toThrow('not trusted for this type');
  });

  test('a wider grant than the one registered', async () => {
    await expect(
      attempt((attack) => {
        swapIn(attack, issue(claims, { type: 'Diploma' }));
        attack.witness.view = {
          ...attack.witness.view,
          grants: { get: () => toGrant(['*']) },
        } as any;
      }),
    ).rejects.toThrow(/the issuer is not trusted(?! for)/);
  });
});

describe('G5: dates, revocation and removal', () => {
  const withDates = (options: object) =>
    attempt((attack) => swapIn(attack, issue(claims, options)));

  test('both ends of the window, to the millisecond', async () => {
    await withDates({ validFrom: at, validUntil: at + HOUR });
    await expect(withDates({ validFrom: at + 1 })).rejects.toThrow(
      'the credential is not yet valid',
    );
    await expect(withDates({ validUntil: at + HOUR - 1 })).rejects.toThrow(
      'the credential has expired',
    );
  });

  test('a window that ends before it starts', async () => {
    await expect(
      attempt(({ statement }) => (statement.validUntil = Field(at - 1))),
    ).rejects.toThrow("the presentation's window is invalid");
  });

  function revoke({ statement, witness }: Authorized, by = issuer) {
    const { id } = witness.world.attested.id.witness as Credential;
    const key = revocationKey(by.toPublicKey(), Field(id)).toBigInt();
    witness.view.revocations.setAll([key - 1n, key, key + 1n].map((entry) => [entry, 1n]));
    statement.revocationsRoot = Field(witness.view.revocations.root);
    return key;
  }

  test('a revoked credential', async () => {
    await expect(attempt(revoke)).rejects.toThrow('the credential is revoked');
  });

  test.each([-1n, 1n])('a revoked credential, opened at the leaf %i away', async (offset) => {
    await expect(
      attempt((attack) => {
        const key = revoke(attack);
        const opening = attack.witness.view.revocations.open(key + offset);
        attack.witness.view.revocations.open = () => opening;
      }),
    ).rejects.toThrow('the revocations do not open this way');
  });

  test("another issuer's revocation of the same id changes nothing", async () => {
    await expect(attempt((attack) => revoke(attack, otherIssuer))).resolves.toBeUndefined();
  });

  test('a removed issuer', async () => {
    await expect(
      attempt(({ statement, witness: { view } }) => {
        view.issuers.setAll([[issuerKey(issuer.toPublicKey()).toBigInt(), 0n]]);
        statement.issuersRoot = Field(view.issuers.root);
      }),
    ).rejects.toThrow(/the issuer is not trusted(?! for)/);
  });
});

describe('G7: one nullifier for an owner and a scope', () => {
  function useNullifier({ statement, witness }: Authorized, scope: Field, key = owner) {
    witness.owner.nullifier = Nullifier.fromJSON(
      Nullifier.createTestNullifier(nullifierMessage(scope), key),
    );
    statement.nullifier = witness.owner.nullifier.key();
  }

  test("it is o1js's Nullifier, and survives a reissue", async () => {
    const [first, second] = [await honest(), await honest()];
    useNullifier(second, second.statement.scope);
    expect(second.statement.nullifier.toString()).toBe(first.statement.nullifier.toString());
    expect(() =>
      first.witness.owner.nullifier.verify(nullifierMessage(first.statement.scope)),
    ).not.toThrow();
  });

  test("a fresh key's nullifier", async () => {
    await expect(
      attempt((attack) => useNullifier(attack, attack.statement.scope, otherOwner)),
    ).rejects.toThrow("the nullifier is not the owner's");
  });

  test("another scope's nullifier", async () => {
    await expect(
      attempt((attack) => useNullifier(attack, hashAudience(audience, 'other').scope)),
    ).rejects.toThrow('the nullifier is not for this scope');
  });

  test.each([0, 5])('a made-up nullifier, %i', async (value) => {
    await expect(attempt(({ statement }) => (statement.nullifier = Field(value)))).rejects.toThrow(
      'the statement has another nullifier',
    );
  });
});
