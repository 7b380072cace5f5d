/** Decides which presentations go into a batch, so that a bad one cannot sink the rest. */
import { AttestaError, RefusedError, type ErrorCode } from '../../errors.js';
import type { Presentation } from '../../presentation/presentation.js';
import type { MessageLike } from '../../presentation/request/audience.js';
import type { PresentationRequest } from '../../presentation/request/request.js';
import { isUnsent } from '../failures.js';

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
  /** With the entry's own message. */
  request: PresentationRequest;
  presentation: Presentation;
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
        request: own,
        presentation,
        roots: `${statement.issuersRoot} ${statement.revocationsRoot}`,
      });
    } catch (error) {
      refused.push(refusalOf(index, error));
    }
  }
  return { accepted: [...accepted.values()], refused };
}

function refusalOf(index: number, error: unknown): RefusedEntry {
  // The key is the aggregator's own, so no entry is to blame for it.
  if (!(error instanceof AttestaError) || error.code === 'KEY_INVALID') throw error;
  return { index, code: error.code, reason: error.message };
}

/**
 * Merging is slow, so each batch is checked again before it, and when its transaction is refused
 * unsent. Entries that can no longer land join `refused`, and the rest go on without them.
 */
export async function sendInBatches<Item>(
  { accepted, refused }: { accepted: Screened<Item>[]; refused: RefusedEntry[] },
  size: number,
  /** Reads the chain, and returns a check that throws to refuse an entry. */
  checkNow: () => Promise<(entry: Screened<Item>) => unknown>,
  send: (batch: Screened<Item>[]) => Promise<void>,
): Promise<void> {
  async function stillGood(batch: Screened<Item>[]): Promise<Screened<Item>[]> {
    const check = await checkNow();
    return batch.filter((entry) => {
      try {
        check(entry);
        return true;
      } catch (error) {
        refused.push(refusalOf(entry.index, error));
        return false;
      }
    });
  }

  for (const planned of intoBatches(accepted, size)) {
    for (let batch = await stillGood(planned); batch.length > 0;) {
      try {
        await send(batch);
        break;
      } catch (error) {
        const rest = isUnsent(error) ? await stillGood(batch) : batch;
        if (rest.length === batch.length) throw error;
        batch = rest;
      }
    }
  }
  refused.sort((a, b) => a.index - b.index);
}

function intoBatches<Item>(entries: Screened<Item>[], size: number): Screened<Item>[][] {
  const batches: Screened<Item>[][] = [];
  for (const entry of entries) {
    const open = batches.find((batch) => batch[0].roots === entry.roots && batch.length < size);
    if (open) open.push(entry);
    else batches.push([entry]);
  }
  return batches;
}
