import { z } from 'zod';
import { fieldText } from '../io/versioned.js';
import { GraphqlError, queryGraphql } from './graphql.js';
import type { Emission, EmittedBlock } from './source.js';

/** Archive-Node-API's default. A host may set less, which the reader finds out. */
const WIDEST_WINDOW = 10_000;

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
      rows: z.array(rowSchema),
    }),
  ),
});

export interface ArchiveBlock extends EmittedBlock {
  stateHash: string;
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
  private window = WIDEST_WINDOW;

  constructor(private readonly url: string) {}

  /** Heights `from` to `last`, inclusive, oldest first. Competing blocks may share a height. */
  async read(
    kind: 'events' | 'actions',
    address: string,
    from: number,
    last: number,
  ): Promise<ArchiveBlock[]> {
    const blocks = new Map<string, ArchiveBlock>();
    // To an archive, `from: 0` means no range. The genesis block has height 1.
    for (let start = Math.max(from, 1); start <= last;) {
      const end = Math.min(start + this.window, last + 1);
      try {
        for (const block of await this.page(kind, address, start, end)) {
          if (start <= block.height && block.height < end) blocks.set(block.stateHash, block);
        }
        start = end;
      } catch (error) {
        const isTooWide = error instanceof GraphqlError && error.serverCode === 'BLOCK_RANGE_ERROR';
        if (!isTooWide || end - start === 1) throw error;
        this.window = (end - start) >> 1;
      }
    }
    return [...blocks.values()].sort((a, b) => a.height - b.height);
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
        rows: ${kind === 'events' ? 'eventData' : 'actionData'} {
          accountUpdateId data transactionInfo { sequenceNumber zkappAccountUpdateIds }
        }
      }
    }`;
    const { blocks } = await queryGraphql(this.url, query, pageSchema);
    return blocks
      .filter(({ blockInfo }) => blockInfo.chainStatus !== 'orphaned')
      .map(({ blockInfo, rows }) => ({
        height: blockInfo.height,
        slot: blockInfo.globalSlotSinceGenesis,
        stateHash: blockInfo.stateHash,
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
