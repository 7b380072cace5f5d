import { Field, Provable, Unconstrained } from 'o1js';
import { sideLoader, type Evidence, type KeyedProof } from '../../src/core/side-loading.js';
import { structOf } from '../../src/core/struct.js';
import { InputError } from '../../src/errors.js';
import { PINNED_KEY_HASHES } from '../pinned-keys.js';
import { Actions } from '../queue/entries.js';
import { BatchSummary } from './batch-program.js';

const summaries = sideLoader<BatchSummary>(BatchSummary);

interface BatchFields {
  summary: BatchSummary;
  actions: Unconstrained<string[][]>;
  evidence: Unconstrained<Evidence<BatchSummary>>;
}

/** The argument of `CredentialVerifier.submitBatch`. */
export class Batch extends structOf<BatchFields>({
  summary: BatchSummary,
  actions: Unconstrained.withEmpty([]),
  evidence: Unconstrained.withEmpty(undefined),
}) {
  /** `actions` are those of the plan. */
  static async from(keyed: KeyedProof, actions: string[][]): Promise<Batch> {
    const evidence = await summaries.parse(keyed);
    const summary = evidence.proof.publicInput;
    if (!Actions.fromJSON(actions).hash.equals(summary.listAfter).toBoolean()) {
      throw new InputError('BATCH_INVALID', 'these are not the actions that the batch proves');
    }
    return new Batch({
      summary,
      actions: Unconstrained.from(actions),
      evidence: Unconstrained.from(evidence),
    });
  }

  verify(): void {
    summaries.verify(this.evidence, this.summary, [Field(PINNED_KEY_HASHES.batch)]);
  }

  /** Mina hashes the data itself, so data that differs from the proved hash voids the proof. */
  toActions(): { hash: Field; data: Field[][] } {
    let data: Field[][] = [];
    Provable.asProver(() => {
      data = this.actions.get().map((action) => action.map((field) => Field(field)));
    });
    return { hash: this.summary.listAfter, data };
  }
}
