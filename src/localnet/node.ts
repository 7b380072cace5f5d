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
import { FaultPlan, type FaultOptions, type Faults } from './faults.js';

export interface NodeOptions extends FaultOptions {
  /** Default: true. Without it any well-formed proof is accepted, and Attesta's commands make none. */
  proofsEnabled?: boolean;
  /** In milliseconds. Default: 90,000, as on Mina. */
  slotDuration?: number;
  /** Default: true, a block as soon as a transaction is due. Else only `produceBlock` adds any. */
  instantBlocks?: boolean;
}

interface Pooled extends Command {
  arrivalSlot: number;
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
  readonly plan: FaultPlan;
  /** Assign to one to change it. A realistic node draws some of them anew in each slot. */
  readonly faults: Faults;
  /** As of the last `catchUp`. */
  readonly chain: Block[] = [];
  private readonly inTurn = serial();
  private pool: Pooled[] = [];
  private slotsSkipped = 0;

  private constructor(
    readonly blockchain: LocalBlockchain,
    private readonly options: NodeOptions,
  ) {
    this.clock = { genesisTime: Date.now(), slotDuration: options.slotDuration ?? 90_000 };
    this.plan = new FaultPlan(options);
    this.faults = this.plan.faults;
    this.append(0, []);
  }

  static async create(options: NodeOptions = {}): Promise<LocalNode> {
    const { proofsEnabled = true } = options;
    const blockchain = await Mina.LocalBlockchain({ proofsEnabled });
    return new LocalNode(blockchain, options);
  }

  /** The chain from its first block to now. */
  blocks(): readonly Block[] {
    this.catchUp();
    return this.chain;
  }

  /** Adds a block for each slot that has passed without one, and includes what is due. */
  catchUp(): void {
    const { instantBlocks = true } = this.options;
    const now = this.currentSlot();
    const first = Math.max(this.tip().slot + 1, now - MOST_EMPTY_BLOCKS);
    for (let slot = first; slot <= now; slot++) {
      this.append(slot, instantBlocks ? this.includeDue(slot) : []);
    }
    if (first <= now) this.plan.enterSlot(now);
    while (instantBlocks && this.countDue(now) > 0) this.append(now, this.includeDue(now));
  }

  includesAtOnce(): boolean {
    return (this.options.instantBlocks ?? true) && this.faults.inclusionDelay === 0;
  }

  /** The last block as of the last `catchUp`. */
  tip(): Block {
    return this.chain[this.chain.length - 1];
  }

  /** Ends every fault, and the drawing of new ones. Heights and junk stay as they are. */
  stopFaults(): void {
    this.plan.stop();
  }

  /** Brings back the faults that the node started with. */
  resumeFaults(): void {
    this.plan.start();
  }

  /** Adds blocks that each hold one stranger's transaction of 1,024 events on this account. */
  attachJunk(address: PublicKey, blocks: number): void {
    this.catchUp();
    for (let i = 0; i < blocks; i++) {
      this.archive.addJunk(this.append(this.tip().slot, []), address.toBase58());
    }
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
    this.catchUp();
  }

  /** Takes a command into the pool, or throws the reason a daemon would give. */
  submit(input: unknown): Promise<Command> {
    return this.inTurn(async () => {
      const command = await admit(this.blockchain, input);
      this.catchUp();
      this.enqueue({ ...command, arrivalSlot: this.tip().slot });
      this.catchUp();
      return command;
    });
  }

  produceBlock(): Block {
    this.catchUp();
    const { slot } = this.tip();
    return this.append(slot, this.includeDue(slot));
  }

  /** Only from the front of the pool, which keeps each payer's nonces in order. */
  private countDue(slot: number): number {
    const { inclusionDelay } = this.faults;
    const waiting = this.pool.findIndex(({ arrivalSlot }) => slot < arrivalSlot + inclusionDelay);
    return Math.min(waiting === -1 ? this.pool.length : waiting, COMMANDS_PER_BLOCK);
  }

  private includeDue(slot: number): IncludedCommand[] {
    const due = this.pool.splice(0, this.countDue(slot));
    if (due.length === 0) return [];
    this.blockchain.setGlobalSlot(slot);
    this.blockchain.setBlockchainLength(UInt32.from(this.tip().height));
    return due.flatMap((command) => this.apply(command));
  }

  private enqueue(command: Pooled): void {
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
      height: Math.max((this.chain.at(-1)?.height ?? 0) + 1, this.faults.startHeight),
      slot,
      stateHash: encodeHash('state', Field.random().toBigInt()),
      parentHash: this.chain.at(-1)?.stateHash ?? encodeHash('state', 0n),
      commands,
    };
    this.chain.push(block);
    const { junkEvents } = this.faults;
    this.archive.add(block, (address, tokenId) => this.account(address, tokenId), junkEvents);
    return block;
  }

  private currentSlot(): number {
    const { genesisTime, slotDuration } = this.clock;
    const slot = Math.floor((Date.now() - genesisTime) / slotDuration) + this.slotsSkipped;
    // The system's clock may be set back.
    return Math.max(slot, this.tip().slot);
  }
}
