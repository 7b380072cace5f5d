import { proxy, wrap, type Remote } from 'comlink';
import { RefusedError } from '../../errors.js';
import type { Presentation } from '../../presentation/presentation.js';
import { unlessCancelled } from './cancel.js';
import {
  fromOutcome,
  packEvidence,
  packPresentation,
  toOutcome,
  unpackPresentation,
  type OpenedPresentation,
  type Outcome,
} from './messages.js';
import type { JobControl, WalletProver } from './prover.js';
import { READY, type Page, type ProverService } from './worker-server.js';

/**
 * Proves in a Web Worker whose script calls `serveProver()`. Each job gets a new worker, which ends
 * with it: that is how a cancellation stops a proof, and how the prover's memory is given back.
 */
export function workerProver(startWorker: () => Worker): WalletProver {
  return {
    prove(request, { owner, evidence, ...control }) {
      const page: Page = {
        report: (progress) => control.onProgress?.(progress),
        getAddress: () => toOutcome(() => owner.getAddress(), 'WALLET_FAILED'),
        signFields: (fields) => toOutcome(() => owner.signFields(fields), 'WALLET_FAILED'),
        createNullifier: (fields) =>
          toOutcome(() => owner.createNullifier(fields), 'WALLET_FAILED'),
      };
      return runJob(startWorker, control, (service) =>
        service.prove(request.toJSON(), packEvidence(request, evidence), proxy(page)),
      );
    },
    compose(parts, control) {
      control.onProgress?.({ step: 'proving' });
      return runJob(startWorker, control, (service) =>
        service.compose(
          parts.map((part) => ({
            request: part.request.toJSON(),
            ...packPresentation(part.presentation),
          })),
        ),
      );
    },
  };
}

async function runJob(
  startWorker: () => Worker,
  { signal }: JobControl,
  job: (service: Remote<ProverService>) => Promise<Outcome<OpenedPresentation>>,
): Promise<Presentation> {
  const worker = startWorker();
  const outcome = new Promise<Outcome<OpenedPresentation>>((resolve, reject) => {
    worker.addEventListener('error', ({ message }) => {
      const reason = message || 'its script did not load';
      reject(new RefusedError('PROVER_FAILED', `the prover's worker failed: ${reason}`));
    });
    // A message sent while the worker's modules are still loading can be lost.
    worker.addEventListener('message', ({ data }) => {
      if (data === READY)
        Promise.resolve()
          .then(() => job(wrap(worker)))
          .then(resolve, reject);
    });
  });
  try {
    return unpackPresentation(fromOutcome(await unlessCancelled(signal, () => outcome)));
  } finally {
    worker.terminate();
  }
}
