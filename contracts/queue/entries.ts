/** The verifier's actions, and the map that they settle into. */
import { AccountUpdate, Field, Poseidon, Unconstrained } from 'o1js';
import { hashIn } from '../../src/core/hash.js';
import type { IndexedMap, MapOpening } from '../../src/core/indexed-map.js';
import { structOf } from '../../src/core/struct.js';
import { InputError, RefusedError } from '../../src/errors.js';
import { readEntry } from '../../src/gadgets/map-lookup.js';
import { ContractDomain } from '../gadgets/domains.js';
import { asEmitted } from '../gadgets/padding.js';
import type { Policy } from '../policy/policy.js';

/** Holds over a billion keys. */
export const NULLIFIER_MAP_HEIGHT = 31;

export const ACTION_SIZE = 3;

/** One action. The policy's id is there so that a reader can pick out one zkApp's entries. */
export interface QueueEntry<T = bigint> {
  policyId: T;
  key: T;
  message: T;
}

export const Actions: typeof AccountUpdate.Actions = AccountUpdate.Actions;

export function actionOf<T>({ policyId, key, message }: QueueEntry<T>): T[] {
  return [policyId, key, message];
}

/** Extends the hash of one account update's list of actions. */
export function pushAction(listHash: Field, entry: QueueEntry<Field>): Field {
  return Actions.pushEvent({ hash: listHash, data: [] }, actionOf(entry)).hash;
}

/** One account update's actions, as Mina lists them (last first), in the order that they settle. */
export function decodeActions(actions: readonly (readonly (bigint | string)[])[]): QueueEntry[] {
  return actions.toReversed().map((action) => {
    const fields = asEmitted(action, ACTION_SIZE);
    if (fields === undefined) {
      throw new InputError('FORMAT_INVALID', 'this is not an action of a CredentialVerifier');
    }
    const [policyId, key, message] = fields;
    return { policyId, key, message };
  });
}

/** Never zero, so that message 0 differs from no entry. */
export function settledValue(message: Field): Field {
  return Poseidon.hashWithPrefix(ContractDomain.settled, [message]);
}

/** The entries that count, in order: the first of each key that `isSettled` does not know. */
export function firstUses(
  entries: Iterable<QueueEntry>,
  isSettled: (key: bigint) => boolean = () => false,
): QueueEntry[] {
  const first = new Map<bigint, QueueEntry>();
  for (const entry of entries) {
    if (entry.key !== 0n && !first.has(entry.key) && !isSettled(entry.key)) {
      first.set(entry.key, entry);
    }
  }
  return [...first.values()];
}

/** Does to `map` what settling `entries` does, and returns those that counted. */
export function applyEntries(map: IndexedMap, entries: Iterable<QueueEntry>): QueueEntry[] {
  const counted = firstUses(entries, (key) => map.get(key) !== undefined);
  map.setAll(counted.map(({ key, message }) => [key, hashIn(ContractDomain.settled, [message])]));
  return counted;
}

/** Shows `assertSettled` where a nullifier is in the settled map. */
export class SettledWitness extends structOf<{ root: Field; opening: Unconstrained<MapOpening> }>({
  root: Field,
  opening: Unconstrained.withEmpty(undefined),
}) {
  static from(map: IndexedMap, policy: Policy, nullifier: Field): SettledWitness {
    return SettledWitness.at(map, policy.keyOf(nullifier).toBigInt());
  }

  /** In a `GatedContract`, the key is the nullifier. */
  static at(map: IndexedMap, key: bigint): SettledWitness {
    if (map.get(key) === undefined) {
      throw new RefusedError('NOT_SETTLED', 'this nullifier has not been settled');
    }
    return new SettledWitness({
      root: Field(map.root),
      opening: Unconstrained.from(map.open(key)),
    });
  }
}

/** Asserts a key's first message in the witness's map. The caller ties the root to its state. */
export function readSettled(key: Field, message: Field, witness: SettledWitness): void {
  readEntry({
    height: NULLIFIER_MAP_HEIGHT,
    root: witness.root,
    key,
    opening: () => witness.opening.get(),
    message: 'the nullifier is not settled',
  }).assertEquals(settledValue(message), 'the nullifier was settled with another message');
}

/** What `submit` returns. The entry may be a duplicate: only `assertSettled` shows that it counted. */
export interface Queued {
  readonly status: 'queued, not yet accepted';
  readonly key: Field;
}
