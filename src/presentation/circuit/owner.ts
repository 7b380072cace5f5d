import Client from 'mina-signer';
import { Field, Nullifier, Poseidon, PrivateKey, Provable, PublicKey, Signature } from 'o1js';
import { Domain } from '../../core/domains.js';
import { domainTag } from '../../core/hash.js';
import { toPrivateKey, type PrivateKeyLike } from '../../core/keys.js';
import { isNullifierValid, isSignatureValid, toCurveKey } from '../../gadgets/curve.js';
import { Statement } from './statement.js';

/** What mina-signer and the wallets return from `createNullifier`. */
export type NullifierJson = Parameters<typeof Nullifier.fromJSON>[0];

/** All that proving needs from the owner. The key stays wherever it is. */
export interface OwnerSigner {
  getAddress(): Promise<string>;
  /** A base58 signature. */
  signFields(fields: bigint[]): Promise<string>;
  createNullifier(fields: bigint[]): Promise<NullifierJson>;
}

/** The owner's part of a presentation's witness. */
export interface OwnerWitness {
  key: PublicKey;
  blinding: Field;
  /** Without a scope, one made by a throwaway key. */
  nullifier: Nullifier;
  signature: Signature;
}

export function toSigner(owner: OwnerSigner | PrivateKeyLike): OwnerSigner {
  if (typeof owner === 'object' && owner !== null && 'signFields' in owner) return owner;
  const key = toPrivateKey(owner, "the owner's key").toBase58();
  // Field signatures and nullifiers are the same on every network.
  const client = new Client({ network: 'devnet' });
  return {
    getAddress: async () => client.derivePublicKey(key),
    signFields: async (fields) => client.signFields(fields, key).signature,
    createNullifier: async (fields) => client.createNullifier(fields, key),
  };
}

export function throwawaySigner(): OwnerSigner {
  return toSigner(PrivateKey.random());
}

export function nullifierMessage(scope: Field): Field[] {
  return [Field(domainTag(Domain.nullifier)), scope];
}

/** The owner signs the whole statement, so whoever runs the prover can change none of it. */
export function ownerMessage(statement: Statement): Field[] {
  const digest = Poseidon.hashWithPrefix(Domain.presentation, Statement.toFields(statement));
  return [Field(domainTag(Domain.presentation)), digest];
}

export function ownerTag(owner: PublicKey, blinding: Field): Field {
  return Poseidon.hashWithPrefix(Domain.ownerTag, [...owner.toFields(), blinding]);
}

/** Proves that one key signed the statement and made its nullifier, and returns that key. */
export function constrainOwner(statement: Statement, witness: () => OwnerWitness): PublicKey {
  const owner = toCurveKey(Provable.witness(PublicKey, () => witness().key));
  const signature = Provable.witness(Signature, () => witness().signature);
  isSignatureValid(signature, owner, ownerMessage(statement)).assertTrue(
    "the owner's signature is invalid",
  );

  const blinding = Provable.witness(Field, () => witness().blinding);
  ownerTag(owner.key, blinding).assertEquals(
    statement.ownerTag,
    "the owner tag is not the owner's",
  );

  const nullifier = Provable.witness(Nullifier, () => witness().nullifier) as Nullifier;
  const hasScope = statement.scope.equals(0).not();
  isNullifierValid(nullifier, nullifierMessage(statement.scope)).assertTrue(
    'the nullifier is not for this scope',
  );
  hasScope
    .implies(nullifier.publicKey.equals(owner.point))
    .assertTrue("the nullifier is not the owner's");
  Provable.if(hasScope, nullifier.key(), Field(0)).assertEquals(
    statement.nullifier,
    'the statement has another nullifier',
  );
  return owner.key;
}
