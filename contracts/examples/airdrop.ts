import {
  method,
  Permissions,
  PublicKey,
  SmartContract,
  State,
  state,
  UInt64,
  type DeployArgs,
} from 'o1js';
import { CredentialVerifier, lockedPermissions, Policy, Submission } from '../public.js';

/** Pays each eligible person once. Anyone can top it up by sending it MINA. */
export class Airdrop extends SmartContract {
  @state(Policy) policy: State<Policy> = State();
  @state(PublicKey) verifier: State<PublicKey> = State();
  @state(UInt64) amount: State<UInt64> = State();

  override async deploy(
    args: DeployArgs & { policy: Policy; verifier: PublicKey; amount: UInt64 },
  ): Promise<void> {
    args.policy.assertRoute('once');
    args.policy.app.assertEquals(this.address);
    await super.deploy(args);
    this.policy.set(args.policy);
    this.verifier.set(args.verifier);
    this.amount.set(args.amount);
    this.account.permissions.set({
      ...lockedPermissions(),
      send: Permissions.proof(),
      receive: Permissions.none(),
    });
  }

  /** The owner named the sender in the presentation, so nobody else can take the payment. */
  @method async claim(submission: Submission): Promise<void> {
    const verifier = new CredentialVerifier(this.verifier.getAndRequireEquals());
    await verifier.verifyOnce(this.policy.getAndRequireEquals(), submission);
    this.send({ to: submission.sender, amount: this.amount.getAndRequireEquals() });
  }
}
