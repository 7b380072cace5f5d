import type { Credential } from '../credential/credential.js';
import type { Presentation } from '../presentation/presentation.js';
import { createProgram, type RunOptions } from '../presentation/program.js';
import type { PresentationRequest } from '../presentation/request/request.js';
import { verify } from '../presentation/verify.js';
import { CheckedSpec } from '../spec/spec.js';
import {
  credentialProgram,
  type CredentialProgram,
  type ProgramDefinition,
} from './credential-program.js';
import { readSpec } from './read-spec.js';
import { Rule } from './rule.js';

/** A program, a rule or a Spec. */
export type CredentialStatement = CredentialProgram | ProgramDefinition | Rule | CheckedSpec;

export interface CredentialProveOptions extends RunOptions {
  /** The program's inputs, public and private, by name. */
  inputs?: Record<string, unknown>;
}

export interface CredentialProof {
  proof: Presentation;
  proofId: string;
  /** The proof was verified against `publicParams.request`; one that fails is never returned. */
  valid: true;
  /** A verifier checks that the request asks what it wants, and names issuers that it trusts. */
  publicParams: { request: PresentationRequest; outputs: unknown };
}

/** Without `issuers` or a `registry`, the request names the credential's own issuer. */
export async function proveCredential(
  credential: Credential,
  statement: CredentialStatement,
  options: CredentialProveOptions,
): Promise<CredentialProof> {
  const spec = specOf(statement);
  const issuers = options.issuers ?? (options.registry ? undefined : [credential.issuer]);
  // `run` hands its options on to `prove`, which fits the credential to the Spec's attestation.
  const terms = { ...options, issuers, credentials: [credential] };
  const { request, presentation } = await createProgram(spec).run(options.inputs ?? {}, terms);
  const { outputs } = await verify(request, presentation, {
    registry: options.registry,
    at: options.at,
  });
  return {
    proof: presentation,
    proofId: presentation.id,
    valid: true,
    publicParams: { request, outputs },
  };
}

function specOf(statement: CredentialStatement): CheckedSpec {
  if (statement instanceof CheckedSpec) return statement;
  if (statement instanceof Rule) return readSpec({ rules: [statement] }).spec;
  const isCreated = typeof statement === 'object' && statement !== null && 'spec' in statement;
  return isCreated ? statement.spec : credentialProgram.create(statement).spec;
}
