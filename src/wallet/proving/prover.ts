import { composeAttestation, type Answered } from '../../presentation/composition/compose.js';
import type { EvidenceOptions } from '../../presentation/evidence.js';
import type { OwnerSigner } from '../../presentation/circuit/owner.js';
import type { Presentation } from '../../presentation/presentation.js';
import { prove, type ProveStep } from '../../presentation/prove.js';
import type { CompileOptions } from '../../presentation/provers/prover.js';
import type { PresentationRequest } from '../../presentation/request/request.js';

export interface Progress {
  step: ProveStep;
  /** Where the proving keys came from, if the prover knows. Set when `proving` begins. */
  keys?: 'cached' | 'compiled';
}

export interface JobControl {
  signal?: AbortSignal;
  /** Called as each step begins. */
  onProgress?(progress: Progress): void;
}

export interface ProofJob extends JobControl {
  owner: OwnerSigner;
  /** Every attestation is named in `inputs`. */
  evidence: Omit<EvidenceOptions, 'credentials'>;
}

/** Where a wallet's proofs are made. */
export interface WalletProver {
  /** The presentation must carry its opening. */
  prove(request: PresentationRequest, job: ProofJob): Promise<Presentation>;
  compose(parts: readonly Answered[], control: JobControl): Promise<Presentation>;
}

/** Proves on this thread, which it blocks. A cancellation takes effect between two steps. */
export function inProcessProver({ cache }: CompileOptions = {}): WalletProver {
  return {
    prove: (request, { owner, evidence, signal, onProgress }) =>
      prove(request, {
        ...evidence,
        owner,
        cache,
        // The owner saw it when asked for consent.
        onWarning: () => undefined,
        onStep(step) {
          signal?.throwIfAborted();
          onProgress?.({ step });
        },
      }),
    async compose(parts, { onProgress }) {
      onProgress?.({ step: 'proving' });
      return (await composeAttestation(parts, { cache })).presentation;
    },
  };
}
