import {
  fetchAccount,
  Mina,
  TokenId,
  Transaction,
  type Account,
  type Field,
  type PublicKey,
} from 'o1js';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { quoted } from '../io/text.js';
import { archiveHeight, ArchiveReader } from './archive.js';
import { rejected } from './failures.js';
import { withCheckedFetches, withDummyProofs } from './graphql-instance.js';
import { count, GraphqlError, parseAnswer, queryGraphql, unreachable } from './graphql.js';
import {
  FINAL_DEPTH,
  type ChainSource,
  type Clock,
  type EmittedBlock,
  type Outcome,
  type Page,
  type Tip,
} from './source.js';

export interface Endpoints {
  /** The daemon's GraphQL URL. */
  url: string;
  archiveUrl: string;
  /** The domain of transaction signatures. Default: `testnet`, which devnet uses. */
  networkId?: 'testnet' | 'devnet' | 'mainnet';
}

/** The `networkID`s of `attesta localnet`. */
export const LOCALNET_ID = 'attesta:localnet';
export const PROOFLESS_LOCALNET_ID = 'attesta:localnet-no-proofs';

const BLOCKS_SEARCHED = [20, FINAL_DEPTH];
const ACCOUNT_TIMEOUT_MS = 60_000;
const ACCOUNT_ATTEMPTS = 4;
const TIMED_OUT = 408;

const POSITION =
  'stateHash protocolState { consensusState { blockHeight slotSinceGenesis epoch slot } }';
const position = z.object({
  stateHash: z.string(),
  protocolState: z.object({
    consensusState: z.object({
      blockHeight: count,
      slotSinceGenesis: count,
      epoch: count,
      slot: count,
    }),
  }),
});
const syncSchema = z.looseObject({ syncStatus: z.string() });
const positions = z.object({ bestChain: z.array(position).min(1) });
const clockSchema = positions.extend({
  genesisConstants: z.object({ genesisTimestamp: z.string() }),
  daemonStatus: z.object({
    consensusConfiguration: z.object({ slotDuration: count, slotsPerEpoch: count }),
  }),
});
const command = z.object({
  hash: z.string(),
  failureReason: z.array(z.object({ failures: z.array(z.string()) })).nullable(),
});
const blocksSchema = z.object({
  bestChain: z.array(
    position.extend({ transactions: z.object({ zkappCommands: z.array(command) }) }),
  ),
});

/** A chain behind a daemon and an archive: devnet, mainnet or `attesta localnet`. */
export async function graphqlSource(endpoints: Endpoints): Promise<ChainSource> {
  const { networkID, syncStatus } = await queryGraphql(
    endpoints.url,
    '{ networkID syncStatus }',
    z.object({ networkID: z.string(), syncStatus: z.string() }),
  );
  const mismatch = networkMismatch(networkID, endpoints.networkId);
  if (mismatch !== null) throw new InputError('NETWORK_MISMATCH', mismatch);
  assertSynced(syncStatus);
  return new GraphqlSource(endpoints, networkID);
}

/** Mainnet has a signature domain of its own, and real money. */
export function networkMismatch(networkID: string, networkId = 'testnet'): string | null {
  if ((networkID === 'mina:mainnet') === (networkId === 'mainnet')) return null;
  return `the node is on ${quoted(networkID)}, but networkId is ${quoted(networkId)}; correct the url or the networkId`;
}

function assertSynced(syncStatus: string): void {
  if (syncStatus === 'SYNCED') return;
  const message = `the node is not synced (it says ${quoted(syncStatus)}); wait, or use another`;
  throw new InputError('NETWORK_FAILED', message);
}

class GraphqlSource implements ChainSource {
  readonly proofsEnabled: boolean;
  readonly pollInterval: number;
  private readonly archive: ArchiveReader;
  private proofless?: Awaited<ReturnType<typeof Mina.LocalBlockchain>>;

  constructor(
    private readonly endpoints: Endpoints,
    private readonly networkID: string,
  ) {
    this.proofsEnabled = networkID !== PROOFLESS_LOCALNET_ID;
    this.pollInterval = networkID.startsWith(LOCALNET_ID) ? 100 : 10_000;
    this.archive = new ArchiveReader(endpoints.archiveUrl);
  }

  async activate(): Promise<void> {
    const { url, archiveUrl, networkId = 'testnet' } = this.endpoints;
    const network = withCheckedFetches(
      Mina.Network({ mina: url, archive: archiveUrl, networkId }),
      (publicKey, tokenId) => this.fetchAccount(url, publicKey, tokenId),
    );
    if (this.proofsEnabled) return Mina.setActiveInstance(network);
    this.proofless ??= await Mina.LocalBlockchain({ proofsEnabled: false });
    Mina.setActiveInstance(withDummyProofs(network, this.proofless));
  }

  account(publicKey: PublicKey, tokenId?: Field): Promise<Account | undefined> {
    // o1js caches accounts by URL, and its prover reads that cache: a read must not change what a
    // transaction in the making sees. The fragment gives reads their own entry, and is never sent.
    return this.fetchAccount(`${this.endpoints.url}#read`, publicKey, tokenId);
  }

  async includesAtOnce(): Promise<boolean> {
    if (!this.networkID.startsWith(LOCALNET_ID)) return false;
    const answer = this.ask('{ includesAtOnce }', z.object({ includesAtOnce: z.boolean() }));
    // An older localnet does not know the question.
    return answer.then(
      ({ includesAtOnce }) => includesAtOnce,
      () => false,
    );
  }

  async tip(): Promise<Tip> {
    return (await this.bestChain(1))[0];
  }

  async clock(): Promise<Clock> {
    const { genesisConstants, daemonStatus, bestChain } = await this.ask(
      `{ genesisConstants { genesisTimestamp } bestChain(maxLength: 1) { ${POSITION} }
         daemonStatus { consensusConfiguration { slotDuration slotsPerEpoch } } }`,
      clockSchema,
    );
    const { slotDuration, slotsPerEpoch } = daemonStatus.consensusConfiguration;
    const { slotSinceGenesis, epoch, slot } = bestChain[0].protocolState.consensusState;
    // A hard fork restarts the timestamp and the epochs, but not the slots that preconditions count.
    const slotsBeforeFork = slotSinceGenesis - (epoch * slotsPerEpoch + slot);
    const forkTime = Date.parse(genesisConstants.genesisTimestamp);
    return { genesisTime: forkTime - slotsBeforeFork * slotDuration, slotDuration };
  }

  async currentSlot(): Promise<number> {
    const [{ genesisTime, slotDuration }, tip] = await Promise.all([this.clock(), this.tip()]);
    return Math.max(tip.slot, Math.floor((Date.now() - genesisTime) / slotDuration));
  }

  async emitted(
    kind: 'events' | 'actions',
    address: PublicKey,
    from: number,
    tip: Tip,
  ): Promise<EmittedBlock[]> {
    let blocks: EmittedBlock[] = [];
    for (let last = tip.height; last >= Math.max(from, 1);) {
      const page = await this.lastPage(kind, address, from, last);
      const best = page.blocks.filter(({ isRival }) => !isRival);
      blocks = best.map(({ height, slot, updates }) => ({ height, slot, updates })).concat(blocks);
      last = page.from - 1;
    }
    return blocks;
  }

  async lastPage(
    kind: 'events' | 'actions',
    address: PublicKey,
    first: number,
    last: number,
  ): Promise<Page> {
    const { from, blocks } = await this.archive.lastPage(kind, address.toBase58(), first, last);
    if (blocks.every(({ isFinal }) => isFinal)) return { from, blocks };
    // An archive also lists recent blocks that lost to another of their height.
    const best = new Map((await this.bestChain(FINAL_DEPTH)).map((b) => [b.height, b.stateHash]));
    const marked = blocks.map((block) => ({
      ...block,
      isRival: (best.get(block.height) ?? block.stateHash) !== block.stateHash,
    }));
    return { from, blocks: marked };
  }

  /** Only a guide to waiting, so an archive that will not say is still read. */
  archiveHeight(): Promise<number | undefined> {
    return archiveHeight(this.endpoints.archiveUrl).catch(() => undefined);
  }

  async nextNonce(address: PublicKey): Promise<number> {
    const { account } = await this.ask(
      `{ account(publicKey: "${address.toBase58()}") { nonce inferredNonce } }`,
      z.object({ account: z.object({ nonce: count, inferredNonce: count.nullable() }).nullable() }),
    );
    return account?.inferredNonce ?? account?.nonce ?? 0;
  }

  async send(transaction: Mina.Transaction<boolean, boolean>): Promise<string> {
    const sent = z.object({ sendZkapp: z.object({ zkapp: z.object({ hash: z.string() }) }) });
    try {
      return (await queryGraphql(this.endpoints.url, transaction.toGraphqlQuery(), sent)).sendZkapp
        .zkapp.hash;
    } catch (error) {
      if (!(error instanceof GraphqlError)) throw error;
      // If the answer to a first try was lost, the second is refused although all is well.
      const hash = await Transaction.hash(JSON.parse(transaction.toJSON()));
      if ((await this.outcome(hash)).status !== 'unknown') return hash;
      throw rejected(error.reason);
    }
  }

  async outcome(hash: string): Promise<Outcome> {
    // The pool first: a transaction that leaves it meanwhile is then found in a block.
    const { pooledZkappCommands } = await this.ask(
      `{ pooledZkappCommands(hashes: [${JSON.stringify(hash)}]) { hash } }`,
      z.object({ pooledZkappCommands: z.array(z.object({ hash: z.string() })) }),
    );
    if (pooledZkappCommands.some((pooled) => pooled.hash === hash)) return { status: 'pending' };
    for (const length of BLOCKS_SEARCHED) {
      const { bestChain } = await this.ask(
        `{ bestChain(maxLength: ${length}) { ${POSITION}
             transactions { zkappCommands { hash failureReason { failures } } } } }`,
        blocksSchema,
      );
      for (const block of bestChain) {
        const found = block.transactions.zkappCommands.find((each) => each.hash === hash);
        if (found === undefined) continue;
        const failures = (found.failureReason ?? []).flatMap((reason) => reason.failures);
        return { status: 'included', height: toTip(block).height, failures };
      }
    }
    return { status: 'unknown' };
  }

  private async fetchAccount(
    url: string,
    publicKey: PublicKey,
    tokenId = TokenId.default,
  ): Promise<Account | undefined> {
    const options = { timeout: ACCOUNT_TIMEOUT_MS };
    for (let attempt = 1; ; attempt++) {
      const { account, error } = await fetchAccount({ publicKey, tokenId }, url, options);
      if (error === undefined) return account;
      if (error.statusCode === TIMED_OUT || attempt === ACCOUNT_ATTEMPTS) {
        throw unreachable(url, error.statusText);
      }
      // o1js neither waits out a rate limit, nor asks whether a node that says null has a ledger.
      const { account: found } = await this.ask(
        `{ account(publicKey: "${publicKey.toBase58()}", token: "${TokenId.toBase58(tokenId)}") { nonce } }`,
        z.object({ account: z.object({}).nullable() }),
      );
      if (found === null) return undefined;
    }
  }

  private async bestChain(length: number): Promise<Tip[]> {
    const query = `{ bestChain(maxLength: ${length}) { ${POSITION} } }`;
    return (await this.ask(query, positions)).bestChain.map(toTip);
  }

  /** An answer counts only if the node says in it that it is synced. */
  private async ask<T>(query: string, schema: z.ZodType<T>): Promise<T> {
    const { url } = this.endpoints;
    const answer = await queryGraphql(url, query.replace('{', '{ syncStatus'), syncSchema).catch(
      async (error: unknown) => {
        // Without a chain, some fields fail and take the whole answer with them.
        if (error instanceof GraphqlError) {
          assertSynced((await queryGraphql(url, '{ syncStatus }', syncSchema)).syncStatus);
        }
        throw error;
      },
    );
    assertSynced(answer.syncStatus);
    return parseAnswer(url, answer, schema);
  }
}

function toTip({ stateHash, protocolState }: z.infer<typeof position>): Tip {
  const { blockHeight, slotSinceGenesis } = protocolState.consensusState;
  return { height: blockHeight, slot: slotSinceGenesis, stateHash };
}
