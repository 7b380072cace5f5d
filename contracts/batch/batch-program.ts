/** Proves that a list of actions stands for presentations that one policy accepts. */
import { Bool, Field, Provable, SelfProof, Unconstrained, ZkProgram } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import { isLess } from '../../src/gadgets/range.js';
import { TIME_BITS } from '../../src/presentation/circuit/statement.js';
import { Policy, storedKey } from '../policy/policy.js';
import type { RecursiveProgram } from '../gadgets/program.js';
import { pushAction, type QueueEntry } from '../queue/entries.js';
import { checkSubmission, Submission } from '../policy/submission.js';

interface SummaryFields {
  policyId: Field;
  network: Field;
  issuersRoot: Field;
  revocationsRoot: Field;
  /** When every presentation is valid. */
  validFrom: Field;
  validUntil: Field;
  /** The hash of the action list without these entries, and with them. */
  listBefore: Field;
  listAfter: Field;
}

/** What is left for the contract to check, once for the whole batch. */
export class BatchSummary extends structOf<SummaryFields>({
  policyId: Field,
  network: Field,
  issuersRoot: Field,
  revocationsRoot: Field,
  validFrom: Field,
  validUntil: Field,
  listBefore: Field,
  listAfter: Field,
}) {}

export interface LeafInput<Terms = Policy> {
  policy: Terms;
  /** One or two. */
  submissions: Submission[];
}

/** What differs between the shared verifier's batches and a `GatedContract`'s. */
export interface BatchRules<Terms> {
  entryOf(policyId: Field, submission: Submission): QueueEntry<Field>;
  /** Witnesses the terms and ties them to the summary. The result checks one submission. */
  admitter(
    claimed: Pick<BatchSummary, 'policyId' | 'network'>,
    terms: () => Terms,
  ): (submission: Submission) => void;
}

export function entryOf(policyId: Field, { statement, message }: Submission): QueueEntry<Field> {
  return { policyId, key: storedKey(policyId, statement.nullifier), message };
}

export const sharedRules: BatchRules<Policy> = {
  entryOf,
  admitter(claimed, given) {
    const policy = new Policy(Provable.witness(Policy, given));
    policy.id().assertEquals(claimed.policyId, 'the batch is for another policy');
    policy.assertRoute('queue');
    return (submission) => {
      checkSubmission(policy, claimed.network, submission);
      submission.sender.isEmpty().assertTrue('a presentation for one sender cannot be batched');
    };
  },
};

export function summarize(
  context: Pick<BatchSummary, 'policyId' | 'network' | 'listBefore'>,
  submission: Submission,
  toEntry = entryOf,
): BatchSummary {
  const { policyId, network, listBefore } = context;
  const { issuersRoot, revocationsRoot, validFrom, validUntil } = submission.statement;
  const listAfter = pushAction(listBefore, toEntry(policyId, submission));
  const terms = { policyId, network, issuersRoot, revocationsRoot, validFrom, validUntil };
  return new BatchSummary({ ...terms, listBefore, listAfter });
}

export function joinSummaries(left: BatchSummary, right: BatchSummary): BatchSummary {
  for (const name of ['policyId', 'network', 'issuersRoot', 'revocationsRoot'] as const) {
    left[name].assertEquals(right[name], `the parts of a batch differ in ${name}`);
  }
  left.listAfter.assertEquals(right.listBefore, 'the two parts do not meet');
  const startsFirst = isLess(left.validFrom, right.validFrom, TIME_BITS);
  const endsFirst = isLess(left.validUntil, right.validUntil, TIME_BITS);
  return new BatchSummary({
    ...left,
    validFrom: Provable.if(startsFirst, right.validFrom, left.validFrom),
    validUntil: Provable.if(endsFirst, left.validUntil, right.validUntil),
    listAfter: right.listAfter,
  });
}

function assertSummary(claimed: BatchSummary, actual: Field[]): void {
  BatchSummary.toFields(claimed).forEach((field, index) => {
    field.assertEquals(actual[index], 'the summary is not that of the presentations');
  });
}

type Part = SelfProof<BatchSummary, void>;

export const batchProgram = batchProgramOf('attesta-batch', sharedRules);

export function batchProgramOf<Terms>(
  name: string,
  rules: BatchRules<Terms>,
): RecursiveProgram<BatchSummary, LeafInput<Terms>> {
  return ZkProgram({
    name,
    publicInput: BatchSummary,
    methods: {
      leaf: {
        privateInputs: [Unconstrained],
        async method(claimed: BatchSummary, input: Unconstrained<LeafInput<Terms>>) {
          const admit = rules.admitter(claimed, () => input.get().policy);
          // A lone presentation is verified twice and listed once.
          const [first, second] = [0, -1].map((index) => {
            const submission = Provable.witness(Submission, () =>
              input.get().submissions.at(index)!,
            );
            admit(submission as Submission);
            return submission as Submission;
          });
          const one = summarize(claimed, first, rules.entryOf);
          const both = joinSummaries(
            one,
            summarize({ ...one, listBefore: one.listAfter }, second, rules.entryOf),
          );
          const isPair = Provable.witness(Bool, () => input.get().submissions.length === 2);
          const single = BatchSummary.toFields(one);
          assertSummary(
            claimed,
            BatchSummary.toFields(both).map((field, at) => Provable.if(isPair, field, single[at])),
          );
        },
      },
      merge: {
        privateInputs: [SelfProof, SelfProof],
        async method(claimed: BatchSummary, left: Part, right: Part) {
          left.verify();
          right.verify();
          const joined = joinSummaries(left.publicInput, right.publicInput);
          assertSummary(claimed, BatchSummary.toFields(joined));
        },
      },
    },
  }) as unknown as RecursiveProgram<BatchSummary, LeafInput<Terms>>;
}
