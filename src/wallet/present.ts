/** The path from a request to a proof: the origin, the fit, the owner's consent, then the prover. */
import { formatTime, DAY_MS } from '../core/time.js';
import { claimAt, type Claim } from '../credential/claims.js';
import { splitPath } from '../credential/path.js';
import { InputError, RefusedError } from '../errors.js';
import { quoted } from '../io/text.js';
import { hashAudience } from '../presentation/request/audience.js';
import { describeAnswer, type Explanation } from '../presentation/request/explain.js';
import { Presentation } from '../presentation/presentation.js';
import type { PresentationRequest } from '../presentation/request/request.js';
import { revealedValues, type RevealedValue } from '../presentation/request/revealed.js';
import type { WalletAdapter } from './adapters/adapter.js';
import type { AudienceCheck } from './audience.js';
import { disclosures, type Disclosure } from './disclosure.js';
import { heldIn } from './held.js';
import { Matcher, type Choice, type MatchOptions } from './match.js';
import { unlessCancelled } from './proving/cancel.js';
import { packPresentation } from './proving/messages.js';
import type { JobControl, WalletProver } from './proving/prover.js';
import { merge, type Contents } from './store/contents.js';
import type { Vault } from './store/vault.js';

/** What the owner is asked to agree to. Much of it is a stranger's text: show it as text. */
export interface Consent extends Choice {
  origin: string;
  request: PresentationRequest;
  explanation: Explanation;
  /** The `outputs`, leaf by leaf, ready to show. */
  revealed: RevealedValue[];
  /** Every attribute of the chosen credentials. */
  attributes: Disclosure[];
  /** When this owner used the request's scope before. The asker can link all of those uses. */
  earlierUses: string[];
  /** About the request, a scope used before, a new credential and the sets. Show every one. */
  warnings: string[];
}

export interface PresentOptions extends MatchOptions, JobControl {
  /** The site that asks, as the browser reports it. Never take it from the request or a message. */
  origin: string;
  /** Nothing is signed or proved unless this gives `true`. */
  consent(details: Consent): boolean | Promise<boolean>;
  /** The credentials to choose among. Default: all. */
  credentialIds?: readonly string[];
}

export interface Proved {
  proofId: string;
  /** Null if the request has no scope. */
  nullifier: string | null;
  /** What the asker gets. It does not carry the opening. */
  presentation: Presentation;
}

export interface WalletParts {
  adapter: WalletAdapter;
  vault: Vault;
  prover: WalletProver;
  checkAudience: AudienceCheck;
}

// Long past the longest lifetime of a presentation, after which it cannot even be composed.
const PROOFS_KEPT_MS = 30 * DAY_MS;

export async function present(
  { adapter, vault, prover, checkAudience }: WalletParts,
  request: PresentationRequest,
  options: PresentOptions,
): Promise<Proved> {
  const { signal, onProgress } = options;
  const origin = checkAudience(request.audience, options.origin);
  if (typeof options.consent !== 'function') {
    throw new InputError('VALUE_MISSING', 'prove needs a consent callback');
  }
  const owner = await unlessCancelled(signal, () => adapter.getAddress());
  const contents = await vault.read();
  const matcher = new Matcher(request, owner, heldIn(contents, options.credentialIds), options);
  const choice = matcher.choose();
  const evidenceWarnings = matcher.warnings(choice.credentials);

  const scope = hashAudience(request.audience, request.scope).scope.toString();
  const usesIn = ({ uses }: Contents): string[] =>
    uses
      .filter((use) => use.owner === owner && use.scope === scope)
      .map(({ at }) => at)
      .sort();
  const askConsent = async (earlierUses: string[]): Promise<void> => {
    const details = consentFor(request, origin, owner, choice, earlierUses);
    details.warnings.push(...evidenceWarnings);
    if ((await unlessCancelled(signal, () => options.consent(details))) === true) return;
    throw new RefusedError('CONSENT_DECLINED', 'the owner declined the request');
  };
  const wasWarned = usesIn(contents).length > 0;
  await askConsent(usesIn(contents));

  const job = {
    // The account that consent was given for, even if the wallet has switched since.
    owner: {
      getAddress: async () => owner,
      signFields: (fields: bigint[]) => unlessCancelled(signal, () => adapter.signFields(fields)),
      createNullifier: (fields: bigint[]) =>
        unlessCancelled(signal, () => adapter.createNullifier(fields)),
    },
    evidence: matcher.evidence(choice.credentials),
    signal,
    onProgress,
  };
  const proved = await unlessCancelled(signal, () => prover.prove(request, job));

  const [proofId, at] = [proved.id, formatTime(Date.now())];
  const asked = { ...request.toJSON(), audience: request.audience, scope: request.scope ?? null };
  const record = { proofId, provedAt: at, request: asked, ...packPresentation(proved) };
  const uses = request.scope === undefined ? [] : [{ proofId, owner, scope, at }];
  const keepUnlessUnwarned = async (warned: boolean): Promise<string[]> => {
    let unseen: string[] = [];
    await vault.update((current) => {
      unseen = warned ? [] : usesIn(current);
      return unseen.length > 0
        ? current
        : merge(withoutOldProofs(current), { proofs: [record], uses });
    });
    return unseen;
  };
  // Another tab may have used the scope while this proof was being made.
  const unseen = await keepUnlessUnwarned(wasWarned);
  if (unseen.length > 0) {
    await askConsent(unseen);
    await keepUnlessUnwarned(true);
  }
  return { proofId, nullifier: proved.nullifier, presentation: withoutOpening(proved) };
}

export function withoutOpening({ statement, outputs, proof }: Presentation): Presentation {
  return new Presentation(statement, outputs, proof);
}

function consentFor(
  request: PresentationRequest,
  origin: string,
  owner: string,
  choice: Choice,
  earlierUses: string[],
): Consent {
  const outputs = choice.outputs as Claim;
  const attributes = disclosures(request.spec, choice.credentials);
  const exposed = attributes
    .filter(({ use }) => use !== 'hidden')
    .map(({ input, path }) => claimAt(choice.credentials[input].claims, splitPath(path)) ?? null);
  const explanation = describeAnswer(request, owner, [outputs, ...exposed]);
  const { audience, scope = '' } = request;
  const warnings = [
    earlierUses.length > 0 &&
      `You used the scope ${quoted(scope)} before, last on ${earlierUses[earlierUses.length - 1].slice(0, 10)}. The asker will know that it is you again, and may refuse a second use.`,
    typeof audience !== 'string' &&
      `${origin} asks for a zkApp. Once sent, the outputs and the nullifier are public for good, beside the account that pays the fee.`,
    ...explanation.warnings,
  ];
  return {
    ...choice,
    origin,
    request,
    explanation,
    revealed: revealedValues(outputs),
    attributes,
    earlierUses,
    warnings: warnings.filter((line) => line !== false),
  };
}

function withoutOldProofs(contents: Contents): Contents {
  const oldest = Date.now() - PROOFS_KEPT_MS;
  return {
    ...contents,
    proofs: contents.proofs.filter(({ provedAt }) => Date.parse(provedAt) >= oldest),
  };
}
