import { method, State, state, UInt32, type Field } from 'o1js';
import { GatedContract } from '../gated/gated-contract.js';
import {
  Checkpoint,
  Choice,
  GatedBatch,
  Settlement,
  slotAt,
  Submission,
  type Admitted,
  type GateOptions,
  type QueueEntry,
} from '../public.js';

export class Answer extends Choice(['no', 'yes', 'abstain']) {}

/** An anonymous poll with no admin. Its Spec reveals `{ weight: UInt32 }`, and nothing else. */
export class WeightedPoll extends GatedContract {
  @state(UInt32) closingSlot: State<UInt32> = State();

  override async setUp(options: GateOptions & { closesAt: Date | string }): Promise<void> {
    await super.setUp(options);
    this.closingSlot.set(slotAt(options.closesAt, options));
  }

  @method async vote(ballot: Submission, answer: Answer): Promise<void> {
    this.requireOpen();
    await this.submit(ballot, answer, weighed);
  }

  @method async voteBatch(ballots: GatedBatch): Promise<void> {
    this.requireOpen();
    await this.submitBatch(ballots, Answer, weighed);
  }

  @method override async settle(settlement: Settlement): Promise<void> {
    await super.settle(settlement);
  }

  @method override async checkpoint(checkpoint: Checkpoint): Promise<void> {
    await super.checkpoint(checkpoint);
  }

  private requireOpen(): void {
    this.currentSlot.requireBetween(UInt32.zero, this.closingSlot.getAndRequireEquals().sub(1));
  }
}

const ANSWERS = BigInt(Answer.labels.length);

/** The queue records one field for a ballot, which here holds both the weight and the answer. */
function weighed(answer: Answer, ballot: Admitted): Field {
  const { weight } = ballot.outputs({ weight: UInt32 });
  return weight.value.mul(ANSWERS).add(answer.index);
}

/** The weight behind each answer, from the chain client's `settledEntries`. */
export function tally(counted: Iterable<QueueEntry>): Record<string, bigint> {
  const totals = Object.fromEntries(Answer.labels.map((label) => [label, 0n]));
  for (const { message } of counted) {
    totals[Answer.labels[Number(message % ANSWERS)]] += message / ANSWERS;
  }
  return totals;
}
