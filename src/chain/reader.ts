import { Field, TokenId, type PublicKey } from 'o1js';
import { markerAddress, Route, type Policy } from '../../contracts/policy/policy.js';
import { type QueueEntry } from '../../contracts/queue/entries.js';
import { readVerifierState, type VerifierState } from '../../contracts/verifier/state.js';
import { parseField } from '../core/field.js';
import { hashText } from '../core/hash.js';
import { toPublicKey, type AddressLike } from '../core/keys.js';
import { InputError } from '../errors.js';
import { quoted } from '../io/text.js';
import type { RegistryView } from '../presentation/request/registry-view.js';
import { Connection, type ConnectionOptions } from './connection.js';
import { compileFor, type ContractName } from './expected.js';
import type { NullifierStatus, QueueData } from './queue-replay.js';
import { QueueReplica } from './queue-replica.js';
import { registryReplay, registryViewOf, type RegistryData } from './registry-replay.js';
import { readSetUp, Replica, type Synced } from './replica.js';

export interface ClientOptions extends ConnectionOptions {
  registry: AddressLike;
  /** A network may have only a registry. */
  verifier?: AddressLike;
}

/** Reads a deployment. Every answer is rebuilt from chain data and checked against the account. */
export class ChainReader extends Connection {
  readonly registryAddress: PublicKey;
  private readonly registryReplica: Replica<RegistryData>;
  private readonly shared?: { address: PublicKey; replica: QueueReplica };

  constructor(options: ClientOptions) {
    super(options);
    const { registry, verifier } = options;
    this.registryAddress = toPublicKey(registry, 'the registry');
    this.registryReplica = new Replica(options, this.registryAddress, registryReplay);
    if (verifier === undefined) return;
    const address = toPublicKey(verifier, 'the verifier');
    this.shared = { address, replica: new QueueReplica(options, address, 'verifier') };
  }

  get hasVerifier(): boolean {
    return this.shared !== undefined;
  }

  /** Throws `NOT_DEPLOYED` if the client was given no verifier. */
  get verifierAddress(): PublicKey {
    return this.sharedVerifier().address;
  }

  /** The registry now, for `prove` and `verify`. */
  async registry(): Promise<RegistryView> {
    return registryViewOf(this.registryAddress, await this.syncRegistry());
  }

  /** When the current slot began. A presentation that is valid from then can be sent at once. */
  async slotStart(): Promise<number> {
    const { slotZero, slotLength } = await this.verifierState();
    return slotZero + (await this.source.currentSlot()) * slotLength;
  }

  async lookUp(policy: Policy, nullifier: Field | bigint | string): Promise<NullifierStatus> {
    const value = Field(parseField(nullifier.toString(), 'the nullifier'));
    const key = policy.keyOf(value);
    if (policy.route.equals(Route.once).toBoolean()) {
      const token = TokenId.derive(this.verifierAddress);
      return { status: (await this.source.account(markerAddress(key), token)) ? 'used' : 'unused' };
    }
    return this.sharedVerifier().replica.statusOf(key.toBigInt());
  }

  /** The entries that counted, in order: all of them, or one policy's. A tally starts here. */
  async settledEntries(policy?: Policy): Promise<QueueEntry[]> {
    const counted = await this.sharedVerifier().replica.counted();
    const id = policy?.id().toBigInt();
    return id === undefined ? counted : counted.filter(({ policyId }) => policyId === id);
  }

  /** The verifier's settings and roots. Refuses a verifier that was set up for another network. */
  async verifierState(): Promise<VerifierState> {
    const zkapp = await readSetUp(this.source, this.verifierAddress, 'verifier');
    const state = readVerifierState(zkapp.appState);
    if (state.network === hashText(this.network)) return state;
    throw new InputError(
      'NETWORK_MISMATCH',
      `the verifier at ${this.verifierAddress.toBase58()} was set up under another network name than ${quoted(this.network)}`,
    );
  }

  /** @internal */
  syncRegistry(): Promise<Synced<RegistryData>> {
    return this.registryReplica.sync();
  }

  /** @internal */
  async syncQueue(): Promise<Synced<QueueData>> {
    return this.sharedVerifier().replica.sync();
  }

  /** Checks that the fee payer can pay, then compiles a contract if the chain checks proofs. */
  async prepare(contract: ContractName): Promise<void> {
    await this.assertFunded();
    await compileFor(this.source, contract, this.progress);
  }

  private sharedVerifier(): { address: PublicKey; replica: QueueReplica } {
    if (this.shared !== undefined) return this.shared;
    throw new InputError(
      'NOT_DEPLOYED',
      `this needs the shared verifier, and none is named for the network ${quoted(this.network)}`,
    );
  }
}
