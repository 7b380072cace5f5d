import { CredentialVerifier, Policy, Submission } from 'attesta/contracts';
import { Field, method, PublicKey, SmartContract, State, state } from 'o1js';

export class Gate extends SmartContract {
  @state(Policy) policy = State<Policy>();
  @state(PublicKey) verifier = State<PublicKey>();
  @state(Field) lastMessage = State<Field>();

  @method async enter(submission: Submission) {
    const verifier = new CredentialVerifier(this.verifier.getAndRequireEquals());
    await verifier.verify(this.policy.getAndRequireEquals(), submission);
    this.lastMessage.set(submission.message);
  }
}
