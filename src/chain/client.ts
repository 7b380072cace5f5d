import { PublicKey, type Field, type PrivateKey } from 'o1js';
import { IssuerRegistry } from '../../contracts/registry/issuer-registry.js';
import { readRegistryState, type RegistryState } from '../../contracts/registry/state.js';
import { CredentialVerifier } from '../../contracts/verifier/credential-verifier.js';
import { parseField } from '../core/field.js';
import { toPrivateKey, toPublicKey, type AddressLike, type PrivateKeyLike } from '../core/keys.js';
import { serial } from '../core/serial.js';
import { InputError, RefusedError } from '../errors.js';
import type { AnyRequest } from '../presentation/composition/composite-request.js';
import type { Presentation } from '../presentation/presentation.js';
import { toGrant, type RegistryView } from '../presentation/request/registry-view.js';
import { ChainReader } from './reader.js';
import { assertRegistered, registryViewOf } from './registry-replay.js';
import { revoke } from './revoke.js';
import {
  settle,
  watch,
  type Queue,
  type SettlementReceipt,
  type SettleOptions,
  type WatchOptions,
} from './settler.js';
import { readStatus, type ChainStatus } from './status.js';
import { submit, type SubmitOptions, type SubmitReceipt } from './submit.js';
import { type Receipt } from './transactions.js';

/** Checks a change against the registry as it is now, and returns the call that makes it. */
type RegistryChange = (
  view: RegistryView,
  state: RegistryState,
) => (registry: IssuerRegistry) => Promise<void>;

const CHANGE_ATTEMPTS = 4;

/** Reads and changes a deployment. A change resolves once a block has applied it. */
export class ChainClient extends ChainReader {
  private readonly changesInTurn = serial();

  /** Adds an issuer, or replaces its types. The type `*` stands for all. */
  async register(
    admin: PrivateKeyLike,
    issuer: AddressLike,
    types: readonly string[],
  ): Promise<Receipt> {
    const key = toPublicKey(issuer, 'the issuer');
    toGrant(types);
    return this.asAdmin(admin, (view) => (registry) => registry.register(key, types, view));
  }

  async remove(admin: PrivateKeyLike, issuer: AddressLike): Promise<Receipt> {
    const key = toPublicKey(issuer, 'the issuer');
    return this.asAdmin(admin, (view) => {
      assertRegistered(view, key);
      return (registry) => registry.remove(key, view);
    });
  }

  /** Moves an issuer's types to a new key. What the old key signed is no longer accepted. */
  async rotate(admin: PrivateKeyLike, oldKey: AddressLike, newKey: AddressLike): Promise<Receipt> {
    const [from, to] = [toPublicKey(oldKey, 'the old key'), toPublicKey(newKey, 'the new key')];
    return this.asAdmin(admin, (view) => {
      assertRegistered(view, from);
      return (registry) => registry.rotate(from, to, view);
    });
  }

  /** The first step of a hand-over. `null` withdraws the offer. */
  async offerAdmin(admin: PrivateKeyLike, next: AddressLike | null): Promise<Receipt> {
    const key = next === null ? PublicKey.empty() : toPublicKey(next, 'the next admin');
    return this.asAdmin(admin, () => (registry) => registry.offerAdmin(key));
  }

  async acceptAdmin(next: PrivateKeyLike): Promise<Receipt> {
    const key = toPrivateKey(next, "the next admin's key");
    return this.changeRegistry([key], (_view, { nextAdmin }) => {
      assertHolder(key, nextAdmin, 'has not been offered the admin role');
      return (registry) => registry.acceptAdmin();
    });
  }

  /** Revokes by credential id, 120 to a transaction. Ids that are revoked already are skipped. */
  async revoke(issuer: PrivateKeyLike, ids: Iterable<bigint | string | Field>): Promise<Receipt[]> {
    const key = toPrivateKey(issuer, "the issuer's key");
    const wanted = new Set([...ids].map((id) => parseField(id.toString(), 'a credential id')));
    if (wanted.has(0n)) throw new InputError('REVOCATION_INVALID', 'no credential has the id 0');
    return this.changesInTurn(() => revoke(this, key, [...wanted]));
  }

  /** Queues a presentation's nullifier. It has counted only once `lookUp` says `settled`. */
  submit(
    request: AnyRequest,
    presentation: Presentation,
    options?: SubmitOptions,
  ): Promise<SubmitReceipt> {
    return submit(this, request, presentation, options);
  }

  /** Settles all that is queued now, in as many transactions as it takes. */
  settle(options?: SettleOptions): Promise<SettlementReceipt[]> {
    return settle(this, this.queue(), options);
  }

  /** Keeps settling until `signal` aborts. */
  watch(options?: WatchOptions): Promise<void> {
    return watch(() => this.settle(options), options);
  }

  status(): Promise<ChainStatus> {
    return readStatus(this, this.progress);
  }

  private queue(): Queue {
    return {
      sync: () => this.syncQueue(),
      prepare: () => this.prepare('verifier'),
      settle: (settlement) => new CredentialVerifier(this.verifierAddress).settle(settlement),
      leastUpdates: 1,
    };
  }

  private asAdmin(admin: PrivateKeyLike, change: RegistryChange): Promise<Receipt> {
    const key = toPrivateKey(admin, "the admin's key");
    return this.changeRegistry([key], (view, state) => {
      assertHolder(key, state.admin, "is not the registry's admin");
      return change(view, state);
    });
  }

  /** Tries again on the new state if someone else's change came first. */
  private changeRegistry(signers: PrivateKey[], change: RegistryChange): Promise<Receipt> {
    return this.changesInTurn(async () => {
      for (let attempt = 1; ; attempt++) {
        const before = await this.syncRegistry();
        const call = change(
          registryViewOf(this.registryAddress, before),
          readRegistryState(before.zkapp.appState),
        );
        await this.prepare('registry');
        try {
          return await this.sendFunded(
            () => call(new IssuerRegistry(this.registryAddress)),
            signers,
          );
        } catch (error) {
          if (!(error instanceof RefusedError) || attempt === CHANGE_ATTEMPTS) throw error;
          if ((await this.syncRegistry()).state === before.state) throw error;
        }
      }
    });
  }
}

function assertHolder(key: PrivateKey, holder: PublicKey | undefined, otherwise: string): void {
  const address = key.toPublicKey().toBase58();
  if (holder?.toBase58() !== address)
    throw new RefusedError('NOT_ADMIN', `${address} ${otherwise}`);
}
