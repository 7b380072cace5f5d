import { Field, Unconstrained } from 'o1js';
import { sideLoader, type Evidence, type KeyedProof } from '../../src/core/side-loading.js';
import { structOf } from '../../src/core/struct.js';
import { PINNED_KEY_HASHES } from '../pinned-keys.js';
import { Actions } from './entries.js';
import { SettlementRange } from './settlement-program.js';

const ranges = sideLoader<SettlementRange>(SettlementRange);

/** The list hashes of a settlement's last account updates, and the action state before them. */
export interface Tail {
  actionState: bigint;
  lists: bigint[];
}

interface SettlementFields {
  range: SettlementRange;
  evidence: Unconstrained<Evidence<SettlementRange> & { tail?: Tail }>;
}

/** The argument of `settle`. */
export class Settlement extends structOf<SettlementFields>({
  range: SettlementRange,
  evidence: Unconstrained.withEmpty(undefined),
}) {
  /** A `GatedContract` needs the plan's `tail`. */
  static async from(keyed: KeyedProof, tail?: Tail): Promise<Settlement> {
    const evidence = await ranges.parse(keyed);
    const range = evidence.proof.publicInput;
    return new Settlement({ range, evidence: Unconstrained.from({ ...evidence, tail }) });
  }

  /** Every check that needs no account state. */
  verify(): SettlementRange {
    const { settlement, smallSettlement } = PINNED_KEY_HASHES;
    ranges.verify(this.evidence, this.range, [Field(settlement), Field(smallSettlement)]);
    const { from, to } = this.range;
    const message = 'a settlement starts and ends between account updates';
    from.openList.assertEquals(Actions.empty().hash, message);
    to.openList.assertEquals(Actions.empty().hash, message);
    from.tip.assertEquals(from.settled, 'a settlement starts at the settled action state');
    // An empty settlement would push roots out of the ring for nothing.
    to.settled.equals(from.settled).assertFalse('the settlement holds no action');
    return this.range;
  }
}
