import { Field, Signature, type PublicKey } from 'o1js';
import { z } from 'zod';
import { Domain } from '../core/domains.js';
import { domainTag, hashFieldsIn, hashText } from '../core/hash.js';
import type { IndexedMap } from '../core/indexed-map.js';
import {
  publicKeyOf,
  toPrivateKey,
  toPublicKey,
  toSignature,
  type PrivateKeyLike,
} from '../core/keys.js';
import { EARLIEST_TIME, formatTime, LATEST_TIME, toTime, type TimeLike } from '../core/time.js';
import { RefusedError } from '../errors.js';
import type {
  CredentialProof,
  CredentialProveOptions,
  CredentialStatement,
} from '../frontends/prove-credential.js';
import type { Json } from '../io/json.js';
import { fieldText, parseVersioned } from '../io/versioned.js';
import { attributeMap } from './attribute.js';
import { claimToJson, toClaims, type Claims } from './claims.js';
import { keepWrittenDay } from './days.js';
import {
  envelopeFor,
  toCredentialType,
  type CredentialOptions,
  type Envelope,
} from './envelope.js';

export interface CredentialJson {
  format: 'attesta-credential';
  version: 1;
  type: string;
  id: string;
  issuer: string;
  owner: string;
  validFrom: string | null;
  validUntil: string | null;
  claims: Json;
  signature: string;
}

/** What the issuer signs, as field elements. */
export interface SignedFields {
  type: Field;
  owner: PublicKey;
  id: Field;
  validFrom: Field;
  validUntil: Field;
  attributesRoot: Field;
}

interface Parts extends Envelope {
  id: bigint;
  issuer: PublicKey;
  claims: Claims;
}

const schema = z.strictObject({
  type: z.string(),
  id: fieldText,
  issuer: z.string(),
  owner: z.string(),
  validFrom: z.string().nullable(),
  validUntil: z.string().nullable(),
  claims: z.unknown(),
  signature: z.string(),
});

/** Claims that an issuer signed for an owner. Every instance carries a valid signature. */
export class Credential {
  readonly type: string;
  /** Random. The issuer revokes by it, and it salts the signed hash. */
  readonly id: bigint;
  readonly issuer: PublicKey;
  readonly owner: PublicKey;
  /** Inclusive, in milliseconds since 1970. Without a bound, the start of year 0. */
  readonly validFrom: number;
  /** Inclusive, in milliseconds since 1970. Without a bound, the end of year 9999. */
  readonly validUntil: number;
  readonly claims: Claims;
  readonly signature: Signature;
  /** @internal */
  readonly attributes: IndexedMap;

  private constructor(parts: Parts, signatureOn: (message: Field[]) => Signature) {
    this.type = parts.type;
    this.id = parts.id;
    this.issuer = parts.issuer;
    this.owner = parts.owner;
    this.validFrom = parts.validFrom;
    this.validUntil = parts.validUntil;
    this.claims = parts.claims;
    this.attributes = attributeMap(parts.claims);
    this.signature = signatureOn(issuerMessage(signedFields(this)));
  }

  /** Signs nested JSON, which may also hold bigints, dates, bytes and o1js values. */
  static create(
    claims: object,
    issuerKey: PrivateKeyLike,
    options: CredentialOptions = {},
  ): Credential {
    const key = toPrivateKey(issuerKey, 'the issuer key');
    const checked = toClaims(claims, keepWrittenDay);
    const envelope = envelopeFor(checked, options);
    const id = Field.random().toBigInt();
    const parts = { ...envelope, id, issuer: publicKeyOf(key), claims: checked };
    return new Credential(parts, (message) => Signature.create(key, message));
  }

  /** Reads the JSON form, as text or data, and checks its signature. Dates are not checked here. */
  static recreate(json: unknown): Credential {
    const body = parseVersioned('credential', 1, schema, json);
    const parts: Parts = {
      type: toCredentialType(body.type),
      id: BigInt(body.id),
      issuer: toPublicKey(body.issuer, 'issuer'),
      owner: toPublicKey(body.owner, 'owner'),
      validFrom: toTime(body.validFrom ?? EARLIEST_TIME, 'validFrom'),
      validUntil: toTime(body.validUntil ?? LATEST_TIME, 'validUntil'),
      claims: toClaims(body.claims),
    };
    const signature = toSignature(body.signature, 'signature');
    return new Credential(parts, (message) => {
      if (signature.verify(parts.issuer, message).toBoolean()) return signature;
      throw new RefusedError(
        'SIGNATURE_INVALID',
        "the issuer's signature does not match: the credential was changed after it was signed",
      );
    });
  }

  /** Throws a `RefusedError` if the credential has expired or is not yet valid. */
  assertValidAt(at: TimeLike = Date.now()): void {
    assertWithin(this, toTime(at, 'the time'));
  }

  /** Proves a program or a rule about this credential, and verifies the proof. Throws if it is false. */
  async prove(
    statement: CredentialStatement,
    options: CredentialProveOptions,
  ): Promise<CredentialProof> {
    // Loaded on use, because the Spec compiler itself imports this file.
    return (await import('../frontends/prove-credential.js')).proveCredential(
      this,
      statement,
      options,
    );
  }

  toJSON(): CredentialJson {
    return {
      format: 'attesta-credential',
      version: 1,
      type: this.type,
      id: this.id.toString(),
      issuer: this.issuer.toBase58(),
      owner: this.owner.toBase58(),
      validFrom: this.validFrom === EARLIEST_TIME ? null : formatTime(this.validFrom),
      validUntil: this.validUntil === LATEST_TIME ? null : formatTime(this.validUntil),
      claims: claimToJson(this.claims),
      signature: this.signature.toBase58(),
    };
  }
}

export function assertWithin(
  window: { validFrom: number; validUntil: number },
  time: number,
): void {
  if (time < window.validFrom) {
    const from = formatTime(window.validFrom);
    const seconds = Math.ceil((window.validFrom - time) / 1000);
    const wait = seconds <= 3600 ? `; try again in ${seconds} s` : '';
    throw new RefusedError(
      'NOT_YET_VALID',
      `the credential is not yet valid: it starts at ${from}${wait}`,
    );
  }
  if (time > window.validUntil) {
    throw new RefusedError('EXPIRED', `the credential expired at ${formatTime(window.validUntil)}`);
  }
}

export function signedFields(credential: Credential): SignedFields {
  return {
    type: Field(hashText(credential.type)),
    owner: credential.owner,
    id: Field(credential.id),
    validFrom: Field(credential.validFrom),
    validUntil: Field(credential.validUntil),
    attributesRoot: Field(credential.attributes.root),
  };
}

/** The message under the issuer's signature, inside or outside a circuit. */
export function issuerMessage(signed: SignedFields): Field[] {
  const { type, owner, id, validFrom, validUntil, attributesRoot } = signed;
  const digest = hashFieldsIn(Domain.credential, [
    type,
    ...owner.toFields(),
    id,
    validFrom,
    validUntil,
    attributesRoot,
  ]);
  return [Field(domainTag(Domain.credential)), digest];
}
