/** Finds the stored credentials that answer a request, with no prover and no signature. */
import { toPublicKey } from '../core/keys.js';
import { AttestaError, RefusedError, type ErrorCode } from '../errors.js';
import { own } from '../io/json.js';
import { gatherEvidence, type EvidenceOptions } from '../presentation/evidence.js';
import { newCredentialWarning } from '../presentation/new-credential.js';
import { preview } from '../presentation/prove.js';
import type { PresentationRequest } from '../presentation/request/request.js';
import { inputsOf } from '../spec/spec.js';
import type { HeldCredential } from './held.js';

/** Private inputs, Merkle sets, the registry's state and the time, as `prove` takes them. */
export type MatchOptions = Omit<EvidenceOptions, 'credentials' | 'inputs'> & {
  inputs?: Record<string, unknown>;
};

export interface Matches {
  /** Newest first, each with the Spec's inputs that it can fill. */
  fitting: { credential: HeldCredential; inputs: string[] }[];
  unfit: { credential: HeldCredential; code: ErrorCode; reason: string }[];
  /** Why the request cannot be proved; null if it can. */
  problem: { code: ErrorCode; reason: string } | null;
}

/** The credentials that a proof will use, by the Spec's input names, and what it will reveal. */
export interface Choice {
  credentials: Record<string, HeldCredential>;
  outputs: unknown;
}

type Pinned = Record<string, HeldCredential>;

export class Matcher {
  /** The attestations that the store must supply. */
  private readonly slots: string[];

  constructor(
    private readonly request: PresentationRequest,
    private readonly owner: string,
    private readonly held: readonly HeldCredential[],
    private readonly options: MatchOptions,
  ) {
    this.slots = inputsOf(request.spec, 'attestation')
      .filter(
        ([name, { kind }]) => kind !== 'none' && own(options.inputs ?? {}, name) === undefined,
      )
      .map(([name]) => name);
  }

  matches(): Matches {
    const matches: Matches = { fitting: [], unfit: [], problem: null };
    for (const credential of this.held) {
      const errors = this.slots.map((slot) => this.refusal({ [slot]: credential }));
      const inputs = this.slots.filter((_, index) => errors[index] === undefined);
      if (inputs.length > 0) matches.fitting.push({ credential, inputs });
      else matches.unfit.push({ credential, ...this.explain(errors as AttestaError[]) });
    }
    const problem = matches.fitting.length > 0 ? undefined : this.refusal({});
    return {
      ...matches,
      problem: problem ? { code: problem.code, reason: problem.message } : null,
    };
  }

  /** Takes the newest credential that works for each input. Throws the reason if there is none. */
  choose(): Choice {
    const credentials: Pinned = {};
    for (const slot of this.slots) {
      const used = Object.values(credentials);
      const chosen = [...this.held.filter((held) => !used.includes(held)), ...used].find(
        (held) => this.refusal({ ...credentials, [slot]: held }) === undefined,
      );
      if (chosen === undefined) break;
      credentials[slot] = chosen;
    }
    return { credentials, outputs: this.preview(credentials) };
  }

  /** The options of `prove` that name exactly these credentials. */
  evidence(pinned: Pinned): MatchOptions {
    const { inputs, sets, registry, at } = this.options;
    const named = Object.entries(pinned).map(([slot, held]) => [slot, held.credential]);
    return { inputs: { ...inputs, ...Object.fromEntries(named) }, sets, registry, at };
  }

  /** What the owner should know about the sets, and about proving now with these credentials. */
  warnings(pinned: Pinned): string[] {
    const owner = toPublicKey(this.owner, 'the owner');
    const isNew = newCredentialWarning(gatherEvidence(this.request, owner, this.evidence(pinned)));
    const slips = (this.options.sets ?? []).flatMap(({ warnings }, index) =>
      warnings.map((warning) => `set ${index + 1}: ${warning}`),
    );
    return isNew === undefined ? slips : [isNew, ...slips];
  }

  private preview(pinned: Pinned): unknown {
    if (this.held.length === 0 && this.slots.length > 0) {
      throw new RefusedError(
        'CREDENTIAL_UNFIT',
        'there is no credential to answer this request with',
      );
    }
    const credentials = this.held.map((held) => held.credential);
    return preview(this.request, { ...this.evidence(pinned), credentials, owner: this.owner });
  }

  private refusal(pinned: Pinned): AttestaError | undefined {
    try {
      this.preview(pinned);
      return undefined;
    } catch (error) {
      if (error instanceof AttestaError) return error;
      throw error;
    }
  }

  private explain(errors: AttestaError[]): { code: ErrorCode; reason: string } {
    if (errors.length === 0)
      return { code: 'CREDENTIAL_UNFIT', reason: 'the request needs no stored credential' };
    const reasons = errors.map(({ message }, index) =>
      errors.length > 1 ? `as ${this.slots[index]}: ${message}` : message,
    );
    return { code: errors[0].code, reason: reasons.join('; ') };
  }
}
