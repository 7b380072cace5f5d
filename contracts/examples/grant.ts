import { method, PublicKey, State, state, UInt32, UInt64 } from 'o1js';
import { GatedContract } from '../gated/gated-contract.js';
import { Checkpoint, PolicyChange, slotAt, Submission, type GateOptions } from '../public.js';

export interface GrantOptions extends GateOptions {
  /** Nanomina for each person. */
  amount: bigint | string;
  /** The address that gets back what is left from `endsAt` on. */
  funder: string;
  endsAt: Date | string;
}

/** Pays each eligible person once, at an address of their choice. Anyone may relay the claim. */
export class Grant extends GatedContract {
  @state(UInt64) amount: State<UInt64> = State();
  @state(PublicKey) funder: State<PublicKey> = State();
  @state(UInt32) endSlot: State<UInt32> = State();

  override async setUp(options: GrantOptions): Promise<void> {
    await super.setUp(options);
    this.amount.set(UInt64.from(options.amount));
    this.funder.set(PublicKey.fromBase58(options.funder));
    this.endSlot.set(slotAt(options.endsAt, options));
  }

  @method async claim(submission: Submission, recipient: PublicKey): Promise<void> {
    await this.verifyOnce(submission, recipient);
    this.currentSlot.requireBetween(UInt32.zero, this.endSlot.getAndRequireEquals().sub(1));
    this.send({ to: recipient, amount: this.amount.getAndRequireEquals() });
  }

  /** It can only pay the funder, so it needs no signature. */
  @method async reclaim(amount: UInt64): Promise<void> {
    this.currentSlot.requireBetween(this.endSlot.getAndRequireEquals(), UInt32.MAXINT());
    this.send({ to: this.funder.getAndRequireEquals(), amount });
  }

  @method override async deposit(amount: UInt64): Promise<void> {
    await super.deposit(amount);
  }

  @method override async changePolicy(change: PolicyChange): Promise<void> {
    await super.changePolicy(change);
  }

  @method override async checkpoint(checkpoint: Checkpoint): Promise<void> {
    await super.checkpoint(checkpoint);
  }
}
