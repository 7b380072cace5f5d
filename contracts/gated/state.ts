/**
 * The layout of a `GatedContract`'s state. o1js starts each class's `@state` at field 0, so the
 * zkApp's own comes first and this comes last. All times are in milliseconds.
 */
import { Field, PublicKey } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import { StatePart } from '../gadgets/account-state.js';
import { Clock } from '../gadgets/clock.js';
import { RootRing } from '../gadgets/root-ring.js';
import { unlessEmpty } from '../registry/log.js';

/** The state fields that are left for the zkApp. */
export const OWN_STATE_FIELDS = 10;

/** Fixed by `setUp`. `network` and `scope` are hashes of names. */
export class Settings extends structOf<{
  network: Field;
  scope: Field;
  clock: Clock;
  grace: Field;
}>({
  network: Field,
  scope: Field,
  clock: Clock,
  grace: Field,
}) {}

/** Fixed by `setUp`. The empty key means that there is no admin. */
export class Governance extends structOf<{ admin: PublicKey; changeDelay: Field }>({
  admin: PublicKey,
  changeDelay: Field,
}) {}

/** Two policies' ids. The newest holds from `since`, and the previous until the grace after that. */
export class Policies extends structOf<{ newest: Field; previous: Field; since: Field }>({
  newest: Field,
  previous: Field,
  since: Field,
}) {}

/** `tag` commits to a registry and its revocations root; `stamp` packs a `Stamp`. */
export class Place extends structOf<{ tag: Field; stamp: Field }>({ tag: Field, stamp: Field }) {}

export interface Stamp<T> {
  /** The length of the map of revocations, from which a reader rebuilds it as it was. */
  length: T;
  time: T;
  expires: T;
}

export const STAMP_BITS: Stamp<number> = { length: 32, time: 48, expires: 48 };

export class Settled extends structOf<{ actionState: Field }>({ actionState: Field }) {}

export const SETTINGS = new StatePart<Settings>(Settings, OWN_STATE_FIELDS);
export const GOVERNANCE = new StatePart<Governance>(Governance, SETTINGS.end);
export const POLICIES = new StatePart<Policies>(Policies, GOVERNANCE.end);
const FIRST_PLACE = new StatePart<Place>(Place, POLICIES.end);
export const PLACES = [FIRST_PLACE, new StatePart<Place>(Place, FIRST_PLACE.end)];
export const SETTLED = new StatePart<Settled>(Settled, PLACES[1].end);
export const settledRoots = new RootRing(
  5,
  {
    code: 'WITNESS_STALE',
    message: 'the zkApp does not hold this root of settled nullifiers; make a new witness',
  },
  SETTLED.end,
);

export function packStamp({ length, time, expires }: Stamp<Field>): Field {
  const times = expires.mul(2n ** BigInt(STAMP_BITS.time)).add(time);
  return times.mul(2n ** BigInt(STAMP_BITS.length)).add(length);
}

export function unpackStamp(stamp: Field): Stamp<number> {
  const times = stamp.toBigInt() >> BigInt(STAMP_BITS.length);
  return {
    length: Number(BigInt.asUintN(STAMP_BITS.length, stamp.toBigInt())),
    time: Number(BigInt.asUintN(STAMP_BITS.time, times)),
    expires: Number(times >> BigInt(STAMP_BITS.time)),
  };
}

/** Times are in milliseconds. */
export interface GatedState {
  /** The hashes of the network's and the scope's names. Both are zero before `setUp`. */
  network: bigint;
  scope: bigint;
  slotZero: number;
  slotLength: number;
  admin: PublicKey | undefined;
  changeDelay: number;
  grace: number;
  /** The id of the newest policy, and when it takes force. */
  policy: bigint;
  since: number;
  /** The id of the one before, which is accepted until `since + grace`. */
  previousPolicy: bigint | undefined;
  /** Newest first. */
  checkpoints: (Stamp<number> & { tag: bigint })[];
  /** Newest first. */
  nullifierRoots: bigint[];
  settledActions: bigint;
}

export function readGatedState(appState: readonly Field[]): GatedState {
  const { network, scope, clock, grace } = SETTINGS.read(appState);
  const { admin, changeDelay } = GOVERNANCE.read(appState);
  const { newest, previous, since } = POLICIES.read(appState);
  const number = (field: Field): number => Number(field.toBigInt());
  return {
    network: network.toBigInt(),
    scope: scope.toBigInt(),
    slotZero: number(clock.slotZero),
    slotLength: number(clock.slotLength),
    admin: unlessEmpty(admin),
    changeDelay: number(changeDelay),
    grace: number(grace),
    policy: newest.toBigInt(),
    since: number(since),
    previousPolicy: previous.toBigInt() || undefined,
    checkpoints: PLACES.map((part) => part.read(appState))
      .map(({ tag, stamp }) => ({ tag: tag.toBigInt(), ...unpackStamp(stamp) }))
      .filter(({ tag }) => tag !== 0n)
      .sort((a, b) => b.time - a.time),
    nullifierRoots: settledRoots.read(appState),
    settledActions: SETTLED.read(appState).actionState.toBigInt(),
  };
}
