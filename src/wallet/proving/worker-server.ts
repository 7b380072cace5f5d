import { expose, type Remote } from 'comlink';
import { setNumberOfWorkers } from 'o1js';
import { InputError } from '../../errors.js';
import '../../formats/index.js';
import { openKeyCache } from '../../platform/browser-key-cache.js';
import { composeAttestation } from '../../presentation/composition/compose.js';
import type { NullifierJson, OwnerSigner } from '../../presentation/circuit/owner.js';
import { prove } from '../../presentation/prove.js';
import { PresentationRequest } from '../../presentation/request/request.js';
import {
  fromOutcome,
  packPresentation,
  toOutcome,
  unpackEvidence,
  unpackPresentation,
  type OpenedPresentation,
  type Outcome,
} from './messages.js';
import type { Progress, ProofJob } from './prover.js';

/** What the worker asks of the page, since wallets inject themselves only there. */
export interface Page {
  report(progress: Progress): void;
  getAddress(): Promise<Outcome<string>>;
  signFields(fields: bigint[]): Promise<Outcome<string>>;
  createNullifier(fields: bigint[]): Promise<Outcome<NullifierJson>>;
}

type Part = OpenedPresentation & { request: unknown };

export interface ProverService {
  prove(
    request: unknown,
    evidence: ProofJob['evidence'],
    page: Page,
  ): Promise<Outcome<OpenedPresentation>>;
  compose(parts: Part[]): Promise<Outcome<OpenedPresentation>>;
}

export const READY = 'attesta-prover-ready';

/** The whole script of a `workerProver`'s worker. Compiled keys are kept in IndexedDB. */
export function serveProver(): void {
  // o1js leaves a core for the page, but here the thread that calls it only waits.
  setNumberOfWorkers(navigator.hardwareConcurrency);
  expose({
    prove: (request: unknown, evidence: ProofJob['evidence'], page: Remote<Page>) =>
      toOutcome(() => proveJob(request, evidence, page), 'PROVER_FAILED'),
    compose: (parts: Part[]) => toOutcome(() => composeJob(parts), 'PROVER_FAILED'),
  });
  postMessage(READY);
}

async function proveJob(
  json: unknown,
  evidence: ProofJob['evidence'],
  page: Remote<Page>,
): Promise<OpenedPresentation> {
  assertIsolated();
  const request = PresentationRequest.fromJSON(json);
  const owner: OwnerSigner = {
    getAddress: async () => fromOutcome(await page.getAddress()),
    signFields: async (fields) => fromOutcome(await page.signFields(fields)),
    createNullifier: async (fields) => fromOutcome(await page.createNullifier(fields)),
  };
  const cache = await openKeyCache(`${request.spec.hash}:${request.offChainOnly}`);
  const presentation = await prove(request, {
    ...unpackEvidence(evidence),
    owner,
    cache,
    // The owner saw it when asked for consent.
    onWarning: () => undefined,
    async onStep(step) {
      if (step !== 'proving') return page.report({ step });
      void page.report({ step, keys: cache.hadProvingKeys() ? 'cached' : 'compiled' });
      // Now rather than at the end, so that a cancelled proof still leaves its keys.
      await cache.save();
    },
  });
  await cache.save();
  return packPresentation(presentation);
}

async function composeJob(parts: Part[]): Promise<OpenedPresentation> {
  assertIsolated();
  const answered = parts.map((part) => ({
    request: PresentationRequest.fromJSON(part.request),
    presentation: unpackPresentation(part),
  }));
  const cache = await openKeyCache('composition');
  const { presentation } = await composeAttestation(answered, { cache });
  await cache.save();
  return packPresentation(presentation);
}

function assertIsolated(): void {
  if (globalThis.crossOriginIsolated !== false) return;
  throw new InputError(
    'NOT_ISOLATED',
    'proving needs a cross-origin isolated page: serve it over https or from localhost, with Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp',
  );
}
