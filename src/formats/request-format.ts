/** What a front end needs to write a Spec for credentials of a named format. */
import { joinPath, splitPath } from '../credential/path.js';
import { InputError } from '../errors.js';
import { isRecord, own } from '../io/json.js';
import { excerpt } from '../io/text.js';
import { Attestation } from '../spec/builder.js';
import type { AttestationInput } from '../spec/data.js';
import { DeclaredType } from '../spec/types/declare.js';
import { isRecordType, type ValueType } from '../spec/types/value-type.js';
import { readMinaCredential } from './mina-attestations/credential.js';
import { valueAt, type SignedValue } from './mina-attestations/values.js';
import { isZcred, parseZcred } from './zcred/credential.js';
import { verifySignatureProof } from './zcred/proofs.js';
import { ForeignAttestation } from './foreign-attestation.js';
import { WEAKNESSES } from './foreign.js';
import { ENTRY_LIMITS } from './mina-attestations/kind.js';
import { layoutOf, parseSchema, PASSPORT_SCHEMA, TYPES } from './zcred/layout.js';

export interface RequestFormat {
  /** Declares a credential with this shape, accepting every weaker guarantee of the format. */
  attestation(shape: ValueType): AttestationInput;
  /** The type of an attribute, where the format's schema or sample says. */
  attributeType(path: string | readonly string[]): ValueType | undefined;
}

interface Format {
  declare(shape: DeclaredType): AttestationInput;
  typeAt(path: readonly string[]): ValueType | undefined;
}

const FORMATS: Record<string, (schema: unknown) => Format> = {
  attesta(schema) {
    if (schema !== undefined) {
      throw new InputError('SPEC_INVALID', 'Attesta credentials need no schema');
    }
    return { declare: (shape) => Attestation.signature(shape), typeAt: () => undefined };
  },

  zcred(given) {
    const { schema: json, type } = zcredSource(given);
    const schema = parseSchema(json);
    const layout = layoutOf(schema);
    const options = { schema, accept: WEAKNESSES, ...(layout.has('type') && type && { type }) };
    return {
      declare: (shape) => ForeignAttestation.zcred(shape, options),
      typeAt(path) {
        const slot = layout.get(joinPath(path));
        return slot && TYPES[slot.meaning.is][0];
      },
    };
  },

  'mina-attestations'(sample) {
    const data = sample === undefined ? undefined : readMinaCredential(sample).data;
    const maxEntries = Math.min(Math.max(ENTRY_LIMITS.usual, mostEntries(data)), ENTRY_LIMITS.most);
    return {
      declare: (shape) =>
        ForeignAttestation.minaAttestations(shape, { maxEntries, accept: WEAKNESSES }),
      typeAt(path) {
        const type = data && valueAt(data, path)?.type;
        return type === 'uint64' ? 'number' : type;
      },
    };
  },
};

/**
 * Naming a format is how a verifier accepts its weaker guarantees. `schema` is a zcred schema, or a
 * sample credential of the format; for zcred it defaults to the passport's.
 */
export function requestFormat(name: string, schema?: unknown): RequestFormat {
  const format = own(FORMATS, name)?.(schema);
  if (format === undefined) {
    const known = Object.keys(FORMATS).join(', ');
    throw new InputError('FORMAT_UNKNOWN', `unknown format ${excerpt(name, 40)} (known: ${known})`);
  }
  return {
    attestation: (shape) => format.declare(new DeclaredType(narrowed(shape, [], format))),
    attributeType: (path) => format.typeAt(typeof path === 'string' ? splitPath(path) : path),
  };
}

/** A front end guesses types from a rule's text. Where the format knows better, it decides. */
function narrowed(type: ValueType, path: string[], format: Format): ValueType {
  if (isRecordType(type)) {
    return {
      record: type.record.map(([key, member]) => [key, narrowed(member, [...path, key], format)]),
    };
  }
  const known = format.typeAt(path);
  const isWider = type === 'number' && (known === 'int64' || known === 'field');
  return known !== undefined && (type === 'any' || isWider) ? known : type;
}

function zcredSource(given: unknown): { schema: unknown; type?: string } {
  if (given === undefined) return { schema: PASSPORT_SCHEMA, type: 'passport' };
  if (isZcred(given)) {
    const sample = parseZcred(given);
    return { schema: verifySignatureProof(sample).schema, type: sample.attributes.type };
  }
  // A proof's schema wraps the attributes' own, which always has a subject.
  const isWrapped = isRecord(given) && 'attributes' in given && !('subject' in given);
  return { schema: isWrapped ? given.attributes : given };
}

function mostEntries(value?: SignedValue): number {
  const entries = value?.entries ?? [];
  return Math.max(entries.length, ...entries.map((entry) => mostEntries(entry.value)));
}
