/**
 * The registry's events. Anyone can attach events to an account whose state others may read, so
 * each real event holds the hash of the one before, and the state holds the hash of the last. There
 * are two such logs, so that the admin and the issuers never invalidate each other's transactions.
 */
import { Field, Poseidon, Provable, PublicKey } from 'o1js';
import { hashIn } from '../../src/core/hash.js';
import { structOf } from '../../src/core/struct.js';
import { RefusedError } from '../../src/errors.js';
import { TYPES_PER_ISSUER } from '../../src/presentation/request/registry-view.js';
import { ContractDomain } from '../gadgets/domains.js';
import { asEmitted } from '../gadgets/padding.js';

interface Link {
  /** Counts from 1 in each log. */
  sequence: Field;
  /** The hash of the event before, or zero. */
  previous: Field;
}

const link = { sequence: Field, previous: Field };

export class Grant extends structOf<{ types: Field[] }>({
  types: Provable.Array(Field, TYPES_PER_ISSUER),
}) {}

export class AdminEvent extends structOf<Link & { admin: PublicKey; nextAdmin: PublicKey }>({
  ...link,
  admin: PublicKey,
  nextAdmin: PublicKey,
}) {}

/** A grant of all zeros is a removal. */
export class IssuerEvent extends structOf<Link & { issuer: PublicKey; grant: Grant }>({
  ...link,
  issuer: PublicKey,
  grant: Grant,
}) {}

/** `sequence` is also the key's leaf index in the map of revocations. */
export class RevocationEvent extends structOf<Link & { key: Field }>({ ...link, key: Field }) {}

/** In alphabetical order, which is how o1js numbers them. */
export const REGISTRY_EVENTS = {
  admin: AdminEvent,
  issuer: IssuerEvent,
  revocation: RevocationEvent,
};

const EVENT_TYPES = Object.keys(REGISTRY_EVENTS);

export type RegistryChange = { sequence: number } & (
  | { type: 'admin'; admin: PublicKey; nextAdmin: PublicKey | undefined }
  | { type: 'issuer'; issuer: PublicKey; grant: bigint[] | undefined }
  | { type: 'revocation'; key: bigint }
);

/** Hashes an event as the chain stores it: its type's number, then its fields. */
export function hashEvent(type: keyof typeof REGISTRY_EVENTS, fields: Field[]): Field {
  const number = Field(EVENT_TYPES.indexOf(type));
  return Poseidon.hashWithPrefix(ContractDomain.registryLog, [number, ...fields]);
}

/**
 * The changes of one log after the hash `since`, up to the hash `head`, oldest first. `events` are
 * raw and may be in any order, repeated, orphaned or forged; a missing one is an error.
 */
export function readLog(
  events: Iterable<readonly (bigint | string)[]>,
  head: bigint,
  since = 0n,
): RegistryChange[] {
  const byHash = new Map<bigint, bigint[]>();
  for (const event of events) {
    const read = readEvent(event);
    if (read !== undefined) byHash.set(read.hash, read.fields);
  }
  const changes: RegistryChange[] = [];
  for (let hash = head; hash !== since;) {
    const fields = byHash.get(hash);
    if (fields === undefined) {
      const later = changes.at(-1)?.sequence;
      const which = later === undefined ? 'latest event' : `event before number ${later}`;
      throw new RefusedError('EVENTS_INCOMPLETE', `the registry's ${which} is missing`);
    }
    changes.push(decode(fields));
    hash = fields[2];
  }
  return changes.reverse();
}

/** A raw event as it was emitted, with its hash. Undefined if it has no registry event's shape. */
export function readEvent(
  event: readonly (bigint | string)[],
): { fields: bigint[]; hash: bigint } | undefined {
  const type = Object.values(REGISTRY_EVENTS)[Number(event[0])];
  const fields = type && asEmitted(event, 1 + type.sizeInFields());
  return fields && { fields, hash: hashIn(ContractDomain.registryLog, fields) };
}

function decode([number, ...values]: bigint[]): RegistryChange {
  const sequence = Number(values[0]);
  const type = EVENT_TYPES[Number(number)];
  if (type === 'revocation') return { type, sequence, key: values[2] };
  const fields = values.map((value) => Field(value));
  if (type === 'admin') {
    const { admin, nextAdmin } = AdminEvent.fromFields(fields);
    return { type, sequence, admin, nextAdmin: unlessEmpty(nextAdmin) };
  }
  const { issuer, grant } = IssuerEvent.fromFields(fields);
  const types = grant.types.map((hash) => hash.toBigInt());
  return { type: 'issuer', sequence, issuer, grant: types.some(Boolean) ? types : undefined };
}

export function unlessEmpty(key: PublicKey): PublicKey | undefined {
  return key.isEmpty().toBoolean() ? undefined : key;
}
