import { Field, TokenId, type PublicKey } from 'o1js';
import { checkpointTag } from '../../../contracts/gated/checkpoint.js';
import { GatedPolicy } from '../../../contracts/gated/policy.js';
import { readGatedState, type GatedState } from '../../../contracts/gated/state.js';
import { markerAddress } from '../../../contracts/policy/policy.js';
import type { QueueEntry } from '../../../contracts/queue/entries.js';
import { parseField } from '../../core/field.js';
import { hashText } from '../../core/hash.js';
import { toPublicKey, type AddressLike } from '../../core/keys.js';
import { formatTime } from '../../core/time.js';
import { InputError, RefusedError } from '../../errors.js';
import { quoted } from '../../io/text.js';
import type { AnyRequest } from '../../presentation/composition/composite-request.js';
import type { RegistryView } from '../../presentation/request/registry-view.js';
import { Connection, type ConnectionOptions } from '../connection.js';
import type { NullifierStatus, QueueData } from '../queue-replay.js';
import { QueueReplica } from '../queue-replica.js';
import { registryReplay, registryViewOf, type RegistryData } from '../registry-replay.js';
import { readSetUp, Replica, type Synced } from '../replica.js';
import { audienceOn, specKeyOf } from '../submit.js';

export interface GatedReaderOptions extends ConnectionOptions {
  address: AddressLike;
}

/** The zkApp's state, and the start of the slot in which a transaction can first be included. */
export type GatedMoment = GatedState & { now: number };

/** A checkpoint's view of the registry, and when it stops serving a request. */
interface Resting {
  view: RegistryView;
  end: number;
}

/** Reads a `GatedContract`. It needs neither the zkApp's code nor a key. */
export class GatedReader extends Connection {
  readonly address: PublicKey;
  private readonly queueReplica: QueueReplica;
  private readonly registries = new Map<string, Replica<RegistryData>>();

  constructor(private readonly reading: GatedReaderOptions) {
    super(reading);
    this.address = toPublicKey(reading.address, 'the zkApp');
    this.queueReplica = new QueueReplica(reading, this.address, 'zkApp');
  }

  /** Refuses a zkApp that was set up for another network. */
  async state(): Promise<GatedMoment> {
    const state = readGatedState((await readSetUp(this.source, this.address, 'zkApp')).appState);
    if (state.network !== hashText(this.network)) {
      throw new InputError(
        'NETWORK_MISMATCH',
        `the zkApp at ${this.address.toBase58()} was set up under another network name than ${quoted(this.network)}`,
      );
    }
    return { ...state, now: state.slotZero + (await this.source.currentSlot()) * state.slotLength };
  }

  /**
   * The `registry` and `at` options of `prove`. The view is at the newest checkpoint while that has
   * half of the request's delay left, and otherwise the live one.
   */
  async context(request: AnyRequest): Promise<{ registry?: RegistryView; at: number }> {
    const state = await this.state();
    await this.acceptedPolicy(request, state);
    const live = await this.liveRegistry(request);
    const freshUntil = state.now + (request.revocationDelay ?? 0) * 500;
    const fresh = this.checkpoints(request, state, live).find(({ end }) => end >= freshUntil);
    return { registry: fresh?.view ?? live, at: state.now };
  }

  /** `used` is by `verifyOnce`. A zkApp with both routes counts each apart, so name the one you mean. */
  async lookUp(
    nullifier: Field | bigint | string,
    route?: 'once' | 'queue',
  ): Promise<NullifierStatus> {
    const key = parseField(nullifier.toString(), 'the nullifier');
    const token = TokenId.derive(this.address);
    const marker =
      route !== 'queue' && (await this.source.account(markerAddress(Field(key)), token));
    if (marker) return { status: 'used' };
    return route === 'once' ? { status: 'unused' } : this.queueReplica.statusOf(key);
  }

  /** The entries that counted, in order, under whichever policy. A tally starts here. */
  async settledEntries(): Promise<QueueEntry[]> {
    return this.queueReplica.counted();
  }

  /** @internal */
  syncQueue(): Promise<Synced<QueueData>> {
    return this.queueReplica.sync();
  }

  /** @internal The policy of a request for this zkApp. It compiles only if `keyHash` is absent. */
  async policyOf(request: AnyRequest, { scope }: GatedState): Promise<GatedPolicy> {
    const { app, call } = audienceOn(this, request);
    if (app !== this.address.toBase58() || call === undefined) {
      const whose = call === undefined ? 'the shared verifier' : `another zkApp, ${app}`;
      throw new InputError('AUDIENCE_INVALID', `this request is for ${whose}`);
    }
    if ((request.scope === undefined ? 0n : hashText(request.scope)) !== scope) {
      throw new InputError(
        'POLICY_INVALID',
        "the request's scope is not the zkApp's, which never changes",
      );
    }
    return GatedPolicy.fromRequest(request, request.keyHash ? undefined : await specKeyOf(request));
  }

  /** @internal The same, if the zkApp accepts it in the current slot. */
  async acceptedPolicy(request: AnyRequest, state: GatedMoment): Promise<GatedPolicy> {
    const policy = await this.policyOf(request, state);
    const id = policy.id().toBigInt();
    const { now, since, grace, slotLength } = state;
    if (id === state.previousPolicy && now + slotLength <= since + grace) return policy;
    if (id === state.policy && now >= since) return policy;
    if (id === state.policy) {
      throw new RefusedError('NOT_YET_VALID', `this policy takes force at ${formatTime(since)}`);
    }
    throw new RefusedError(
      'POLICY_MISMATCH',
      id === state.previousPolicy
        ? "this request's policy has been replaced; ask the zkApp's operator for the new request"
        : "the request, or its Spec's key, is not the zkApp's policy",
    );
  }

  /** @internal */
  async liveRegistry({ trust }: AnyRequest): Promise<RegistryView | undefined> {
    if (!('registry' in trust)) return undefined;
    const address = toPublicKey(trust.registry, 'the registry');
    const replica =
      this.registries.get(trust.registry) ?? new Replica(this.reading, address, registryReplay);
    this.registries.set(trust.registry, replica);
    return registryViewOf(address, await replica.sync());
  }

  /** @internal Those that serve the request in the current slot, newest first. */
  checkpoints(request: AnyRequest, state: GatedMoment, live: RegistryView | undefined): Resting[] {
    if (live === undefined) return [];
    const registry = toPublicKey(live.address as string, 'the registry');
    return state.checkpoints.flatMap(({ tag, length, time, expires }) => {
      const end = Math.min(expires, time + (request.revocationDelay ?? 0) * 1000);
      if (end < state.now + state.slotLength || length > live.revocations.length) return [];
      const revocations = live.revocations.truncated(length);
      const isOfRegistry = checkpointTag(registry, Field(revocations.root)).toBigInt() === tag;
      return isOfRegistry ? { view: { ...live, revocations }, end } : [];
    });
  }
}
