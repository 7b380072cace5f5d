import { method, PublicKey, State, state, Struct, UInt32, UInt64 } from 'o1js';
import {
  Checkpoint,
  Choice,
  GatedContract,
  PolicyChange,
  Submission,
} from '../../../contracts/public.js';

export class Size extends Choice(['small', 'large']) {}
export class Order extends Struct({ to: PublicKey, size: Size, count: UInt32 }) {}

/** Uses all that a `GatedContract` has but the queue, and sets slots of its own beside each. */
export class Door extends GatedContract {
  @state(UInt32) count = State<UInt32>();

  @method override async init() {
    super.init();
  }

  @method async enter(submission: Submission) {
    await this.verify(submission);
    this.anyTime();
  }

  @method async order(submission: Submission, order: Order) {
    await this.verify(submission, order);
    this.count.set(order.count);
  }

  @method async pair(first: Submission, second: Submission) {
    await this.verify(first);
    await this.verify(second);
  }

  @method async claim(submission: Submission) {
    await this.verifyOnce(submission);
  }

  @method async pay(to: PublicKey, amount: UInt64) {
    this.send({ to, amount });
  }

  @method override async deposit(amount: UInt64) {
    await super.deposit(amount);
  }

  @method override async changePolicy(change: PolicyChange) {
    await super.changePolicy(change);
    this.anyTime();
  }

  @method override async checkpoint(checkpoint: Checkpoint) {
    await super.checkpoint(checkpoint);
    this.anyTime();
  }

  private anyTime() {
    this.currentSlot.requireBetween(UInt32.zero, UInt32.MAXINT());
  }
}
