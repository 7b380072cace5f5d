import { TokenId, Types, type Account } from 'o1js';
import { LOCALNET_ID, PROOFLESS_LOCALNET_ID } from '../chain/graphql-source.js';
import { FINAL_DEPTH } from '../chain/source.js';
import { toPublicKey } from '../core/keys.js';
import { encodeHash } from './encoding.js';
import type { Block, IncludedCommand } from './block.js';
import type { LocalNode } from './node.js';

const SLOTS_PER_EPOCH = 7_140;

export function daemonResolvers(node: LocalNode): object {
  const { genesisTime, slotDuration } = node.clock;
  const { faults } = node;
  const ownId = node.blockchain.proofsEnabled ? LOCALNET_ID : PROOFLESS_LOCALNET_ID;
  const syncStatus = (): string => (faults.bootstrapping ? 'BOOTSTRAP' : 'SYNCED');
  const recentBlocks = (length?: number): Block[] =>
    node.chain.slice(-Math.min(Math.max(length ?? FINAL_DEPTH, 1), FINAL_DEPTH));
  return {
    syncStatus,
    includesAtOnce: () => node.includesAtOnce(),
    networkID: () => faults.networkId ?? ownId,
    genesisConstants: {
      genesisTimestamp: new Date(genesisTime).toISOString(),
      coinbase: '0',
      accountCreationFee: node.blockchain.getNetworkConstants().accountCreationFee.toString(),
    },
    daemonStatus: {
      syncStatus,
      consensusConfiguration: {
        epochDuration: slotDuration * SLOTS_PER_EPOCH,
        k: FINAL_DEPTH,
        slotDuration,
        slotsPerEpoch: SLOTS_PER_EPOCH,
      },
    },
    account({ publicKey, token }: { publicKey: string; token?: string }) {
      if (faults.bootstrapping) return null;
      const tokenId = token ? TokenId.fromBase58(token) : undefined;
      const account = node.account(toPublicKey(publicKey, 'publicKey'), tokenId);
      const pooled = node.pooled().filter(({ payer }) => payer === publicKey);
      return account && toAccountOutput(account, pooled.length);
    },
    bestChain: ({ maxLength }: { maxLength?: number }) =>
      faults.bootstrapping
        ? null
        : recentBlocks(maxLength).map((block) => toBlockOutput(node, block)),
    pooledZkappCommands: ({ publicKey, hashes }: { publicKey?: string; hashes?: string[] }) =>
      node
        .pooled()
        .filter(() => !faults.bootstrapping)
        .filter(
          ({ payer, hash }) => payer === (publicKey ?? payer) && (hashes?.includes(hash) ?? true),
        )
        .map(toCommandOutput),
    transactionStatus({ zkappTransaction }: { zkappTransaction?: string }) {
      if (faults.bootstrapping) return 'UNKNOWN';
      const matches = ({ hash }: IncludedCommand): boolean => hash === zkappTransaction;
      if (node.pooled().some(matches)) return 'PENDING';
      return recentBlocks().some(({ commands }) => commands.some(matches)) ? 'INCLUDED' : 'UNKNOWN';
    },
    async sendZkapp({ input }: { input: { zkappCommand: unknown } }) {
      if (faults.bootstrapping) throw new Error('Daemon is bootstrapping');
      return { zkapp: toCommandOutput(await node.submit(input.zkappCommand)) };
    },
  };
}

function toAccountOutput(account: Account, pooled: number): object {
  const { zkapp, timing, ...json } = Types.Account.toJSON(account);
  const key = zkapp?.verificationKey;
  return {
    ...json,
    token: json.tokenId,
    inferredNonce: String(Number(json.nonce) + pooled),
    balance: { total: json.balance },
    receiptChainHash: encodeHash('receiptChain', BigInt(json.receiptChainHash)),
    votingFor: encodeHash('state', BigInt(json.votingFor)),
    timing: timing.isTimed ? timing : {},
    delegateAccount: json.delegate && { publicKey: json.delegate },
    zkappState: zkapp?.appState,
    actionState: zkapp?.actionState,
    provedState: zkapp?.provedState,
    zkappUri: zkapp?.zkappUri,
    verificationKey: key && { verificationKey: key.data, hash: key.hash },
  };
}

function toCommandOutput({ hash, json, failures }: IncludedCommand): object {
  // A daemon lists the updates that failed, last first; index 0 is the fee payer.
  const failureReason = failures
    ?.map((names, index) => ({ index: String(index), failures: names }))
    .filter((reason) => reason.failures.length > 0)
    .reverse();
  return { id: hash, hash, zkappCommand: json, failureReason };
}

function toBlockOutput({ clock }: LocalNode, block: Block): object {
  const date = String(clock.genesisTime + block.slot * clock.slotDuration);
  const epoch = String(Math.floor(block.slot / SLOTS_PER_EPOCH));
  return {
    stateHash: block.stateHash,
    transactions: { zkappCommands: block.commands.map(toCommandOutput) },
    protocolState: {
      previousStateHash: block.parentHash,
      blockchainState: {
        snarkedLedgerHash: EMPTY_EPOCH.ledger.hash,
        stagedLedgerHash: EMPTY_EPOCH.ledger.hash,
        date,
        utcDate: date,
        stagedLedgerProofEmitted: false,
      },
      consensusState: {
        blockHeight: String(block.height),
        slotSinceGenesis: String(block.slot),
        slot: String(block.slot % SLOTS_PER_EPOCH),
        epoch,
        epochCount: epoch,
        minWindowDensity: '0',
        totalCurrency: '0',
        stakingEpochData: EMPTY_EPOCH,
        nextEpochData: EMPTY_EPOCH,
      },
    },
  };
}

/** The zeros that `LocalBlockchain` checks network preconditions against. */
const EMPTY_EPOCH = {
  ledger: { hash: encodeHash('ledger', 0n), totalCurrency: '0' },
  seed: encodeHash('epochSeed', 0n),
  startCheckpoint: encodeHash('state', 0n),
  lockCheckpoint: encodeHash('state', 0n),
  epochLength: '0',
};
