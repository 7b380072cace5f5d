import { Mina, TokenId, type Types } from 'o1js';
import { messageOf } from '../errors.js';
import { ledgerFailures, rejected } from './failures.js';
import type { ChainSource, Emission } from './source.js';

export type LocalBlockchain = Awaited<ReturnType<typeof Mina.LocalBlockchain>>;

interface LocalBlock {
  hash: string;
  slot: number;
  failures: string[];
  updates: Types.Json.AccountUpdate[];
}

const sources = new WeakMap<LocalBlockchain, ChainSource>();

/**
 * An in-process `LocalBlockchain`, with one block a transaction. Call this before deploying: it
 * records transactions from then on, whoever sends them, because the blockchain's own lists keep
 * the events and actions of failed transactions.
 */
export function localSource(blockchain: LocalBlockchain): ChainSource {
  const source = sources.get(blockchain) ?? createSource(blockchain, recordBlocks(blockchain));
  sources.set(blockchain, source);
  return source;
}

function createSource(blockchain: LocalBlockchain, blocks: LocalBlock[]): ChainSource {
  const mina = TokenId.toBase58(TokenId.default);
  return {
    get proofsEnabled() {
      return blockchain.proofsEnabled;
    },
    pollInterval: 10,
    activate: async () => Mina.setActiveInstance(blockchain),
    account: async (address, tokenId) =>
      blockchain.hasAccount(address, tokenId) ? blockchain.getAccount(address, tokenId) : undefined,
    tip: async () => ({
      height: blocks.length,
      slot: slotOf(blockchain),
      stateHash: blocks.at(-1)?.hash ?? '',
    }),
    async clock() {
      const { genesisTimestamp, slotTime } = blockchain.getNetworkConstants();
      return { genesisTime: Number(`${genesisTimestamp}`), slotDuration: Number(`${slotTime}`) };
    },
    currentSlot: async () => slotOf(blockchain),
    async emitted(kind, address, from, tip) {
      const publicKey = address.toBase58();
      const first = Math.max(from, 1);
      return blocks.slice(first - 1, tip.height).flatMap((block, offset) => {
        const updates = block.updates
          .filter(({ body }) => body.publicKey === publicKey && body.tokenId === mina)
          .map(({ body }): Emission => body[kind])
          .filter((emission) => emission.length > 0);
        return updates.length === 0 ? [] : [{ height: first + offset, slot: block.slot, updates }];
      });
    },
    nextNonce: async (address) => Number(`${blockchain.getAccount(address).nonce}`),
    async send(transaction) {
      const { hash, errors } = await blockchain.sendTransaction(transaction).catch((error) => {
        throw rejected(messageOf(error));
      });
      if (!blocks.some((block) => block.hash === hash)) throw rejected(errors.join(' '));
      return hash;
    },
    async outcome(hash) {
      const index = blocks.findLastIndex((block) => block.hash === hash);
      if (index < 0) return { status: 'unknown' };
      return { status: 'included', height: index + 1, failures: blocks[index].failures };
    },
  };
}

function recordBlocks(blockchain: LocalBlockchain): LocalBlock[] {
  const blocks: LocalBlock[] = [];
  const send = blockchain.sendTransaction.bind(blockchain);
  blockchain.sendTransaction = (transaction) => {
    const sending = send(transaction);
    // Attached before the caller can await `sending`, so the block exists when the caller resumes.
    sending.then(
      ({ hash, errors }) => {
        const failures = errors.length === 0 ? [] : ledgerFailures(errors[0])?.flat();
        if (failures === undefined) return;
        const command = JSON.parse(transaction.toJSON()) as Types.Json.ZkappCommand;
        const updates = errors.length === 0 ? command.accountUpdates : [];
        blocks.push({ hash, slot: slotOf(blockchain), failures, updates });
      },
      () => undefined,
    );
    return sending;
  };
  return blocks;
}

function slotOf(blockchain: LocalBlockchain): number {
  return Number(`${blockchain.getNetworkState().globalSlotSinceGenesis}`);
}
