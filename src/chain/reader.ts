import { Field, TokenId, type PublicKey } from 'o1js';
import { markerAddress, Route, type Policy } from '../../contracts/policy/policy.js';
import { firstUses, SettledWitness, type QueueEntry } from '../../contracts/queue/entries.js';
import { readRegistryState } from '../../contracts/registry/state.js';
import { readVerifierState, type VerifierState } from '../../contracts/verifier/state.js';
import { parseField } from '../core/field.js';
import { hashText } from '../core/hash.js';
import { toPublicKey, type AddressLike } from '../core/keys.js';
import { InputError } from '../errors.js';
import { quoted } from '../io/text.js';
import type { RegistryView } from '../presentation/request/registry-view.js';
import { queueReplay, type QueueData } from './queue-replay.js';
import { registryReplay, type RegistryData } from './registry-replay.js';
import { readSetUp, Replica, type Synced } from './replica.js';
import type { SnapshotStore } from './snapshot.js';
import type { ChainSource } from './source.js';

export interface ReaderOptions {
  source: ChainSource;
  /** The name that the verifier was set up with, which on-chain requests carry. */
  network: string;
  registry: AddressLike;
  verifier: AddressLike;
  /** Without a store, every new client reads the chain from its start. */
  snapshots?: SnapshotStore;
}

export type NullifierStatus =
  | { status: 'unused' }
  /** Not accepted yet. `message` is that of the first use in the queue. */
  | { status: 'queued'; message: bigint }
  /** `witness` is for the verifier's `assertSettled`. */
  | { status: 'settled'; message: bigint; witness: SettledWitness }
  /** Under a once-only policy, whose marker account keeps no message. */
  | { status: 'used' };

/** Reads a deployment. Every answer is rebuilt from chain data and checked against the account. */
export class ChainReader {
  readonly source: ChainSource;
  readonly network: string;
  readonly registryAddress: PublicKey;
  readonly verifierAddress: PublicKey;
  private readonly registryReplica: Replica<RegistryData>;
  private readonly queueReplica: Replica<QueueData>;

  constructor({ source, network, registry, verifier, snapshots }: ReaderOptions) {
    this.source = source;
    this.network = network;
    this.registryAddress = toPublicKey(registry, 'the registry');
    this.verifierAddress = toPublicKey(verifier, 'the verifier');
    this.registryReplica = new Replica(source, this.registryAddress, registryReplay, snapshots);
    this.queueReplica = new Replica(source, this.verifierAddress, queueReplay, snapshots);
  }

  /** The registry now, for `prove` and `verify`. */
  async registry(): Promise<RegistryView> {
    return this.viewOf(await this.syncRegistry());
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
    const { updates, map } = (await this.syncQueue()).state;
    const wanted = key.toBigInt();
    const first = updates.flatMap(({ entries }) => entries).find((entry) => entry.key === wanted);
    if (first === undefined) return { status: 'unused' };
    const { message } = first;
    if (map.get(wanted) === undefined) return { status: 'queued', message };
    return { status: 'settled', message, witness: SettledWitness.from(map, policy, value) };
  }

  /** The entries that counted, in order: all of them, or one policy's. A tally starts here. */
  async settledEntries(policy?: Policy): Promise<QueueEntry[]> {
    const { updates, settled } = (await this.syncQueue()).state;
    const counted = firstUses(updates.slice(0, settled).flatMap(({ entries }) => entries));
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
  syncQueue(): Promise<Synced<QueueData>> {
    return this.queueReplica.sync();
  }

  /** @internal */
  viewOf({ state, zkapp }: Synced<RegistryData>): RegistryView {
    return {
      address: this.registryAddress.toBase58(),
      issuers: state.issuers,
      grants: new Map([...state.registered].map(([key, { grant }]) => [key, grant])),
      revocations: state.revocations,
      acceptedIssuerRoots: [...new Set(readRegistryState(zkapp.appState).issuerRoots)],
    };
  }
}
