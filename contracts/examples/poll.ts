import { method, PublicKey, SmartContract, State, state, UInt32, type DeployArgs } from 'o1js';
import {
  CredentialVerifier,
  firstUses,
  lockedPermissions,
  Policy,
  Submission,
  type QueueEntry,
} from '../public.js';

/** An anonymous poll. A ballot is a presentation whose message is the number of a choice. */
export class Poll extends SmartContract {
  @state(Policy) policy: State<Policy> = State();
  @state(PublicKey) verifier: State<PublicKey> = State();
  @state(UInt32) choices: State<UInt32> = State();

  override async deploy(
    args: DeployArgs & { policy: Policy; verifier: PublicKey; choices: number },
  ): Promise<void> {
    args.policy.assertRoute('queue');
    args.policy.app.assertEquals(this.address);
    await super.deploy(args);
    this.policy.set(args.policy);
    this.verifier.set(args.verifier);
    this.choices.set(UInt32.from(args.choices));
    this.account.permissions.set(lockedPermissions());
  }

  @method async vote(ballot: Submission): Promise<void> {
    ballot.message.assertLessThan(this.choices.getAndRequireEquals().value, 'no such choice');
    const verifier = new CredentialVerifier(this.verifier.getAndRequireEquals());
    await verifier.submit(this.policy.getAndRequireEquals(), ballot);
  }
}

/**
 * The votes for each choice, from the verifier's actions in order. A ballot can reach the verifier
 * without passing `vote`, in a batch for instance, so one with no such choice is spoiled here.
 */
export function tally(policy: Policy, choices: number, entries: Iterable<QueueEntry>): number[] {
  const id = policy.id().toBigInt();
  const votes = Array<number>(choices).fill(0);
  for (const { policyId, message } of firstUses(entries)) {
    if (policyId === id && message < choices) votes[Number(message)]++;
  }
  return votes;
}
