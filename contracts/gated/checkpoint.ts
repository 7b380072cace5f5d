/**
 * Copies of a registry's revocations root, on which a presentation may rest for the policy's delay.
 * There are two places. One is taken only once it has expired and the other is half spent, so
 * nobody can cut a checkpoint short, and a new one can always follow in time.
 */
import { AccountUpdate, Bool, Field, Poseidon, Provable, type PublicKey } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import { assertBits } from '../../src/gadgets/range.js';
import type { RegistryView } from '../../src/presentation/request/registry-view.js';
import { appStateOf } from '../gadgets/account-state.js';
import type { Clock } from '../gadgets/clock.js';
import { ContractDomain } from '../gadgets/domains.js';
import { readRegistryState, requireRevocationsIf } from '../registry/state.js';
import { requirePolicy } from './governance.js';
import { assertNotBefore, chosenNow, earliest, FOREVER, isBefore, overlap } from './period.js';
import { GatedPolicy } from './policy.js';
import {
  packStamp,
  Place,
  PLACES,
  SETTINGS,
  STAMP_BITS,
  unpackStamp,
  type Stamp,
} from './state.js';

/** With fewer slots left than this, the live root is the safer of the two if it is the same. */
const SLOTS_TO_LAND = 3n;

interface CheckpointFields {
  policy: GatedPolicy;
  /** The two parts of the registry's revocations root. */
  treeRoot: Field;
  length: Field;
  time: Field;
}

/** The argument of `checkpoint`. */
export class Checkpoint extends structOf<CheckpointFields>({
  policy: GatedPolicy,
  treeRoot: Field,
  length: Field,
  time: Field,
}) {
  /** `view` is the registry as it is now, and `time` the start of the current slot. */
  static from(policy: GatedPolicy, { revocations }: RegistryView, time: number): Checkpoint {
    const [treeRoot, length] = [Field(revocations.treeRoot), Field(revocations.length)];
    return new Checkpoint({ policy, treeRoot, length, time: Field(time) });
  }
}

export function checkpointTag(registry: PublicKey, revocationsRoot: Field): Field {
  return Poseidon.hashWithPrefix(ContractDomain.checkpoint, [
    ...registry.toFields(),
    revocationsRoot,
  ]);
}

export function takeCheckpoint(self: AccountUpdate, checkpoint: Checkpoint): void {
  const { policy, treeRoot, length, time } = checkpoint;
  const { registry, revocationDelay } = policy;
  const { clock } = SETTINGS.getAndRequire(self);
  const takesNone = revocationDelay.equals(0).or(registry.isEmpty());
  takesNone.assertFalse('the policy has no revocation delay, so it takes no checkpoints');

  const root = Poseidon.hash([treeRoot, length]);
  const source = AccountUpdate.create(registry);
  source.account.provedState.requireEquals(Bool(true));
  requireRevocationsIf(Bool(true), source, root);

  // A policy in its grace period could take the places from the one in force.
  const inForce = requirePolicy(self, policy.id(), clock, Field(0));
  // It lands with over half of its life ahead, so it cannot be backdated to crowd out a fresh one.
  const landing = { from: time, until: time.add(revocationDelay.div(2)).sub(1) };
  const stamp = { length, time, expires: time.add(revocationDelay) };
  assertFits(stamp);
  const { from, until } = overlap(landing, inForce, 'the policy is not in force');
  clock.requireWithin(source, from, until);

  const places = PLACES.map((part) => part.getAndRequire(self));
  const [first, second] = places.map(({ stamp }) => openStamp(stamp));
  const takesFirst = isBefore(first.time, second.time);
  const notDue = 'the next checkpoint is not due yet';
  assertNotBefore(time, Provable.if(takesFirst, first.expires, second.expires), notDue);
  const [firstMiddle, secondMiddle] = [first, second].map((it) => it.time.add(it.expires));
  assertNotBefore(time.mul(2), Provable.if(takesFirst, secondMiddle, firstMiddle), notDue);

  const taken = new Place({ tag: checkpointTag(registry, root), stamp: packStamp(stamp) });
  PLACES[0].set(self, Provable.if(takesFirst, Place, taken, places[0]));
  PLACES[1].set(self, Provable.if(takesFirst, Place, places[1], taken));
}

/**
 * Lets the prover rest `root` on a checkpoint, which then holds `until`. Otherwise `isLive` is
 * true, and the caller requires the root of the registry. Only the place in use is required.
 */
export function restOnCheckpoint(
  self: AccountUpdate,
  policy: GatedPolicy,
  root: Field,
  clock: Clock,
): { isLive: Bool; until: Field } {
  const tag = checkpointTag(policy.registry, root);
  const flags = chosenNow(Provable.Array(Bool, PLACES.length), clock, (now) => {
    const chosen = bestPlace({ self, policy, root, tag }, now, clock.slotLength.toBigInt());
    return PLACES.map((_, index) => Bool(index === chosen));
  });
  const stamp = Provable.witness(Field, () => {
    const part = PLACES.find((_, index) => flags[index].toBoolean());
    return part?.read(appStateOf(self.publicKey)).stamp ?? 0;
  });
  PLACES.forEach((part, index) => part.requireIf(flags[index], self, { tag, stamp }));
  const isLive = Bool.anyTrue(flags).not();
  const { time, expires } = openStamp(stamp);
  // The checkpoint may be from a policy with a longer delay.
  const end = earliest(expires, time.add(policy.revocationDelay));
  const until = Provable.if(isLive, Field(FOREVER), end.sub(1));
  return { isLive, until };
}

function bestPlace(
  of: { self: AccountUpdate; policy: GatedPolicy; root: Field; tag: Field },
  now: bigint,
  slotLength: bigint,
): number | undefined {
  const { self, policy, root, tag } = of;
  const ends = PLACES.map((part) => {
    const place = part.read(appStateOf(self.publicKey));
    const { time, expires } = unpackStamp(place.stamp);
    const end = Math.min(expires, time + Number(policy.revocationDelay.toBigInt()));
    return place.tag.equals(tag).toBoolean() ? end : 0;
  });
  const last = Math.max(...ends);
  if (last < now + slotLength) return undefined;
  const registry = appStateOf(policy.registry);
  const isAlsoLive = registry && readRegistryState(registry).revocationsRoot === root.toBigInt();
  return isAlsoLive && last < now + SLOTS_TO_LAND * slotLength ? undefined : ends.indexOf(last);
}

function openStamp(packed: Field): Stamp<Field> {
  const [length, time, expires] = Provable.witnessFields(3, () => {
    const stamp = unpackStamp(packed);
    return [stamp.length, stamp.time, stamp.expires].map(BigInt) as [bigint, bigint, bigint];
  });
  const stamp = { length, time, expires };
  assertFits(stamp);
  packStamp(stamp).assertEquals(packed, 'the checkpoint has another time');
  return stamp;
}

function assertFits(stamp: Stamp<Field>): void {
  for (const name of ['length', 'time', 'expires'] as const) {
    assertBits(stamp[name], STAMP_BITS[name], "the checkpoint's numbers are out of range");
  }
}
