import type { PrivateKey } from 'o1js';
import { toPrivateKey } from '../core/keys.js';
import { InputError } from '../errors.js';
import type { SnapshotStore } from './snapshot.js';
import type { ChainSource } from './source.js';
import {
  assertFunded,
  DEFAULT_FEE,
  silently,
  transact,
  type Receipt,
  type SendOptions,
  type StepReporter,
} from './transactions.js';

/** Without a `feePayer`, a client can only read. */
export interface ConnectionOptions extends Partial<Omit<SendOptions, 'signers'>> {
  source: ChainSource;
  /** The name that the contract was set up with, which on-chain requests carry. */
  network: string;
  /** Without a store, every new client reads the chain from its start. */
  snapshots?: SnapshotStore;
  /** Where each contract's history starts, by base58 address. A wrong height costs only time. */
  deployHeights?: Record<string, number>;
}

/** A chain, and who pays for transactions on it. */
export class Connection {
  readonly source: ChainSource;
  readonly network: string;
  /** @internal */
  readonly progress: StepReporter;

  constructor(private readonly connection: ConnectionOptions) {
    this.source = connection.source;
    this.network = connection.network;
    this.progress = connection.progress ?? silently;
  }

  /** Sends any transaction, such as a call to your own zkApp. Compile its contracts first. */
  async send(build: () => Promise<unknown>, signers: readonly PrivateKey[] = []): Promise<Receipt> {
    const options = { ...this.sendOptions(), signers };
    return transact(this.source, options, async () => void (await build()));
  }

  /** Like `send`, but it also pays for each account that the transaction creates. */
  async sendFunded(
    build: () => Promise<unknown>,
    signers: readonly PrivateKey[] = [],
  ): Promise<Receipt> {
    const options = { ...this.sendOptions(), signers, fundsAccounts: true };
    return transact(this.source, options, async () => void (await build()));
  }

  /** @internal */
  sendOptions(): SendOptions {
    return { ...this.connection, feePayer: this.feePayer() };
  }

  /** @internal */
  assertFunded(): Promise<void> {
    return assertFunded(this.source, this.feePayer(), this.connection.fee ?? DEFAULT_FEE);
  }

  /** @internal */
  feePayer(): PrivateKey {
    const { feePayer } = this.connection;
    if (feePayer !== undefined) return toPrivateKey(feePayer, 'the fee payer');
    throw new InputError('FEE_PAYER_MISSING', 'a client needs a fee payer to send a transaction');
  }
}
