import { Field, Mina, PublicKey, UInt32, type Account } from 'o1js';
import { ledgerFailures } from '../chain/failures.js';
import type { LocalBlockchain } from '../chain/local-source.js';
import type { Clock } from '../chain/source.js';
import { serial } from '../core/serial.js';
import { messageOf } from '../errors.js';
import { admit, type Command } from './admission.js';
import { ArchiveStore } from './archive-store.js';
import type { Block, IncludedCommand } from './block.js';
import { encodeHash } from './encoding.js';

export interface NodeOptions {
  /** Default: true. Without it any well-formed proof is accepted, and Attesta's commands make none. */
  proofsEnabled?: boolean;
  /** In milliseconds. Default: 90,000, as on Mina. */
  slotDuration?: number;
  /** Default: true, a block as soon as a transaction arrives. Else only `produceBlock` adds any. */
  instantBlocks?: boolean;
}

const MINA = 10n ** 9n;
const MINIMUM_FEE = MINA / 1000n;
const COMMANDS_PER_BLOCK = 12;
/** After a long sleep, earlier slots stay without a block. */
const MOST_EMPTY_BLOCKS = 1_000;

/** A one-node Mina network: a `LocalBlockchain` with a mempool, blocks, a clock and an archive. */
export class LocalNode {
  readonly clock: Clock;
  readonly archive = new ArchiveStore();
  private readonly chain: Block[] = [];
  private readonly inTurn = serial();
  private pool: Command[] = [];
  private slotsSkipped = 0;

  private constructor(
    readonly blockchain: LocalBlockchain,
    private readonly options: NodeOptions,
  ) {
    this.clock = { genesisTime: Date.now(), slotDuration: options.slotDuration ?? 90_000 };
    this.append(0, []);
  }

  static async create(options: NodeOptions = {}): Promise<LocalNode> {
    const { proofsEnabled = true } = options;
    const blockchain = await Mina.LocalBlockchain({ proofsEnabled });
    return new LocalNode(blockchain, options);
  }

  /** The chain from genesis, with an empty block for each slot that has passed without one. */
  blocks(): readonly Block[] {
    const now = this.currentSlot();
    const first = Math.max(this.chain[this.chain.length - 1].slot + 1, now - MOST_EMPTY_BLOCKS);
    for (let slot = first; slot <= now; slot++) this.append(slot, []);
    return this.chain;
  }

  pooled(): readonly Command[] {
    return this.pool;
  }

  account(address: PublicKey, tokenId?: Field): Account | undefined {
    const { blockchain } = this;
    const exists = blockchain.hasAccount(address, tokenId);
    return exists ? blockchain.getAccount(address, tokenId) : undefined;
  }

  /** Creates the account with 1,000 MINA, unless it exists. */
  fund(address: PublicKey): void {
    if (this.account(address) === undefined) this.blockchain.addAccount(address, `${1000n * MINA}`);
  }

  /** Moves the chain's clock ahead of the real one. */
  skipSlots(slots: number): void {
    this.slotsSkipped += slots;
  }

  /** Takes a command into the pool, or throws the reason a daemon would give. */
  submit(input: unknown): Promise<Command> {
    return this.inTurn(async () => {
      const command = await admit(this.blockchain, input);
      this.enqueue(command);
      if (this.options.instantBlocks ?? true) this.produceBlock();
      return command;
    });
  }

  produceBlock(): Block {
    const parent = this.blocks()[this.chain.length - 1];
    this.blockchain.setGlobalSlot(parent.slot);
    this.blockchain.setBlockchainLength(UInt32.from(parent.height));
    const commands = this.pool.splice(0, COMMANDS_PER_BLOCK).flatMap((each) => this.apply(each));
    return this.append(parent.slot, commands);
  }

  private enqueue(command: Command): void {
    const account = this.account(PublicKey.fromBase58(command.payer));
    if (account === undefined) throw new Error('Fee_payer_account_not_found');
    if (command.fee < MINIMUM_FEE) throw new Error('Insufficient_fee');
    const queued = this.pool.filter(({ payer }) => payer === command.payer);
    if (queued.some(({ hash }) => hash === command.hash)) throw new Error('Duplicate');
    const position = command.nonce - Number(account.nonce.toBigint());
    if (position < 0 || position > queued.length) throw new Error('Invalid_nonce');
    const fees = queued.slice(0, position).reduce((sum, { fee }) => sum + fee, command.fee);
    if (fees > account.balance.toBigInt()) throw new Error('Insufficient_funds');
    const replaced = queued.at(position);
    if (replaced === undefined) this.pool.push(command);
    else if (command.fee <= replaced.fee) throw new Error('Insufficient_replace_fee');
    else this.pool = this.pool.map((each) => (each === replaced ? command : each));
  }

  private apply(command: Command): IncludedCommand[] {
    try {
      this.blockchain.applyJsonTransaction(JSON.stringify(command.json));
      return [command];
    } catch (error) {
      const failures = ledgerFailures(messageOf(error));
      // Without a list of failures not even the fee could be paid, and a producer drops it.
      return failures === undefined ? [] : [{ ...command, failures }];
    }
  }

  private append(slot: number, commands: IncludedCommand[]): Block {
    const block = {
      height: this.chain.length + 1,
      slot,
      stateHash: encodeHash('state', Field.random().toBigInt()),
      parentHash: this.chain.at(-1)?.stateHash ?? encodeHash('state', 0n),
      commands,
    };
    this.chain.push(block);
    this.archive.add(block, (address, tokenId) => this.account(address, tokenId));
    return block;
  }

  private currentSlot(): number {
    const { genesisTime, slotDuration } = this.clock;
    return Math.floor((Date.now() - genesisTime) / slotDuration) + this.slotsSkipped;
  }
}
