import { Field, Provable, PublicKey } from 'o1js';
import { z } from 'zod';
import { EARLIEST_TIME, LATEST_TIME } from '../../core/time.js';
import { claimAt, type Claim } from '../../credential/claims.js';
import { joinPath, splitPath } from '../../credential/path.js';
import { assertBits } from '../../gadgets/range.js';
import { quoted } from '../../io/text.js';
import { parseWith } from '../../io/versioned.js';
import type { AttestationKind } from '../../spec/attestations/kind.js';
import { rowsToCheck, rowsToHash } from '../../spec/rows.js';
import {
  isArrayType,
  leavesOf,
  membersOfType,
  type LeafType,
  type ValueType,
} from '../../spec/types/value-type.js';
import { credentialHash, readMinaCredential, type MinaCredential } from './credential.js';
import { valueAt, type Entry, type SignedValue } from './values.js';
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
import { constrainLeaf, readLeaf, requireReadable } from './leaves.js';
import { openRecord, ROWS_PER_SLOT, ROWS_PER_SLOT_AND_KEY, type OpenRecord } from './record.js';

export interface MinaAttestationsOptions {
  /** The weaker guarantees that the verifier accepts. A Spec that leaves one out is refused. */
  accept: readonly Weakness[];
  /** The most attributes in a record that the Spec reads from. Default 32, at most 256. */
  maxEntries?: number;
  /** The path of a UInt64 attribute that holds the expiry, in milliseconds since 1970. */
  expiresAt?: string;
}

type Options = MinaAttestationsOptions & { maxEntries: number };

export const ENTRY_LIMITS = { usual: 32, most: 256 } as const;

export const MINA_CAVEATS = {
  ...COMMON_CAVEATS,
  'no-credential-type':
    'The format has no credential type, so any credential of a trusted issuer with these attribute names will do.',
  'no-expiry': 'No validity dates are checked, so the credential never expires.',
  'raw-text':
    'Text is signed without Unicode normalisation, so another spelling of a text counts as a different text.',
  'unsigned-types':
    'Types are not signed: true and 1 are alike, and so are an Int64 of -5 and a UInt64 of 5. Each attribute is read as the type that is declared for it.',
} satisfies Caveats;

const optionsSchema = z.strictObject({
  accept: acceptSchema,
  maxEntries: z.int().min(1).max(ENTRY_LIMITS.most).default(ENTRY_LIMITS.usual),
  expiresAt: z.string().min(1).max(256).optional(),
});

/** A native credential of the mina-attestations package. */
export const minaAttestationsKind: AttestationKind<Options, MinaCredential> = {
  name: 'mina-attestations',
  hasIssuer: true,

  parseOptions(given, shape) {
    requireRecord(shape);
    requireRecordsOnly(shape, []);
    for (const { path, type } of leavesOf(shape)) requireReadable(type, path);
    const { accept, maxEntries, expiresAt } = parseWith(optionsSchema, given, 'options');
    const options = { accept, maxEntries, ...(expiresAt && { expiresAt }) };
    return { ...options, accept: requireAccepted(caveatsOf(options, shape), accept) };
  },

  read(evidence, options, shape) {
    const credential = readMinaCredential(evidence);
    const { data, owner, issuer, hash } = credential;
    const find = (path: string[]): SignedValue =>
      valueAt(data, path) ?? unfit(path, 'is not in the credential');
    for (const path of recordsOpened(options, shape)) {
      const { length } = find(path).entries ?? unfit(path, 'is not a record');
      if (length === 0 || length > options.maxEntries) {
        unfit(path, `has ${length} attributes, and the request allows 1 to ${options.maxEntries}`);
      }
    }
    const expiry = expiryPath(options);
    return {
      claims: claimsFor(shape, (path, type) => readLeaf(type, find(path), path)),
      owner,
      issued: { issuer, type: ForeignType.minaAttestations, id: hash },
      validity: expiry && {
        validFrom: EARLIEST_TIME,
        validUntil: Math.min(Number(readLeaf('number', find(expiry), expiry)), LATEST_TIME),
      },
      witness: credential,
    };
  },

  circuit({ shape, options, attested }) {
    const credential = (): MinaCredential => attested().witness;
    const records = new Map<string, OpenRecord>();
    const notSigned = (path: string[]): string => `the issuer did not sign this ${joinPath(path)}`;
    const leafAt = (path: string[]): Field =>
      recordAt(path.slice(0, -1)).leafAt(path[path.length - 1], notSigned(path));
    const recordAt = (path: string[]): OpenRecord => {
      const known = records.get(JSON.stringify(path));
      if (known !== undefined) return known;
      const entries = (): Entry[] => valueAt(credential().data, path)?.entries ?? [];
      const record = openRecord(options.maxEntries, entries);
      if (path.length > 0) record.hash.assertEquals(leafAt(path), notSigned(path));
      records.set(JSON.stringify(path), record);
      return record;
    };

    const owner = Provable.witness(PublicKey, () => credential().owner);
    const hash = credentialHash(owner, recordAt([]).hash);
    const issued = constrainIssued(ForeignType.minaAttestations, hash, credential);
    const data = leavesOf(shape).flatMap(({ path, type }) => {
      const claim = (): Claim => claimAt(attested().claims, path) as Claim;
      return constrainLeaf(type, leafAt(path), claim, notSigned(path));
    });
    const expiry = expiryPath(options);
    if (expiry === undefined) return { data, owner, issued };
    const validUntil = leafAt(expiry);
    assertBits(validUntil, 64, notSigned(expiry));
    return { data, owner, issued, validity: { validFrom: Field(EARLIEST_TIME), validUntil } };
  },

  words: (options, shape) => ({
    source: `a mina-attestations credential${
      options.expiresAt === undefined ? '' : ` that expires at its ${quoted(options.expiresAt)}`
    }`,
    caveats: Object.values(caveatsOf(options, shape)),
  }),

  rows(options, shape) {
    const leaves = leavesOf(shape);
    const records = recordsOpened(options, shape).length;
    const keys = leaves.length + records;
    const rowsToRead = (type: LeafType): number => 60 + rowsToCheck(type) + rowsToHash(type);
    return leaves.reduce(
      (rows, { type }) => rows + rowsToRead(type),
      SIGNATURE_ROWS +
        options.maxEntries * (records * ROWS_PER_SLOT + keys * ROWS_PER_SLOT_AND_KEY) +
        4 * keys,
    );
  },
};

function caveatsOf({ expiresAt }: Options, shape: ValueType): Caveats {
  const { 'no-expiry': noExpiry, 'raw-text': rawText, ...always } = MINA_CAVEATS;
  const readsText = leavesOf(shape).some(({ type }) => type === 'string' || type === 'any');
  return {
    ...always,
    ...(expiresAt === undefined && { 'no-expiry': noExpiry }),
    ...(readsText && { 'raw-text': rawText }),
  };
}

function expiryPath({ expiresAt }: Options): string[] | undefined {
  return expiresAt === undefined ? undefined : splitPath(expiresAt);
}

/** The paths of the records on the way to what the Spec reads, outermost first. */
function recordsOpened(options: Options, shape: ValueType): string[][] {
  const paths = [...leavesOf(shape).map(({ path }) => path), expiryPath(options) ?? []];
  const parents = paths.flatMap((path) => path.map((_, length) => path.slice(0, length)));
  return [...new Map([[], ...parents].map((path) => [JSON.stringify(path), path])).values()];
}

function requireRecordsOnly(type: ValueType, path: string[]): void {
  if (isArrayType(type)) unreadable(path, 'cannot be a list in a mina-attestations credential');
  for (const [key, member] of membersOfType(type) ?? []) requireRecordsOnly(member, [...path, key]);
}
