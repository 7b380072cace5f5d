import { method, PublicKey } from 'o1js';
import { GatedContract } from '../../../contracts/gated/gated-contract.js';
import { Choice, Settlement, Submission } from '../../../contracts/public.js';

export const PAYMENT = 5_000_000_000n;

export class Answer extends Choice(['no', 'yes']) {}

/** Each eligible person gets one payment and one vote. It reads no outputs, so any Spec fits. */
export class Club extends GatedContract {
  @method async claim(submission: Submission, recipient: PublicKey): Promise<void> {
    await this.verifyOnce(submission, recipient);
    this.send({ to: recipient, amount: PAYMENT });
  }

  @method async vote(ballot: Submission, answer: Answer): Promise<void> {
    await this.submit(ballot, answer);
  }

  @method override async settle(settlement: Settlement): Promise<void> {
    await super.settle(settlement);
  }
}
