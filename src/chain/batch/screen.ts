/** Decides which presentations go into a batch, so that a bad one cannot sink the rest. */
import { planBatch, type BatchItem, type BatchTerms } from '../../../contracts/proving/batch.js';
import { zkAppAudienceOf } from '../../../contracts/policy/policy.js';
import { AttestaError, RefusedError, type ErrorCode } from '../../errors.js';
import type { Presentation } from '../../presentation/presentation.js';
import type { RegistryView } from '../../presentation/request/registry-view.js';
import type { PresentationRequest } from '../../presentation/request/request.js';
import { checkStatement, verify } from '../../presentation/verify.js';

/** What an owner hands to an aggregator. It holds no secret. */
export interface BatchEntry {
  presentation: Presentation;
  /** The message that the owner proved for. Default: the request's own. */
  message?: bigint | number | string;
}

export interface RefusedEntry {
  /** Its place in the list that was given. */
  index: number;
  code: ErrorCode;
  reason: string;
}

export interface ScreenedEntry extends BatchItem {
  index: number;
  /** Entries of one batch share this root. */
  issuersRoot: string;
}

export interface Screening extends BatchTerms {
  request: PresentationRequest;
  registry: RegistryView | undefined;
  proofsEnabled: boolean;
  /** An entry must be valid now, and still when its batch lands. */
  now: number;
  landsBy: number;
}

export async function screen(
  entries: readonly BatchEntry[],
  screening: Screening,
): Promise<{ accepted: ScreenedEntry[]; refused: RefusedEntry[] }> {
  const accepted = new Map<string | null, ScreenedEntry>();
  const refused: RefusedEntry[] = [];
  for (const [index, entry] of entries.entries()) {
    const { nullifier, statement } = entry.presentation;
    try {
      const item = await check(entry, screening);
      if (accepted.has(nullifier)) {
        throw new RefusedError('ALREADY_USED', 'an earlier entry has the same nullifier');
      }
      accepted.set(nullifier, { ...item, index, issuersRoot: statement.issuersRoot.toString() });
    } catch (error) {
      // The key is the aggregator's own, so no entry is to blame for it.
      if (!(error instanceof AttestaError) || error.code === 'KEY_INVALID') throw error;
      refused.push({ index, code: error.code, reason: error.message });
    }
  }
  return { accepted: [...accepted.values()], refused };
}

async function check(
  { presentation, message }: BatchEntry,
  screening: Screening,
): Promise<BatchItem> {
  const { registry, verificationKey, now, landsBy } = screening;
  const request =
    message === undefined ? screening.request : screening.request.withMessage(message);
  const context = { registry, at: now, verificationKey };
  checkStatement(request, presentation, context);
  if (presentation.statement.validUntil.toBigInt() < landsBy) {
    throw new RefusedError('EXPIRED', 'the presentation would expire before its batch lands');
  }
  if (screening.proofsEnabled) await verify(request, presentation, context);
  const item = { proof: presentation.toJsonProof(), message: zkAppAudienceOf(request).message };
  await planBatch(screening, [item]);
  return item;
}
