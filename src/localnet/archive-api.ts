import { buildSchema, GraphQLError } from 'graphql';
import { Reducer, TokenId } from 'o1js';
import { FINAL_DEPTH } from '../chain/source.js';
import type { ArchiveEntry } from './archive-store.js';
import type { Block } from './block.js';
import { encodeHash } from './encoding.js';
import type { LocalNode } from './node.js';

const FILTER = 'address: String! tokenId: String status: BlockStatusFilter from: Int to: Int';

/** The part of Archive-Node-API that concerns zkApps. */
export const archiveSchema = buildSchema(`
  enum BlockStatusFilter { ALL PENDING CANONICAL }
  input EventFilterOptionsInput { ${FILTER} }
  input ActionFilterOptionsInput { ${FILTER} fromActionState: String endActionState: String }
  type BlockInfo {
    height: Int! stateHash: String! parentHash: String! chainStatus: String! timestamp: String!
    globalSlotSinceGenesis: Int! globalSlotSinceHardfork: Int! distanceFromMaxBlockHeight: Int!
  }
  type TransactionInfo {
    hash: String! memo: String! status: String! authorizationKind: String!
    sequenceNumber: Int! zkappAccountUpdateIds: [Int]!
  }
  type Emitted { accountUpdateId: String! data: [String]! transactionInfo: TransactionInfo }
  type ActionStates {
    actionStateOne: String actionStateTwo: String actionStateThree: String
    actionStateFour: String actionStateFive: String
  }
  type EventOutput { blockInfo: BlockInfo eventData: [Emitted] }
  type ActionOutput { blockInfo: BlockInfo actionData: [Emitted] actionState: ActionStates! }
  type MaxBlockHeightInfo { canonicalMaxBlockHeight: Int! pendingMaxBlockHeight: Int! }
  type NetworkStateOutput { maxBlockHeight: MaxBlockHeightInfo }
  type Query {
    events(input: EventFilterOptionsInput!): [EventOutput]!
    actions(input: ActionFilterOptionsInput!): [ActionOutput]!
    networkState: NetworkStateOutput!
  }
`);

interface Filter {
  address: string;
  tokenId?: string | null;
  status?: 'ALL' | 'PENDING' | 'CANONICAL' | null;
  from?: number | null;
  to?: number | null;
  fromActionState?: string | null;
  endActionState?: string | null;
}

/** `window` is the most blocks that one query scans. */
export function archiveResolvers(node: LocalNode, window: number): object {
  const { chain, faults } = node;
  const topBlock = (): Block => chain[Math.max(chain.length - 1 - faults.archiveLag, 0)];

  function select(kind: 'events' | 'actions', filter: Filter): object[] {
    const top = topBlock().height;
    const tokenId = filter.tokenId || TokenId.toBase58(TokenId.default);
    const stored = node.archive
      .entries(filter.address, tokenId)
      .filter((entry) => entry[kind].length > 0 && entry.block.height <= top);
    const all = faults.rivalAtTip ? withRival(stored, topBlock()) : stored;
    const [from, to] = heightRange(filter, top, window);
    const first = heightOfState(all, filter.fromActionState) ?? 0;
    const last = heightOfState(all, filter.endActionState) ?? top;
    const status = (filter.status ?? 'ALL').toLowerCase();
    const page = all
      .filter(({ block }) => Math.max(from, first) <= block.height)
      .filter(({ block }) => block.height < to && block.height <= last);
    const rows = page.reduce((sum, entry) => sum + entry[kind].length, 0);
    // The real archive hides the database's error, and gives no code.
    if (rows > (faults.archiveTimeoutRows || Infinity)) throw new Error('Unexpected error.');
    return page
      .map((entry) => toOutput(node, entry, top))
      .filter(({ blockInfo }) => status === 'all' || status === blockInfo.chainStatus);
  }
  return {
    events: ({ input }: { input: Filter }) => select('events', input),
    actions: ({ input }: { input: Filter }) => select('actions', input),
    networkState() {
      const top = topBlock().height;
      const canonicalMaxBlockHeight = Math.max(top - FINAL_DEPTH, 1);
      return { maxBlockHeight: { canonicalMaxBlockHeight, pendingMaxBlockHeight: top } };
    },
  };
}

/** Replaces `winner` with a block that lost to it, and that repeats the account's rows before. */
function withRival(entries: ArchiveEntry[], winner: Block): ArchiveEntry[] {
  const below = entries.filter(({ block }) => block !== winner);
  const block = { ...winner, stateHash: encodeHash('state', BigInt(winner.height)) };
  return [...below, ...below.slice(-1).map((entry) => ({ ...entry, block }))];
}

/** Like the real archive, this narrows an open range in silence and refuses a wide one. */
function heightRange({ from, to }: Filter, top: number, window: number): [number, number] {
  if (from && to && (to < from || to - from > window)) {
    throw archiveError('BLOCK_RANGE_ERROR', `The block range must span 0 to ${window} blocks.`);
  }
  const end = to || (from ? from + window : top + 1);
  return [from || end - window, end];
}

/** Only a state at the end of a block is known. */
function heightOfState(entries: ArchiveEntry[], state?: string | null): number | undefined {
  if (!state) return undefined;
  if (state === Reducer.initialActionState.toString()) return 0;
  const entry = entries.find(({ actionStates }) => actionStates[0] === state);
  if (entry !== undefined) return entry.block.height;
  throw archiveError('ACTION_STATE_NOT_FOUND', `The action state ${state} does not exist.`);
}

function toOutput(
  { clock }: LocalNode,
  { block, events, actions, actionStates }: ArchiveEntry,
  top: number,
): { blockInfo: { chainStatus: string } } {
  const names = ['One', 'Two', 'Three', 'Four', 'Five'];
  const output = {
    blockInfo: {
      height: block.height,
      stateHash: block.stateHash,
      parentHash: block.parentHash,
      chainStatus: top - block.height >= FINAL_DEPTH ? 'canonical' : 'pending',
      timestamp: String(clock.genesisTime + block.slot * clock.slotDuration),
      globalSlotSinceGenesis: block.slot,
      globalSlotSinceHardfork: block.slot,
      distanceFromMaxBlockHeight: top - block.height,
    },
    eventData: events,
    actionData: actions,
    actionState: Object.fromEntries(
      names.map((name, i) => [`actionState${name}`, actionStates[i]]),
    ),
  };
  return output;
}

function archiveError(code: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}
