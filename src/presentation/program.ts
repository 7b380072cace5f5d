import type { VerificationKey } from 'o1js';
import { inputsOf, type CheckedSpec, type SpecTypes } from '../spec/spec.js';
import type { Presentation } from './presentation.js';
import { prove, type ProveOptions } from './prove.js';
import { programName, type CompileOptions } from './provers/prover.js';
import { proverFor } from './provers/prover-for.js';
import { PresentationRequest, type RequestOptions, type RequestTerms } from './request/request.js';

/** Who proves, for whom, and which issuers are trusted. */
export type RunOptions = Omit<RequestTerms, 'registry'> &
  Omit<ProveOptions, 'inputs' | 'credentials'>;

export interface RunResult<T extends SpecTypes> {
  outputs: T['outputs'];
  request: PresentationRequest<T>;
  presentation: Presentation<T['outputs']>;
}

export interface Program<T extends SpecTypes = SpecTypes> {
  /** Derived from the Spec's hash. */
  readonly name: string;
  readonly spec: CheckedSpec<T>;
  /** Optional: `run` and `prove` compile when they need to. */
  compile(
    options?: CompileOptions & { offChainOnly?: boolean },
  ): Promise<{ verificationKey: VerificationKey }>;
  /** Makes a request and proves it, in one step. */
  run(inputs: T['request'] & T['secrets'], options: RunOptions): Promise<RunResult<T>>;
}

export function createProgram<T extends SpecTypes>(spec: CheckedSpec<T>): Program<T> {
  return {
    name: programName(spec),
    spec,
    async compile(options) {
      return { verificationKey: await proverFor(spec, options?.offChainOnly).compile(options) };
    },
    async run(inputs, options) {
      const publicNames = inputsOf(spec, 'public').map(([name]) => name);
      const pick = (isPublic: boolean): object =>
        Object.fromEntries(
          Object.entries(inputs).filter(([name]) => publicNames.includes(name) === isPublic),
        );
      const terms = { ...options, registry: options?.registry?.address, spec, inputs: pick(true) };
      const request = PresentationRequest.create(terms as RequestOptions<T>);
      const presentation = await prove(request, { ...options, inputs: pick(false) });
      return { outputs: presentation.outputs, request, presentation };
    },
  };
}

/** The request with its Spec's `keyHash`. It compiles unless the key is cached. */
export async function pinKey<T extends SpecTypes>(
  request: PresentationRequest<T>,
  options?: CompileOptions,
): Promise<PresentationRequest<T>> {
  const { hash } = await proverFor(request.spec, request.offChainOnly).verificationKey(options);
  return request.withTerms({ keyHash: hash });
}
