/** The checks that every route of a `GatedContract` shares. */
import { Field, Provable, PublicKey, type AccountUpdate } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import type { Statement } from '../../src/presentation/circuit/statement.js';
import { gatedAudience } from '../../src/presentation/request/audience.js';
import { hashMessage, toMessageType } from '../../src/presentation/request/message.js';
import { InputError } from '../../src/errors.js';
import type { Route } from '../policy/policy.js';
import { checkSubmission, type Submission } from '../policy/submission.js';
import { requireTrusted } from '../registry/state.js';
import { restOnCheckpoint } from './checkpoint.js';
import { requirePolicy } from './governance.js';
import { assertNotBefore, earliest, overlap } from './period.js';
import { GatedPolicy } from './policy.js';
import type { Settings } from './state.js';

/** What a presentation must have been made for. `network`, `scope` and `method` are hashes of names. */
export class Terms extends structOf<{
  policy: GatedPolicy;
  app: PublicKey;
  network: Field;
  scope: Field;
  method: Field;
}>({ policy: GatedPolicy, app: PublicKey, network: Field, scope: Field, method: Field }) {}

/** A `PublicKey`, a `Field`, a `Bool`, an unsigned integer, a `Choice`, or a `Struct` of those. */
export type Message = object | undefined;

/** What the owner signed for a message, and what the queue records for it unless told otherwise. */
export function digestOf(message: Message): { hash: Field; record: Field } {
  const type = message?.constructor as Provable<unknown> | undefined;
  const layout = toMessageType(type);
  const fields = type?.toFields(message) ?? [];
  const hash = hashMessage(layout, fields);
  return { hash, record: fields.length === 1 ? fields[0] : hash };
}

/** Every check that needs no account state. */
export function checkGated(terms: Terms, route: Route, submission: Submission): void {
  const { policy, app, network, scope, method } = terms;
  submission.sender.isEmpty().assertTrue('a presentation for this zkApp names no sender');
  checkSubmission(policy.on(app, scope, route), network, submission, (id, message) =>
    gatedAudience(id, method, message),
  );
}

/** The policy that a submission was made under. The caller ties it to the zkApp's state. */
export function witnessPolicy(submission: Submission): GatedPolicy {
  return Provable.witness(GatedPolicy, () => {
    const { gated } = submission.evidence.get();
    if (gated !== undefined) return GatedPolicy.fromFields(gated.policy);
    throw new InputError('AUDIENCE_INVALID', "the submission's request names no method");
  }) as GatedPolicy;
}

/**
 * Requires the policy, the roots and the time. The slots go on `carrier`, a child of `self`, so that
 * the zkApp's own `currentSlot` neither replaces them nor is replaced.
 */
export function requireCurrent(
  updates: { self: AccountUpdate; carrier: AccountUpdate },
  { clock, grace, scope }: Settings,
  policy: GatedPolicy,
  proved: Pick<Statement, 'issuersRoot' | 'revocationsRoot' | 'validFrom' | 'validUntil'>,
): void {
  const { self, carrier } = updates;
  const accepted = overlap(
    { from: proved.validFrom, until: proved.validUntil },
    requirePolicy(self, policy.id(), clock, grace),
    'the policy does not hold while the presentation is valid',
  );
  const rest = restOnCheckpoint(self, policy, proved.revocationsRoot, clock);
  requireTrusted(policy.on(self.publicKey, scope, 'gate'), proved, rest.isLive);
  const until = earliest(accepted.until, rest.until);
  assertNotBefore(until, accepted.from, 'the checkpoint has expired; prove again');
  clock.requireWithin(carrier, accepted.from, until);
}
