import {
  Ledger,
  Mina,
  TokenId,
  Transaction,
  verify,
  ZkappPublicInput,
  type Types,
  type VerificationKey,
} from 'o1js';
import type { LocalBlockchain } from '../chain/local-source.js';
import { checkPicklesKey } from '../core/key-data.js';
import { checkedProof } from '../core/proof-text.js';
import { messageOf } from '../errors.js';

export interface Command {
  hash: string;
  json: Types.Json.ZkappCommand;
  payer: string;
  nonce: number;
  fee: bigint;
}

type ZkappCommand = Mina.Transaction<false, false>['transaction'];

const MAX_SEGMENTS = 16;
const MAX_EMITTED_FIELDS = 1024;

/** The checks a daemon makes before it pools a command. Errors carry the daemon's names. */
export async function admit(blockchain: LocalBlockchain, input: unknown): Promise<Command> {
  const { transaction, json } = parse(input);
  checkLimits(json);
  checkEncodings(json);
  checkSignatures(blockchain, json);
  if (blockchain.proofsEnabled) await checkProofs(blockchain, transaction);
  const { publicKey, nonce, fee } = json.feePayer.body;
  const hash = await Transaction.hash(json);
  return { hash, json, payer: publicKey, nonce: Number(nonce), fee: BigInt(fee) };
}

function parse(input: unknown): { transaction: ZkappCommand; json: Types.Json.ZkappCommand } {
  try {
    const json = JSON.parse(JSON.stringify(input)) as Types.Json.ZkappCommand;
    const { transaction } = Transaction.fromJSON(json);
    return { transaction, json };
  } catch (error) {
    throw new Error(`Malformed zkApp command: ${messageOf(error)}`, { cause: error });
  }
}

function checkLimits({ accountUpdates }: Types.Json.ZkappCommand): void {
  const feePayer = { isSigned: true, isProved: false, verificationKeyHash: '' };
  const kinds = accountUpdates.map(({ body }) => body.authorizationKind);
  const { proof, signedPair, signedSingle } = Mina.filterGroups([feePayer, ...kinds]);
  if (proof + signedPair + signedSingle > MAX_SEGMENTS) {
    throw new Error(`Too_big: more than ${MAX_SEGMENTS} segments`);
  }
  for (const kind of ['events', 'actions'] as const) {
    if (accountUpdates.flatMap(({ body }) => body[kind].flat()).length > MAX_EMITTED_FIELDS) {
      throw new Error(`Too_big: more than ${MAX_EMITTED_FIELDS} fields of ${kind}`);
    }
  }
}

/** Even with proofs off, since the ledger reads every proof and key. */
function checkEncodings({ accountUpdates }: Types.Json.ZkappCommand): void {
  for (const { body, authorization } of accountUpdates) {
    const { proof } = authorization;
    const key = body.update.verificationKey;
    try {
      if (proof) checkedProof({ proof, publicInput: [], publicOutput: [], maxProofsVerified: 2 });
    } catch (cause) {
      throw new Error(`Invalid_proof: ${body.publicKey}`, { cause });
    }
    try {
      if (key) checkPicklesKey(key);
    } catch (cause) {
      throw new Error('Invalid_verification_key: its hash does not match its data', { cause });
    }
  }
}

/** A ledger checks signatures before anything else, so an empty one does it with no effect. */
function checkSignatures(blockchain: LocalBlockchain, json: Types.Json.ZkappCommand): void {
  for (const { body, authorization } of json.accountUpdates) {
    const { isSigned, isProved } = body.authorizationKind;
    if (
      isSigned !== Boolean(authorization.signature) ||
      isProved !== Boolean(authorization.proof)
    ) {
      throw new Error(`Mismatched_authorization_kind: ${body.publicKey}`);
    }
  }
  try {
    const network = JSON.stringify(blockchain.getNetworkState());
    Ledger.create().applyJsonTransaction(JSON.stringify(json), '0', network);
  } catch (error) {
    const message = messageOf(error);
    if (message.startsWith('Check signature')) {
      throw new Error(`Invalid_signature: ${message}`, { cause: error });
    }
  }
}

async function checkProofs(blockchain: LocalBlockchain, transaction: ZkappCommand): Promise<void> {
  const keysSet = new Map<string, VerificationKey>();
  for (const update of transaction.accountUpdates) {
    const { publicKey, tokenId, authorizationKind } = update.body;
    const id = `${publicKey.toBase58()} ${TokenId.toBase58(tokenId)}`;
    const { proof } = update.authorization;
    if (proof) {
      const exists = blockchain.hasAccount(publicKey, tokenId);
      const account = exists ? blockchain.getAccount(publicKey, tokenId) : undefined;
      const key = keysSet.get(id) ?? account?.zkapp?.verificationKey;
      if (!key?.hash.equals(authorizationKind.verificationKeyHash).toBoolean()) {
        throw new Error(`Unexpected_verification_key: ${publicKey.toBase58()}`);
      }
      const publicInput = ZkappPublicInput.toFields(update.toPublicInput(transaction)).map(String);
      const statement = { proof, publicInput, publicOutput: [], maxProofsVerified: 2 as const };
      if (!(await verify(statement, key.data).catch(() => false))) {
        throw new Error(`Invalid_proof: ${publicKey.toBase58()}`);
      }
    }
    const { isSome, value } = update.update.verificationKey;
    if (isSome.toBoolean()) keysSet.set(id, value);
  }
}
