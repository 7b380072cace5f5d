import { Field, Unconstrained } from 'o1js';
import { sideLoader, type Evidence, type KeyedProof } from '../../src/core/side-loading.js';
import { structOf } from '../../src/core/struct.js';
import { PINNED_KEY_HASHES } from '../pinned-keys.js';
import { SettlementRange } from './settlement-program.js';

const ranges = sideLoader<SettlementRange>(SettlementRange);

interface SettlementFields {
  range: SettlementRange;
  evidence: Unconstrained<Evidence<SettlementRange>>;
}

/** The argument of `CredentialVerifier.settle`. */
export class Settlement extends structOf<SettlementFields>({
  range: SettlementRange,
  evidence: Unconstrained.withEmpty(undefined),
}) {
  static async from(keyed: KeyedProof): Promise<Settlement> {
    const evidence = await ranges.parse(keyed);
    const range = evidence.proof.publicInput;
    return new Settlement({ range, evidence: Unconstrained.from(evidence) });
  }

  verify(): void {
    const { settlement, smallSettlement } = PINNED_KEY_HASHES;
    ranges.verify(this.evidence, this.range, [Field(settlement), Field(smallSettlement)]);
  }
}
