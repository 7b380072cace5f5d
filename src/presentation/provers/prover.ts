import type { Cache, VerificationKey } from 'o1js';
import { serial, type Serial } from '../../core/serial.js';
import type { CheckedSpec } from '../../spec/spec.js';
import type { PresentationWitness } from '../circuit/circuit.js';
import type { Presentation, ProofData } from '../presentation.js';
import type { Statement } from '../circuit/statement.js';

export interface CompileOptions {
  /** Where compiled keys are kept. Default: on disk under Node, nowhere in a browser. */
  cache?: Cache;
}

/** A verification key as o1js gives it, or as its JSON. */
export type VerificationKeyLike = VerificationKey | { data: string; hash: string };

/** Checks the proofs of one program. */
export interface ProofChecker {
  /** From the cache if it is there; otherwise this compiles. */
  verificationKey(options?: CompileOptions): Promise<VerificationKey>;
  verify(presentation: Presentation, key: VerificationKeyLike): Promise<boolean>;
}

/** One Spec's circuit under one proof system. */
export interface Prover extends ProofChecker {
  compile(options?: CompileOptions): Promise<VerificationKey>;
  prove(
    statement: Statement,
    witness: PresentationWitness,
    options?: CompileOptions,
  ): Promise<ProofData>;
}

export function programName(spec: CheckedSpec): string {
  return `attesta-${spec.hash.toString(16).padStart(62, '0').slice(0, 32)}`;
}

/** o1js keeps its circuit state in globals, so two runs at once would corrupt each other. */
export const oneAtATime: Serial = serial();
