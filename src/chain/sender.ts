import { AccountUpdate, type PrivateKey } from 'o1js';
import { toPrivateKey } from '../core/keys.js';
import { InputError } from '../errors.js';
import { compileFor, type ContractName } from './expected.js';
import { ChainReader, type ReaderOptions } from './reader.js';
import {
  assertFunded,
  DEFAULT_FEE,
  silently,
  transact,
  type Receipt,
  type SendOptions,
  type StepReporter,
} from './transactions.js';

/** A client without a `feePayer` can only read. */
export type ClientOptions = ReaderOptions & Partial<Omit<SendOptions, 'signers'>>;

/** A reader that also pays for transactions and sends them. */
export class ChainSender extends ChainReader {
  /** @internal */
  readonly progress: StepReporter;

  constructor(private readonly options: ClientOptions) {
    super(options);
    this.progress = options.progress ?? silently;
  }

  /** Sends any transaction, such as a call to your own zkApp. Compile its contracts first. */
  async send(build: () => Promise<unknown>, signers: readonly PrivateKey[] = []): Promise<Receipt> {
    const options = { ...this.options, feePayer: this.feePayer(), signers };
    return transact(this.source, options, async () => void (await build()));
  }

  /** @internal A key can only sign an update of its own account, so one that has none gets one. */
  async sendSigned(
    build: () => Promise<unknown>,
    signers: readonly PrivateKey[],
  ): Promise<Receipt> {
    const accounts = await Promise.all(
      signers.map((key) => this.source.account(key.toPublicKey())),
    );
    const missing = accounts.filter((account) => account === undefined).length;
    return this.send(() => {
      if (missing > 0) AccountUpdate.fundNewAccount(this.feePayer().toPublicKey(), missing);
      return build();
    }, signers);
  }

  /** Checks that the fee payer can pay, then compiles a contract if the chain checks proofs. */
  async prepare(contract: ContractName): Promise<void> {
    await assertFunded(this.source, this.feePayer(), this.options.fee ?? DEFAULT_FEE);
    await compileFor(this.source, contract, this.progress);
  }

  /** @internal */
  feePayer(): PrivateKey {
    const { feePayer } = this.options;
    if (feePayer !== undefined) return toPrivateKey(feePayer, 'the fee payer');
    throw new InputError('FEE_PAYER_MISSING', 'a client needs a fee payer to send a transaction');
  }
}
