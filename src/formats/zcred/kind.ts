import { Field, Poseidon, Provable, PublicKey, type Signature } from 'o1js';
import { z } from 'zod';
import { hash } from '../../core/hash.js';
import { toPublicKey } from '../../core/keys.js';
import { EARLIEST_TIME, LATEST_TIME, toTime } from '../../core/time.js';
import { toCredentialType } from '../../credential/envelope.js';
import { joinPath } from '../../credential/path.js';
import { InputError } from '../../errors.js';
import { parseJson } from '../../io/json.js';
import { quoted } from '../../io/text.js';
import { parseWith } from '../../io/versioned.js';
import type { AttestationKind } from '../../spec/attestations/kind.js';
import { leavesOf, type ValueType } from '../../spec/types/value-type.js';
import { nounOf } from '../../spec/types/values.js';
import {
  isZcred,
  parseZcred,
  SIGNATURE_PROOF,
  type AttributeSchema,
  type ZcredCredential,
} from './credential.js';
import { applyLinks } from './links.js';
import { verifySignatureProof } from './proofs.js';
import { attributeFields, valueAt } from './schema.js';
import {
  acceptSchema,
  claimsFor,
  COMMON_CAVEATS,
  constrainIssued,
  ForeignType,
  requireAccepted,
  requireRecord,
  SIGNATURE_ROWS,
  unfit,
  unreadable,
  type Caveats,
  type Weakness,
} from '../foreign.js';
import { layoutOf, parseSchema, TYPES, type Layout, type Slot } from './layout.js';
import { constrainSlot, readSlot, rowsToRead } from './leaves.js';

export interface ZcredOptions {
  /** The weaker guarantees that the verifier accepts. A Spec that leaves one out is refused. */
  accept: readonly Weakness[];
  /** The `schema.attributes` that the issuer signs with. Get it from the issuer, not an owner. */
  schema: AttributeSchema;
  /** The `type` attribute required. */
  type?: string;
}

interface ZcredWitness {
  /** All that the issuer hashed, in order. */
  elements: bigint[];
  issuer: PublicKey;
  signature: Signature;
}

const OWNER = 'subject.id.key';
const OWNER_TYPE = 'subject.id.type';
const MAX_PROOFS = 16;
const ROWS_PER_ELEMENT = 7;

const optionsSchema = z.strictObject({
  accept: acceptSchema,
  schema: z.unknown(),
  type: z.string().optional(),
});

/** A zcred credential with a `mina:poseidon-pasta` proof and a Mina subject. */
export const zcredKind: AttestationKind<ZcredOptions, ZcredWitness> = {
  name: 'zcred',
  hasIssuer: true,

  parseOptions(given, shape) {
    requireRecord(shape);
    const { accept, schema, type } = parseWith(optionsSchema, given, 'options');
    const options = {
      accept,
      schema: parseSchema(schema),
      ...(type !== undefined && { type: toCredentialType(type) }),
    };
    const layout = layoutOf(options.schema);
    if (layout.get(OWNER)?.meaning.is !== 'address') {
      throw new InputError('SPEC_INVALID', `the schema must sign ${OWNER} as a Mina address`);
    }
    pinsOf(options, layout);
    for (const { path, type: declared } of leavesOf(shape)) {
      const types = TYPES[slotAt(layout, path).meaning.is];
      if (types.some((name) => name === declared)) continue;
      unreadable(path, `is ${nounOf(types[0])} in the schema, not ${nounOf(declared)}`);
    }
    return { ...options, accept: requireAccepted(caveatsOf(options, shape), accept) };
  },

  read(evidence, options, shape) {
    const json = typeof evidence === 'string' ? parseJson(evidence) : evidence;
    if (!isZcred(json)) throw new InputError('FORMAT_UNKNOWN', 'not a zcred credential');
    const credential = parseZcred(json);
    const { attributes } = credential;
    const layout = layoutOf(options.schema);
    const witness = signedUnder(options, credential);
    const time = (name: 'validFrom' | 'validUntil'): number | undefined =>
      dateSlot(layout, name) && toTime(valueAt(attributes, [name]) as string, name);
    return {
      claims: claimsFor(shape, (path, type) => readSlot(type, slotAt(layout, path), attributes)),
      owner: toPublicKey(attributes.subject.id.key, OWNER),
      issued: { issuer: witness.issuer, type: ForeignType.zcred, id: hash(witness.elements) },
      validity: {
        validFrom: time('validFrom') ?? EARLIEST_TIME,
        validUntil: time('validUntil') ?? LATEST_TIME,
      },
      witness,
    };
  },

  circuit({ shape, options, attested }) {
    const layout = layoutOf(options.schema);
    const elements: Field[] = Provable.witnessFields(
      sizeOf(layout),
      () => attested().witness.elements,
    );
    const issued = constrainIssued(
      ForeignType.zcred,
      Poseidon.hash(elements),
      () => attested().witness,
    );
    const unread = [...elements];
    const signed = new Map([...layout.values()].map((slot) => [slot, unread.splice(0, slot.size)]));
    const fieldsOf = (slot: Slot): Field[] => signed.get(slot) as Field[];

    for (const { slot, element } of pinsOf(options, layout)) {
      fieldsOf(slot)[0].assertEquals(element, `the credential has another ${joinPath(slot.path)}`);
    }
    const time = (name: string, otherwise: number): Field => {
      const slot = dateSlot(layout, name);
      return slot ? constrainSlot('date', slot, fieldsOf(slot))[0] : Field(otherwise);
    };
    const ownerSlot = layout.get(OWNER) as Slot;
    return {
      data: leavesOf(shape).flatMap(({ path, type }) => {
        const slot = slotAt(layout, path);
        return constrainSlot(type, slot, fieldsOf(slot));
      }),
      owner: PublicKey.fromFields(constrainSlot('publicKey', ownerSlot, fieldsOf(ownerSlot))),
      issued,
      validity: {
        validFrom: time('validFrom', EARLIEST_TIME),
        validUntil: time('validUntil', LATEST_TIME),
      },
    };
  },

  words: (options, shape) => ({
    source: `a zcred credential${options.type === undefined ? '' : ` of type ${quoted(options.type)}`}`,
    caveats: Object.values(caveatsOf(options, shape)),
  }),

  rows({ schema }, shape) {
    const layout = layoutOf(schema);
    return leavesOf(shape).reduce(
      (rows, { path, type }) => rows + rowsToRead(type, slotAt(layout, path)),
      SIGNATURE_ROWS + ROWS_PER_ELEMENT * sizeOf(layout),
    );
  },
};

function caveatsOf({ schema, type }: ZcredOptions, shape: ValueType): Caveats {
  const layout = layoutOf(schema);
  const unsignedDates = ['validFrom', 'validUntil'].filter((name) => !dateSlot(layout, name));
  const readsText = leavesOf(shape).some(({ path }) =>
    ['text', 'digits', 'bytes'].includes(slotAt(layout, path).meaning.is),
  );
  return {
    ...COMMON_CAVEATS,
    'unsigned-names':
      'Attribute names are not signed, only values in order. The request supplies the names, so a credential that the same issuer signed under another schema could be misread.',
    'unsigned-types':
      "Types are not signed: each value is read as the request's schema says it was written.",
    ...(type === undefined && {
      'no-credential-type':
        'No credential type is required, so any credential of a trusted issuer with this many values will do.',
    }),
    ...(unsignedDates.length > 0 && {
      'no-expiry': `The schema signs no date for ${unsignedDates.join(' or ')}, so the credential counts outside that limit too.`,
    }),
    ...(readsText && {
      'raw-text':
        'Text is signed as a number, without Unicode normalisation. Another spelling counts as a different text, and text with a leading NUL or of more than 31 bytes can pass for a shorter one.',
    }),
  };
}

/** The attributes that must have one value, with that value's field element. */
function pinsOf({ type }: ZcredOptions, layout: Layout): { slot: Slot; element: bigint }[] {
  const texts = [
    ...(type === undefined ? [] : [['type', type]]),
    ...(layout.has(OWNER_TYPE) ? [[OWNER_TYPE, 'mina:publickey']] : []),
  ];
  return texts.map(([name, text]) => {
    const slot = layout.get(name);
    if (slot?.meaning.is !== 'text') {
      throw new InputError('SPEC_INVALID', `the schema must sign ${name} as text`);
    }
    return { slot, element: applyLinks(text, slot.links, name)[0] };
  });
}

/** The first signature over the values that the pinned schema yields, however its own is worded. */
function signedUnder({ schema, type }: ZcredOptions, credential: ZcredCredential): ZcredWitness {
  const { attributes, proofs } = credential;
  const references = Object.keys(proofs[SIGNATURE_PROOF] ?? {}).slice(0, MAX_PROOFS);
  if (references.length === 0) unfit([], `has no ${SIGNATURE_PROOF} proof`);
  const signatures = references.map((reference) => verifySignatureProof(credential, reference));
  if (attributes.subject.id.type !== 'mina:publickey')
    unfit([], 'has no Mina address as its subject');
  if (type !== undefined && attributes.type !== type) unfit([], `is not of type ${quoted(type)}`);
  const otherSchema = "was signed under another schema than the request's";
  let elements: bigint[];
  try {
    elements = attributeFields(attributes, schema);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    unfit([], `${otherSchema}: ${error.message}`);
  }
  const expected = hash(elements);
  const { issuer, signature } =
    signatures.find((proof) => proof.hash === expected) ?? unfit([], otherSchema);
  return { elements, issuer, signature };
}

function slotAt(layout: Layout, path: string[]): Slot {
  return layout.get(joinPath(path)) ?? unreadable(path, 'is not an attribute of the zcred schema');
}

function dateSlot(layout: Layout, name: string): Slot | undefined {
  const slot = layout.get(name);
  return slot?.meaning.is === 'date' ? slot : undefined;
}

function sizeOf(layout: Layout): number {
  return [...layout.values()].reduce((total, { size }) => total + size, 0);
}
