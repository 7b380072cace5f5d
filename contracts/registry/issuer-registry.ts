import {
  Bool,
  Field,
  method,
  Provable,
  PublicKey,
  SmartContract,
  State,
  state,
  Unconstrained,
  type DeployArgs,
} from 'o1js';
import { toFields } from '../../src/core/hash.js';
import { IndexedMap } from '../../src/core/indexed-map.js';
import { RefusedError } from '../../src/errors.js';
import { isSignatureValid, toCurveKey } from '../../src/gadgets/curve.js';
import {
  hashGrant,
  ISSUER_MAP_HEIGHT,
  issuerKey,
  REVOCATION_MAP_HEIGHT,
  revocationKey,
  toGrant,
  type RegistryView,
} from '../../src/presentation/request/registry-view.js';
import { lockedPermissions, requireSignatureIf } from '../gadgets/authority.js';
import { type CompileOptions } from '../../src/core/compile-once.js';
import { compileContractOnce, type CompiledContract } from '../compile.js';
import { sliceOf, witnessMap, writeIf, type MapSlice } from '../gadgets/map-slice.js';
import {
  AdminEvent,
  Grant,
  hashEvent,
  IssuerEvent,
  REGISTRY_EVENTS,
  RevocationEvent,
} from './log.js';
import { Administration, issuerRoots, noRevocations, Revocations } from './state.js';
import { Revocation, revocationMessage } from './revocation.js';

/**
 * Who may issue which types of credential, and which credentials are revoked. Each call takes the
 * registry's present `view`, which anyone can rebuild from its events.
 */
export class IssuerRegistry extends SmartContract {
  // state.ts depends on this order.
  @state(issuerRoots.layout) ring: State<Field[]> = State();
  @state(Revocations) revocations = State<Revocations>();
  @state(Administration) administration = State<Administration>();

  override events = REGISTRY_EVENTS;

  static override compile(options: CompileOptions = {}): Promise<CompiledContract> {
    return compileContractOnce(this, options, (resolved) => super.compile(resolved));
  }

  override async deploy(args?: DeployArgs): Promise<void> {
    await super.deploy(args);
    this.account.permissions.set(lockedPermissions());
  }

  /** Runs once, in a transaction that the registry's own key signs. */
  @method async initialize(admin: PublicKey): Promise<void> {
    super.init();
    requireSignatureIf(Bool(true), this.address);
    admin.isEmpty().assertFalse('the admin is the empty key');
    this.ring.set(issuerRoots.filledWith(Field(IndexedMap.from(ISSUER_MAP_HEIGHT).root)));
    this.revocations.set({ root: noRevocations(), log: Field(0) });
    this.setAdmins(Administration.empty(), admin, PublicKey.empty());
  }

  /** Adds an issuer, or replaces its types. */
  register(issuer: PublicKey, types: readonly string[], view: RegistryView): Promise<void> {
    return this.change(view, PublicKey.empty(), issuer, toGrant(types));
  }

  remove(issuer: PublicKey, view: RegistryView): Promise<void> {
    return this.change(view, issuer, PublicKey.empty(), grantOf(view, issuer));
  }

  /** Moves an issuer's types to a new key. What the old key signed is no longer accepted. */
  rotate(oldKey: PublicKey, newKey: PublicKey, view: RegistryView): Promise<void> {
    if (view.issuers.get(issuerKey(newKey).toBigInt())) {
      throw new RefusedError('ISSUER_EXISTS', `${newKey.toBase58()} is already registered`);
    }
    return this.change(view, oldKey, newKey, grantOf(view, oldKey));
  }

  revoke(revocation: Revocation, view: RegistryView): Promise<void> {
    const { issuer, ids } = revocation;
    const keys = ids.map((id) => revocationKey(issuer, id).toBigInt());
    return this.applyRevocation(
      revocation,
      Unconstrained.from(sliceOf(view.issuers, [issuerKey(issuer).toBigInt()])),
      Unconstrained.from(sliceOf(view.revocations, keys)),
    );
  }

  /** The first step of a hand-over. The empty key withdraws the offer. */
  @method async offerAdmin(nextAdmin: PublicKey): Promise<void> {
    const current = this.requireAdministration();
    requireSignatureIf(Bool(true), current.admin);
    this.setAdmins(current, current.admin, nextAdmin);
  }

  @method async acceptAdmin(): Promise<void> {
    const current = this.requireAdministration();
    requireSignatureIf(Bool(true), current.nextAdmin);
    this.setAdmins(current, current.nextAdmin, PublicKey.empty());
  }

  /** The circuit behind `register`, `remove` and `rotate`. Either key may be empty. */
  @method async changeIssuers(
    removed: PublicKey,
    added: PublicKey,
    grant: Grant,
    slice: Unconstrained<MapSlice>,
  ): Promise<void> {
    let current = this.requireAdministration();
    requireSignatureIf(Bool(true), current.admin);
    const removes = removed.isEmpty().not();
    const adds = added.isEmpty().not();
    removes.or(adds).assertTrue('the change names no issuer');
    adds.and(grant.types[0].equals(0)).assertFalse('an issuer needs a credential type');

    const issuers = witnessMap(ISSUER_MAP_HEIGHT, () => slice.get());
    const before = issuers.root;
    const lost = writeIf(issuers, removes, issuerKey(removed), Field(0));
    removes.and(lost.equals(0)).assertFalse('the issuer is not registered');
    const granted = hashGrant(grant.types);
    const replaced = writeIf(issuers, adds, issuerKey(added), granted);
    // Earlier roots stay only while all that they allow is still allowed.
    const narrows = replaced.equals(0).or(replaced.equals(granted)).not();
    issuerRoots.advance(this.self, before, issuers.root, removes.or(narrows));

    current = this.logIssuerIf(removes, current, removed, Grant.empty());
    this.administration.set(this.logIssuerIf(adds, current, added, grant));
  }

  /** The circuit behind `revoke`. */
  @method async applyRevocation(
    { issuer, ids, signature }: Revocation,
    issuerSlice: Unconstrained<MapSlice>,
    revocationSlice: Unconstrained<MapSlice>,
  ): Promise<void> {
    this.account.provedState.requireEquals(Bool(true));
    isSignatureValid(
      signature,
      toCurveKey(issuer),
      revocationMessage(this.address, ids),
    ).assertTrue('the issuer did not sign this revocation');
    const issuers = witnessMap(ISSUER_MAP_HEIGHT, () => issuerSlice.get());
    const grant = issuers.getOption(issuerKey(issuer)).orElse(0n);
    grant.equals(0).assertFalse('the issuer is not registered');
    issuerRoots.requireRecent(this.self, issuers.root);

    const current = this.revocations.getAndRequireEquals();
    const revoked = witnessMap(REVOCATION_MAP_HEIGHT, () => revocationSlice.get());
    revoked.root.assertEquals(current.root, 'the view of the revocations is out of date');
    let log = current.log;
    for (const id of ids) {
      const sequence = revoked.length;
      const key = revocationKey(issuer, id);
      writeIf(revoked, id.equals(0).not(), key, Field(1));
      const isNew = revoked.length.equals(sequence).not();
      const event = new RevocationEvent({ sequence, previous: log, key });
      this.emitEventIf(isNew, 'revocation', event);
      log = Provable.if(isNew, hashEvent('revocation', RevocationEvent.toFields(event)), log);
    }
    this.revocations.set({ root: revoked.root, log });
  }

  private change(
    view: RegistryView,
    removed: PublicKey,
    added: PublicKey,
    grant: readonly bigint[],
  ): Promise<void> {
    const keys = [removed, added].map((key) => issuerKey(key).toBigInt());
    const slice = Unconstrained.from(sliceOf(view.issuers, keys));
    return this.changeIssuers(removed, added, new Grant({ types: toFields(grant) }), slice);
  }

  private requireAdministration(): Administration {
    this.account.provedState.requireEquals(Bool(true));
    return this.administration.getAndRequireEquals();
  }

  private setAdmins(current: Administration, admin: PublicKey, nextAdmin: PublicKey): void {
    const sequence = current.sequence.add(1);
    const event = new AdminEvent({ sequence, previous: current.log, admin, nextAdmin });
    this.emitEvent('admin', event);
    const log = hashEvent('admin', AdminEvent.toFields(event));
    this.administration.set({ admin, nextAdmin, sequence, log });
  }

  private logIssuerIf(
    condition: Bool,
    current: Administration,
    issuer: PublicKey,
    grant: Grant,
  ): Administration {
    const sequence = current.sequence.add(condition.toField());
    const event = new IssuerEvent({ sequence, previous: current.log, issuer, grant });
    this.emitEventIf(condition, 'issuer', event);
    const hash = hashEvent('issuer', IssuerEvent.toFields(event));
    return { ...current, sequence, log: Provable.if(condition, hash, current.log) };
  }
}

function grantOf(view: RegistryView, issuer: PublicKey): readonly bigint[] {
  const key = issuerKey(issuer).toBigInt();
  const grant = view.issuers.get(key) ? view.grants.get(key) : undefined;
  if (grant === undefined) {
    throw new RefusedError('ISSUER_UNKNOWN', `${issuer.toBase58()} is not registered`);
  }
  return grant;
}
