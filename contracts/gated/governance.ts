/** Which policy holds when, and how the admin replaces it. */
import { Bool, Field, Provable, type AccountUpdate } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import { assertBits } from '../../src/gadgets/range.js';
import { TIME_BITS } from '../../src/presentation/circuit/statement.js';
import { requireSignatureIf } from '../gadgets/authority.js';
import type { Clock } from '../gadgets/clock.js';
import { chosenNow, FOREVER, overlap, type Period } from './period.js';
import { GatedPolicy } from './policy.js';
import { GOVERNANCE, POLICIES, SETTINGS } from './state.js';

/** The argument of `changePolicy`, and its event. `since` is when the policy takes force. */
export class PolicyChange extends structOf<{ policy: GatedPolicy; since: Field }>({
  policy: GatedPolicy,
  since: Field,
}) {}

/** Requires one of the zkApp's two policies, and returns when it holds. */
export function requirePolicy(self: AccountUpdate, id: Field, clock: Clock, grace: Field): Period {
  const { newest, previous, since } = POLICIES.getAndRequire(self);
  // An admin withdraws a change by naming the present policy again, which is then both.
  const isNewest = chosenNow(Bool, clock, (now) =>
    id.equals(newest).and(id.equals(previous).implies(now >= since.toBigInt())),
  );
  id.assertEquals(
    Provable.if(isNewest, newest, previous),
    "the request, or its Spec's key, is not the zkApp's policy",
  );
  return {
    from: Provable.if(isNewest, since, Field(0)),
    until: Provable.if(isNewest, Field(FOREVER), since.add(grace).sub(1)),
  };
}

/** A change that still waits is replaced. After one has taken force, its grace must run out first. */
export function changePolicy(self: AccountUpdate, { policy, since }: PolicyChange): void {
  const { clock, grace } = SETTINGS.getAndRequire(self);
  const { admin, changeDelay } = GOVERNANCE.getAndRequire(self);
  const old = POLICIES.getAndRequire(self);
  const signed = requireSignatureIf(Bool(true), admin);

  const tooSoon = 'a new policy takes force after the delay, and after the last grace period';
  const lastMoment = since.sub(changeDelay).sub(1);
  assertBits(since, TIME_BITS, tooSoon);
  assertBits(lastMoment, TIME_BITS, tooSoon);
  const isWaiting = chosenNow(Bool, clock, (now) => Bool(now < old.since.toBigInt()));
  const graceEnds = Provable.if(old.previous.equals(0), Field(0), old.since.add(grace));
  const { from, until } = overlap(
    { from: Field(0), until: lastMoment },
    {
      from: Provable.if(isWaiting, Field(0), graceEnds),
      until: Provable.if(isWaiting, old.since.sub(1), Field(FOREVER)),
    },
    tooSoon,
  );
  clock.requireWithin(signed, from, until);
  const previous = Provable.if(isWaiting, old.previous, old.newest);
  POLICIES.set(self, { newest: new GatedPolicy(policy).id(), previous, since });
}
