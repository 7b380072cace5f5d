import { Field, Poseidon, provable, Provable, PublicKey, Signature } from 'o1js';
import { z } from 'zod';
import { hashText } from '../../core/hash.js';
import { ATTRIBUTE_MAP_HEIGHT, attributeOf, pathKey } from '../../credential/attribute.js';
import { claimAt, type Claim } from '../../credential/claims.js';
import { Credential, issuerMessage, signedFields } from '../../credential/credential.js';
import { toCredentialType } from '../../credential/envelope.js';
import { joinPath } from '../../credential/path.js';
import { InputError, RefusedError } from '../../errors.js';
import { hashByteFields, ONE_BLOCK_BYTES } from '../../gadgets/bytes.js';
import { isSignatureValid, toCurveKey } from '../../gadgets/curve.js';
import { hasEntry, readEntry, type MapQuery } from '../../gadgets/map-lookup.js';
import { assertBelow } from '../../gadgets/range.js';
import { quoted } from '../../io/text.js';
import { parseWith } from '../../io/versioned.js';
import { rowsToCheck, rowsToHash } from '../rows.js';
import { codecOf } from '../types/leaf-codecs.js';
import { arraysIn, isRecordType, leavesOf, type LeafType } from '../types/value-type.js';
import { cast, witnessValue } from '../types/values.js';
import type { AttestationKind } from './kind.js';

export interface SignatureOptions {
  /** The credential type required. Without it, any type that its issuer is trusted for will do. */
  type?: string;
}

const SIGNED_LAYOUT = {
  type: Field,
  owner: PublicKey,
  id: Field,
  validFrom: Field,
  validUntil: Field,
  attributesRoot: Field,
};

/** An Attesta credential. */
export const signatureKind: AttestationKind<SignatureOptions, Credential> = {
  name: 'signature',
  hasIssuer: true,
  provesAbsence: true,

  parseOptions(options, shape) {
    if (!isRecordType(shape))
      throw new InputError('SPEC_INVALID', 'the shape must be an object of attributes');
    const { type } = parseWith(z.strictObject({ type: z.string().optional() }), options, 'options');
    return type === undefined ? {} : { type: toCredentialType(type) };
  },

  read(evidence, options) {
    const credential = evidence instanceof Credential ? evidence : Credential.recreate(evidence);
    if (options.type !== undefined && credential.type !== options.type) {
      throw new RefusedError(
        'CREDENTIAL_UNFIT',
        `the credential's type is ${quoted(credential.type)}, not ${quoted(options.type)}`,
      );
    }
    const { claims, owner } = credential;
    return { claims, owner, issued: credential, validity: credential, witness: credential };
  },

  circuit({ shape, options, attested }) {
    const credential = (): Credential => attested().witness;
    const signed = Provable.witness(provable(SIGNED_LAYOUT), () => signedFields(credential()));
    const issuer = Provable.witness(PublicKey, () => credential().issuer);
    const signature = Provable.witness(Signature, () => credential().signature);
    isSignatureValid(signature, toCurveKey(issuer), issuerMessage(signed)).assertTrue(
      "the issuer's signature is invalid",
    );
    if (options.type !== undefined) {
      signed.type.assertEquals(hashText(options.type), 'the credential has another type');
    }

    const query = (path: string[]): MapQuery => ({
      height: ATTRIBUTE_MAP_HEIGHT,
      root: signed.attributesRoot,
      key: Field(pathKey(path)),
      opening: () => credential().attributes.open(pathKey(path)),
      message: `the issuer did not sign this ${joinPath(path)}`,
    });
    const data = leavesOf(shape).flatMap(({ path, type }) =>
      type === 'auxiliary'
        ? []
        : readAttribute(type, query(path), () => claimAt(attested().claims, path) as Claim),
    );
    // Otherwise a prover could show the first items of a longer list as the whole of it.
    for (const { path, length } of arraysIn(shape)) {
      readAttribute('list', query(path), () => claimAt(attested().claims, path) as Claim);
      hasEntry(query([...path, `${length}`])).assertFalse(query(path).message);
    }
    return {
      data,
      owner: signed.owner,
      issued: { issuer, type: signed.type, id: signed.id },
      validity: signed,
      hasPath: (path) => hasEntry(query(path)),
    };
  },

  words: ({ type }) => ({
    source:
      type === undefined ? 'a credential of any type' : `a credential of type ${quoted(type)}`,
    caveats: [],
  }),

  rows: (_options, shape) =>
    leavesOf(shape).reduce(
      (rows, { type }) => rows + 260 + rowsToCheck(type) + rowsToHash(type),
      550 + 700 * arraysIn(shape).length,
    ),
};

/** Witnesses a value of `type`, and ties it to the attribute signed at the query's path. */
function readAttribute(type: LeafType, query: MapQuery, claim: () => Claim): Field[] {
  const { message } = query;
  const attribute: Field[] = Provable.witnessFields(3, () => [...attributeOf(claim())]);
  Poseidon.hash(attribute).assertEquals(readEntry(query), message);
  const [tag, payload, spelling] = attribute;
  if (type === 'any') return attribute;
  if (type === 'string') {
    spelling.equals(0).assertFalse(message);
    return [spelling];
  }

  const fields = witnessValue(type, () => cast(type, claim(), []));
  const [ownTag, ownPayload] = codecOf(type).identify(fields);
  let matches = tag.equals(ownTag).and(payload.equals(ownPayload));
  if (typeof type !== 'string' && 'bytes' in type && type.bytes <= ONE_BLOCK_BYTES) {
    // Short bytes can also be read from text that they spell, padded with zeros.
    const length = Provable.witness(Field, () => {
      const text = claim();
      return typeof text === 'string' ? new TextEncoder().encode(text).length : 0;
    });
    assertBelow(length, BigInt(type.bytes + 1), message);
    matches = matches.or(hashByteFields(length, fields).equals(spelling));
  }
  matches.assertTrue(message);
  return fields;
}
