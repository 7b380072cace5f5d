/** Decides which presentations go into a batch, so that a bad one cannot sink the rest. */
import { AttestaError, RefusedError, type ErrorCode } from '../../errors.js';
import type { Presentation } from '../../presentation/presentation.js';
import type { MessageLike } from '../../presentation/request/audience.js';
import type { PresentationRequest } from '../../presentation/request/request.js';

/** What an owner hands to an aggregator. It holds no secret. */
export interface BatchEntry {
  presentation: Presentation;
  /** The message that the owner proved for. Default: the request's own. */
  message?: MessageLike;
}

export interface RefusedEntry {
  /** Its place in the list that was given. */
  index: number;
  code: ErrorCode;
  reason: string;
}

export type Screened<Item> = Item & {
  index: number;
  /** Entries of one batch share their roots. */
  roots: string;
};

/** `check` is given the request with each entry's own message, and throws to refuse it. */
export async function screen<Item>(
  request: PresentationRequest,
  entries: readonly BatchEntry[],
  landsBy: number,
  check: (request: PresentationRequest, presentation: Presentation) => Promise<Item>,
): Promise<{ accepted: Screened<Item>[]; refused: RefusedEntry[] }> {
  const accepted = new Map<string | null, Screened<Item>>();
  const refused: RefusedEntry[] = [];
  for (const [index, { presentation, message }] of entries.entries()) {
    const { nullifier, statement } = presentation;
    try {
      const own = message === undefined ? request : request.withMessage(message);
      const item = await check(own, presentation);
      if (statement.validUntil.toBigInt() < landsBy) {
        throw new RefusedError('EXPIRED', 'the presentation would expire before its batch lands');
      }
      if (accepted.has(nullifier)) {
        throw new RefusedError('ALREADY_USED', 'an earlier entry has the same nullifier');
      }
      accepted.set(nullifier, {
        ...item,
        index,
        roots: `${statement.issuersRoot} ${statement.revocationsRoot}`,
      });
    } catch (error) {
      // The key is the aggregator's own, so no entry is to blame for it.
      if (!(error instanceof AttestaError) || error.code === 'KEY_INVALID') throw error;
      refused.push({ index, code: error.code, reason: error.message });
    }
  }
  return { accepted: [...accepted.values()], refused };
}

export function intoBatches<Item>(entries: Screened<Item>[], size: number): Screened<Item>[][] {
  const batches: Screened<Item>[][] = [];
  for (const entry of entries) {
    const open = batches.find((batch) => batch[0].roots === entry.roots && batch.length < size);
    if (open) open.push(entry);
    else batches.push([entry]);
  }
  return batches;
}
