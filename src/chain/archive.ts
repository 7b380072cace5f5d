import { z } from 'zod';
import { fieldText } from '../io/versioned.js';
import { GraphqlError, OverloadError, queryGraphql } from './graphql.js';
import type { Emission, ListedBlock } from './source.js';

/** Archive-Node-API's default. A host may set less, which the reader finds out. */
const WIDEST_WINDOW = 10_000;
/** A longer answer is dropped unread, unless it is for a single block. */
export const PAGE_BYTES = 2 ** 24;
/** A narrowed window widens again after this many good pages, or half as many if one is empty. */
const PAGES_TO_WIDEN = 4;

const rowSchema = z.object({
  accountUpdateId: z.string(),
  data: z.array(fieldText),
  transactionInfo: z.object({
    sequenceNumber: z.number(),
    zkappAccountUpdateIds: z.array(z.number()),
  }),
});
const pageSchema = z.object({
  blocks: z.array(
    z.object({
      blockInfo: z.object({
        height: z.number().int(),
        globalSlotSinceGenesis: z.number().int(),
        stateHash: z.string(),
        chainStatus: z.string(),
      }),
      actionState: z.object({ actionStateOne: fieldText.nullish() }).nullish(),
      rows: z.array(rowSchema),
    }),
  ),
});

export interface ArchiveBlock extends ListedBlock {
  stateHash: string;
  isFinal: boolean;
}

/** The height of the newest block that an archive holds. */
export async function archiveHeight(url: string): Promise<number> {
  const { networkState } = await queryGraphql(
    url,
    '{ networkState { maxBlockHeight { pendingMaxBlockHeight } } }',
    z.object({
      networkState: z.object({
        maxBlockHeight: z.object({ pendingMaxBlockHeight: z.number().int() }),
      }),
    }),
  );
  return networkState.maxBlockHeight.pendingMaxBlockHeight;
}

/** Reads an archive by height. Unasked, it would scan only its latest blocks, and not say so. */
export class ArchiveReader {
  private widest = WIDEST_WINDOW;
  private window = WIDEST_WINDOW;
  private goodPages = 0;

  constructor(private readonly url: string) {}

  /** The last of the heights `first` to `last` that fit one answer. Rivals may share a height. */
  async lastPage(
    kind: 'events' | 'actions',
    address: string,
    first: number,
    last: number,
  ): Promise<{ from: number; blocks: ArchiveBlock[] }> {
    for (;;) {
      // To an archive, `from: 0` means no range. The genesis block has height 1.
      const from = Math.max(first, last + 1 - this.window, 1);
      if (from > last) return { from, blocks: [] };
      try {
        const listed = await this.page(kind, address, from, last + 1);
        const wanted = listed.filter(({ height }) => from <= height && height <= last);
        const blocks = [...new Map(wanted.map((block) => [block.stateHash, block])).values()];
        this.widen(blocks.length === 0);
        return { from, blocks: blocks.sort((a, b) => a.height - b.height) };
      } catch (error) {
        // A statement that timed out is "Unexpected error.", with no code to tell it by.
        const mayFitLess = error instanceof GraphqlError || error instanceof OverloadError;
        if (!mayFitLess || from === last) throw error;
        const isOverLimit = (error as GraphqlError).serverCode === 'BLOCK_RANGE_ERROR';
        this.narrow(last + 1 - from, isOverLimit);
      }
    }
  }

  private narrow(failed: number, isOverLimit: boolean): void {
    // An overload can take a timeout to show, so it is left in longer steps.
    this.window = Math.ceil(failed / (isOverLimit ? 2 : 4));
    if (isOverLimit) this.widest = this.window;
    this.goodPages = 0;
  }

  private widen(isEmpty: boolean): void {
    if (++this.goodPages < PAGES_TO_WIDEN / (isEmpty ? 2 : 1)) return;
    this.window = Math.min(this.window * (isEmpty ? 4 : 2), this.widest);
  }

  private async page(
    kind: 'events' | 'actions',
    address: string,
    from: number,
    to: number,
  ): Promise<ArchiveBlock[]> {
    const query = `{
      blocks: ${kind}(input: { address: "${address}", from: ${from}, to: ${to} }) {
        blockInfo { height globalSlotSinceGenesis stateHash chainStatus }
        ${kind === 'actions' ? 'actionState { actionStateOne }' : ''}
        rows: ${kind === 'events' ? 'eventData' : 'actionData'} {
          accountUpdateId data transactionInfo { sequenceNumber zkappAccountUpdateIds }
        }
      }
    }`;
    const splitAbove = to - from > 1 ? PAGE_BYTES : undefined;
    const { blocks } = await queryGraphql(this.url, query, pageSchema, { splitAbove });
    return blocks
      .filter(({ blockInfo }) => blockInfo.chainStatus !== 'orphaned')
      .map(({ blockInfo, actionState, rows }) => ({
        height: blockInfo.height,
        slot: blockInfo.globalSlotSinceGenesis,
        stateHash: blockInfo.stateHash,
        isFinal: blockInfo.chainStatus === 'canonical',
        actionState: actionState?.actionStateOne ?? undefined,
        updates: groupByUpdate(rows),
      }));
  }
}

/**
 * Orders by transaction, then by position in it. Equal updates share an id, and an archive lists
 * their rows once for a transaction, however often that transaction holds them.
 */
function groupByUpdate(rows: z.infer<typeof rowSchema>[]): Emission[] {
  const transactions = new Map<number, { ids: number[]; emissions: Map<number, Emission> }>();
  for (const { accountUpdateId, data, transactionInfo } of rows) {
    const { sequenceNumber, zkappAccountUpdateIds: ids } = transactionInfo;
    const { emissions } = transactions.get(sequenceNumber) ?? {
      emissions: new Map<number, Emission>(),
    };
    const id = Number(accountUpdateId);
    emissions.set(id, [...(emissions.get(id) ?? []), data]);
    transactions.set(sequenceNumber, { ids, emissions });
  }
  return [...transactions]
    .sort(([a], [b]) => a - b)
    .flatMap(([, { ids, emissions }]) => ids.map((id) => emissions.get(id)))
    .filter((emission) => emission !== undefined);
}
