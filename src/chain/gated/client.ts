import { Field, type PublicKey } from 'o1js';
import { Checkpoint } from '../../../contracts/gated/checkpoint.js';
import type { GatedContract } from '../../../contracts/gated/gated-contract.js';
import { PolicyChange } from '../../../contracts/gated/governance.js';
import { LEAST_UPDATES } from '../../../contracts/gated/queue.js';
import { toPrivateKey, type PrivateKeyLike } from '../../core/keys.js';
import { serial } from '../../core/serial.js';
import { formatTime, toTime, type TimeLike } from '../../core/time.js';
import { InputError, RefusedError } from '../../errors.js';
import type { AnyRequest } from '../../presentation/composition/composite-request.js';
import type { Presentation } from '../../presentation/presentation.js';
import type { PresentationRequest } from '../../presentation/request/request.js';
import type { BatchOptions } from '../batch/aggregate.js';
import type { BatchEntry } from '../batch/screen.js';
import { ForeseenFailure } from '../failures.js';
import { marginOn } from '../landing.js';
import {
  settle,
  watch,
  type SettlementReceipt,
  type SettleOptions,
  type WatchOptions,
} from '../settler.js';
import type { SubmitOptions } from '../submit.js';
import type { Receipt } from '../transactions.js';
import { submitGatedBatch, type GatedBatchResult } from './batch.js';
import { GatedCaller } from './caller.js';
import type { GatedMoment } from './reader.js';

export interface ActReceipt extends Receipt {
  /** A queued nullifier has counted only once `lookUp` says `settled`. */
  status: 'accepted' | 'queued, not yet accepted';
  /** Null if the zkApp has no scope. */
  nullifier: string | null;
}

/** How long an admin's transaction may take to land, if no time is given for the policy. */
const SLOTS_TO_LAND = 20;
const CHECKPOINT_ATTEMPTS = 8;
const ACT_ATTEMPTS = 3;
/** A change of policy landed first, or another client of this fee payer took the ticket. */
const OVERTAKEN = /Account_app_state|Account_nonce/;

/** Reads and uses a `GatedContract`. A change resolves once a block has applied it. */
export class GatedClient<
  Contract extends GatedContract = GatedContract,
> extends GatedCaller<Contract> {
  // Each queued presentation takes the fee payer's next ticket.
  private readonly actsInTurn = serial();

  /** The zkApp itself, for its other methods: `client.call((app) => app.deposit(amount))`. */
  async call(
    build: (app: Contract) => Promise<unknown>,
    signers: PrivateKeyLike[] = [],
  ): Promise<Receipt> {
    const keys = signers.map((key) => toPrivateKey(key, 'a signer'));
    await this.prepare();
    return this.sendFunded(() => build(this.instance()), keys);
  }

  /**
   * Relays a presentation to the method that its request names, with the owner's message. What would
   * fail is refused before anything is proved or paid. The fee payer funds any new account.
   */
  act(
    request: AnyRequest,
    presentation: Presentation,
    options: Pick<SubmitOptions, 'verificationKey'> = {},
  ): Promise<ActReceipt> {
    return this.actsInTurn(async () => {
      await this.prepare();
      const { verificationKey } = options;
      for (let attempt = 1; ; attempt++) {
        const { build, isQueued } = await this.rehearse(request, presentation, verificationKey);
        const status = isQueued ? 'queued, not yet accepted' : 'accepted';
        try {
          return { ...(await this.sendFunded(build)), status, nullifier: presentation.nullifier };
        } catch (error) {
          // The next rehearsal finds another way, or says what changed.
          const isOvertaken =
            error instanceof ForeseenFailure ||
            (error instanceof RefusedError && OVERTAKEN.test(error.message));
          if (!isOvertaken || attempt === ACT_ATTEMPTS) throw error;
        }
      }
    });
  }

  /** Merges many owners' presentations for `vote`, and sends them to `voteBatch`. */
  submitBatch(
    request: PresentationRequest,
    entries: readonly BatchEntry[],
    options?: BatchOptions,
  ): Promise<GatedBatchResult> {
    return submitGatedBatch(this, request, entries, options);
  }

  /** Announces `request` as the next policy. By default it takes force as early as it safely can. */
  async changePolicy(
    admin: PrivateKeyLike,
    request: AnyRequest,
    options: { since?: TimeLike } = {},
  ): Promise<Receipt & { since: number }> {
    const key = toPrivateKey(admin, "the admin's key");
    const state = await this.state();
    assertAdmin(key.toPublicKey(), state.admin);
    const policy = await this.policyOf(request, state);
    const { now, slotLength, changeDelay } = state;
    const graceEnds = state.since + state.grace;
    if (state.previousPolicy !== undefined && now >= state.since && now < graceEnds) {
      const message = `the last change's grace period runs until ${formatTime(graceEnds)}`;
      throw new RefusedError('NOT_YET_VALID', message);
    }
    const since = toTime(options.since ?? now + changeDelay + SLOTS_TO_LAND * slotLength, 'since');
    const earliest = now + (1 + (await marginOn(this.source))) * slotLength + changeDelay;
    if (since < earliest) {
      throw new InputError(
        'DATE_INVALID',
        `no policy can take force before ${formatTime(earliest)}`,
      );
    }
    const change = new PolicyChange({ policy, since: Field(since) });
    return { ...(await this.call((app) => app.changePolicy(change), [key])), since };
  }

  /** Takes a checkpoint if one is due. `request` is that of the policy in force. */
  async checkpoint(request: AnyRequest): Promise<Receipt | undefined> {
    if (request.revocationDelay === undefined) {
      throw new InputError(
        'POLICY_INVALID',
        'this request has no revocation delay, so no checkpoints',
      );
    }
    this.argumentsOf('checkpoint');
    const first = await this.state();
    await this.acceptedPolicy(request, first);
    if (!isDue(first)) return undefined;
    // Compiling is slow, so it comes before the time and the root are read.
    await this.prepare();
    let failure: { error: unknown; basis: string; now: number } | undefined;
    for (let attempt = 0; ; attempt++) {
      const state = await this.state();
      const policy = await this.acceptedPolicy(request, state);
      if (!isDue(state)) return undefined;
      if (state.now >= state.since && policy.id().toBigInt() !== state.policy) {
        const message =
          "only the policy in force takes checkpoints, and this request's is replaced";
        throw new RefusedError('POLICY_MISMATCH', message);
      }
      const view = (await this.liveRegistry(request))!;
      // If none of these has moved, no race was lost, and it would fail again.
      const times = state.checkpoints.map(({ time }) => time);
      const basis = [view.revocations.root, state.policy, state.since, ...times].join();
      // One that ran out of time unsent cost nothing, and gets a later time.
      const wasLate = failure?.error instanceof ForeseenFailure && failure.now < state.now;
      if (failure && ((failure.basis === basis && !wasLate) || attempt === CHECKPOINT_ATTEMPTS)) {
        throw failure.error;
      }
      try {
        return await this.call((app) => app.checkpoint(Checkpoint.from(policy, view, state.now)));
      } catch (error) {
        if (!(error instanceof RefusedError)) throw error;
        failure = { error, basis, now: state.now };
      }
    }
  }

  /** Settles all that is queued now, in as many transactions as it takes. */
  settle(options?: SettleOptions): Promise<SettlementReceipt[]> {
    const prepare = (): Promise<void> => (this.argumentsOf('settle'), this.prepare());
    return settle(
      this,
      {
        sync: () => this.syncQueue(),
        prepare,
        settle: (settlement) => this.instance().settle(settlement),
        leastUpdates: LEAST_UPDATES,
      },
      options,
    );
  }

  /** Keeps settling until `signal` aborts. With a `request`, it also takes each checkpoint. */
  async watch(options: WatchOptions & { request?: AnyRequest } = {}): Promise<void> {
    const { request } = options;
    await Promise.all([
      watch(() => this.settle(options), options),
      request?.revocationDelay && watch(() => this.checkpoint(request), options),
    ]);
  }
}

function isDue({ now, checkpoints: [newer, older] }: GatedMoment): boolean {
  return now >= Math.max(newer ? (newer.time + newer.expires) / 2 : 0, older?.expires ?? 0);
}

function assertAdmin(address: PublicKey, admin: PublicKey | undefined): void {
  if (admin?.equals(address).toBoolean()) return;
  throw new RefusedError(
    'NOT_ADMIN',
    admin ? `${address.toBase58()} is not the zkApp's admin` : 'this zkApp has no admin',
  );
}
