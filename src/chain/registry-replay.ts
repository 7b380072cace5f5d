import type { PublicKey } from 'o1js';
import { readEvent, readLog, type RegistryChange } from '../../contracts/registry/log.js';
import { readRegistryState } from '../../contracts/registry/state.js';
import { Domain } from '../core/domains.js';
import { hashIn, toBigInts } from '../core/hash.js';
import { IndexedMap } from '../core/indexed-map.js';
import { AttestaError, RefusedError } from '../errors.js';
import {
  ISSUER_MAP_HEIGHT,
  issuerKey,
  REVOCATION_MAP_HEIGHT,
  type RegistryView,
} from '../presentation/request/registry-view.js';
import type { Replay, Synced } from './replica.js';
import { mapFromJSON, mapToJSON, type MapJson } from './snapshot.js';

export interface RegisteredIssuer {
  address: string;
  /** The hashes of its credential types, padded with zeros. */
  grant: readonly bigint[];
}

export interface RegistryData {
  /** The heads of the two event logs that this follows from. */
  adminLog: bigint;
  revocationLog: bigint;
  issuers: IndexedMap;
  /** By `issuerKey`. */
  registered: ReadonlyMap<bigint, RegisteredIssuer>;
  revocations: IndexedMap;
}

interface RegistryJson {
  adminLog: string;
  revocationLog: string;
  issuers: MapJson;
  registered: [key: string, address: string, grant: string[]][];
  revocations: MapJson;
}

/** An event is its type's number, its sequence number, the hash of the one before, and the rest. */
const PREVIOUS = 2;

export const registryReplay: Replay<RegistryData> = {
  contract: 'registry',
  kind: 'events',

  empty: () => ({
    adminLog: 0n,
    revocationLog: 0n,
    issuers: IndexedMap.from(ISSUER_MAP_HEIGHT),
    registered: new Map(),
    revocations: IndexedMap.from(REVOCATION_MAP_HEIGHT),
  }),

  advance(known, from, blocks, zkapp) {
    const { adminLog, revocationLog, issuerRoots, revocationsRoot } = readRegistryState(
      zkapp.appState,
    );
    // With every event at hand, what was known may be of a fork or of an earlier localnet.
    let data = from === 1 ? registryReplay.empty() : known;
    if (data.adminLog !== adminLog || data.revocationLog !== revocationLog) {
      const events = blocks.flatMap(({ updates }) => updates.flat());
      let followed = follow(data, events, adminLog, revocationLog);
      if (typeof followed === 'string' && data === known && known.adminLog !== 0n) {
        // After a fork that undid an event, the logs are whole long before the chain's start.
        const anew = follow(registryReplay.empty(), events, adminLog, revocationLog);
        if (typeof anew !== 'string') followed = anew;
      }
      if (typeof followed === 'string') return followed;
      data = followed;
    }
    if (data.issuers.root !== issuerRoots[0]) return 'the root of the issuers differs';
    return data.revocations.root === revocationsRoot ? data : 'the root of the revocations differs';
  },

  // Each real event holds the hash of the one before, so going backwards the next is always known.
  sieve(zkapp) {
    const { adminLog, revocationLog } = readRegistryState(zkapp.appState);
    const wanted = new Set([adminLog, revocationLog]);
    return (blocks) => {
      const byHash = new Map<bigint, { block: number; event: string[] }>();
      for (const [block, { updates }] of blocks.entries()) {
        for (const event of updates.flat()) {
          const hash = readEvent(event)?.hash;
          if (hash !== undefined) byHash.set(hash, { block, event });
        }
      }
      const real = blocks.map(({ height, slot }) => ({
        height,
        slot,
        updates: [[] as string[][]],
      }));
      // A set's iterator also visits what is added on the way.
      for (const hash of wanted) {
        const found = byHash.get(hash);
        if (found === undefined) continue;
        real[found.block].updates[0].push(found.event);
        wanted.delete(hash);
        wanted.add(BigInt(found.event[PREVIOUS]));
      }
      return real.filter(({ updates }) => updates[0].length > 0);
    };
  },

  toJSON: (data): RegistryJson => ({
    adminLog: String(data.adminLog),
    revocationLog: String(data.revocationLog),
    issuers: mapToJSON(data.issuers),
    registered: [...data.registered].map(([key, { address, grant }]) => [
      String(key),
      address,
      grant.map(String),
    ]),
    revocations: mapToJSON(data.revocations),
  }),

  fromJSON(value) {
    const json = value as RegistryJson;
    return {
      adminLog: BigInt(json.adminLog),
      revocationLog: BigInt(json.revocationLog),
      issuers: mapFromJSON(json.issuers),
      registered: new Map(
        json.registered.map(([key, address, grant]) => [
          BigInt(key),
          { address, grant: grant.map(BigInt) },
        ]),
      ),
      revocations: mapFromJSON(json.revocations),
    };
  },
};

export function registryViewOf(
  address: PublicKey,
  { state, zkapp }: Synced<RegistryData>,
): RegistryView {
  return {
    address: address.toBase58(),
    issuers: state.issuers,
    grants: new Map([...state.registered].map(([key, { grant }]) => [key, grant])),
    revocations: state.revocations,
    acceptedIssuerRoots: [...new Set(readRegistryState(zkapp.appState).issuerRoots)],
  };
}

export function assertRegistered(view: RegistryView, issuer: PublicKey): void {
  if (view.grants.has(issuerKey(issuer).toBigInt())) return;
  throw new RefusedError('ISSUER_UNKNOWN', `${issuer.toBase58()} is not registered`);
}

function follow(
  known: RegistryData,
  events: string[][],
  adminLog: bigint,
  revocationLog: bigint,
): RegistryData | string {
  try {
    const changes = readLog(events, adminLog, known.adminLog).concat(
      readLog(events, revocationLog, known.revocationLog),
    );
    return { ...apply(known, changes), adminLog, revocationLog };
  } catch (error) {
    if (error instanceof AttestaError && error.code === 'EVENTS_INCOMPLETE') return error.message;
    throw error;
  }
}

function apply(known: RegistryData, changes: RegistryChange[]): RegistryData {
  const registered = new Map(known.registered);
  const grants: [bigint, bigint][] = [];
  const revoked: [bigint, bigint][] = [];
  for (const change of changes) {
    if (change.type === 'revocation') revoked.push([change.key, 1n]);
    if (change.type !== 'issuer') continue;
    const { issuer, grant } = change;
    const key = hashIn(Domain.issuer, toBigInts(issuer.toFields()));
    grants.push([key, grant === undefined ? 0n : hashIn(Domain.grant, grant)]);
    if (grant === undefined) registered.delete(key);
    else registered.set(key, { address: issuer.toBase58(), grant });
  }
  const [issuers, revocations] = [
    withEntries(known.issuers, grants),
    withEntries(known.revocations, revoked),
  ];
  return { ...known, registered, issuers, revocations };
}

/** Views that were handed out keep their maps, so a change makes a copy. */
function withEntries(map: IndexedMap, entries: [bigint, bigint][]): IndexedMap {
  if (entries.length === 0) return map;
  const copy = map.clone();
  copy.setAll(entries);
  return copy;
}
