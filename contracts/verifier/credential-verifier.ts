import {
  AccountUpdate,
  Bool,
  Field,
  method,
  Permissions,
  Provable,
  SmartContract,
  State,
  state,
  TokenId,
  type DeployArgs,
} from 'o1js';
import { type CompileOptions } from '../../src/core/compile-once.js';
import { IndexedMap } from '../../src/core/indexed-map.js';
import { isSignatureValid, toCurveKey } from '../../src/gadgets/curve.js';
import { entryOf } from '../batch/batch-program.js';
import { Batch } from '../batch/batch.js';
import { compileContractOnce, type CompiledContract } from '../compile.js';
import { lockedPermissions, requireSignatureIf } from '../gadgets/authority.js';
import { markerAddress, Policy, Route } from '../policy/policy.js';
import { checkSubmission, Submission } from '../policy/submission.js';
import {
  actionOf,
  Actions,
  NULLIFIER_MAP_HEIGHT,
  readSettled,
  SettledWitness,
  type Queued,
} from '../queue/entries.js';
import { Settlement } from '../queue/settlement.js';
import { requireTrusted } from '../registry/state.js';
import { nullifierRoots, setupMessage, VerifierSettings, VerifierSetup } from './state.js';

/**
 * Checks presentations of any Spec for any zkApp. It has no admin. From another contract's method:
 *
 *     await new CredentialVerifier(address).verifyOnce(policy, submission);
 */
export class CredentialVerifier extends SmartContract {
  // state.ts depends on this order.
  @state(nullifierRoots.layout) ring: State<Field[]> = State();
  @state(Field) settledActions: State<Field> = State();
  @state(VerifierSettings) settings = State<VerifierSettings>();

  static override compile(options: CompileOptions = {}): Promise<CompiledContract> {
    return compileContractOnce(this, options, (resolved) => super.compile(resolved));
  }

  override async deploy(args?: DeployArgs): Promise<void> {
    await super.deploy(args);
    this.account.permissions.set({
      ...lockedPermissions(),
      editActionState: Permissions.proof(),
      // Whoever can touch this account can create marker accounts under its token.
      access: Permissions.proof(),
    });
  }

  /** Runs once. */
  @method async initialize({ settings, signature }: VerifierSetup): Promise<void> {
    super.init();
    isSignatureValid(
      signature,
      toCurveKey(this.address),
      setupMessage(this.address, settings),
    ).assertTrue("the verifier's key did not sign these settings");
    settings.clock.assertSane();
    this.ring.set(nullifierRoots.filledWith(Field(IndexedMap.from(NULLIFIER_MAP_HEIGHT).root)));
    this.settledActions.set(Actions.emptyActionState());
    this.settings.set(settings);
  }

  /** A gate. The same presentation passes again for as long as it is valid. */
  async verify(policy: Policy, submission: Submission): Promise<void> {
    policy.assertRoute('gate');
    await this.admit(policy, submission);
  }

  /** Fails if the nullifier was used before. The transaction must fund one new account. */
  async verifyOnce(policy: Policy, submission: Submission): Promise<void> {
    policy.assertRoute('once');
    await this.admit(policy, submission);
  }

  /** Queues the nullifier with its message. A duplicate is queued too, and skipped by `settle`. */
  async submit(policy: Policy, submission: Submission): Promise<Queued> {
    policy.assertRoute('queue');
    await this.admit(policy, submission);
    const key = policy.keyOf(submission.statement.nullifier);
    return { status: 'queued, not yet accepted', key };
  }

  /** Asserts that the nullifier's first use under the policy had this message. */
  async assertSettled(
    policy: Policy,
    nullifier: Field,
    message: Field,
    witness: SettledWitness,
  ): Promise<void> {
    policy.assertRoute('queue');
    await this.readSettled(policy.keyOf(nullifier), message, witness);
  }

  /** The one circuit behind `verify`, `verifyOnce` and `submit`; each more would slow compiling. */
  @method async admit(policy: Policy, submission: Submission): Promise<void> {
    const { network, clock } = this.requireSettings();
    const { statement, sender } = submission;
    checkSubmission(policy, network, submission);
    requireTrusted(policy, statement);
    clock.requireWithin(this.self, statement.validFrom, statement.validUntil);

    // Without a signer, an onlooker could send this update alone and burn the nullifier.
    const isOnce = policy.route.equals(Route.once);
    isOnce.and(sender.isEmpty()).assertFalse('a once-only presentation must name its sender');
    requireSignatureIf(sender.isEmpty().not(), sender);

    const entry = entryOf(policy.id(), submission);
    const token = TokenId.derive(this.address, this.tokenId);
    const marker = AccountUpdate.createIf(isOnce, markerAddress(entry.key), token).value;
    marker.account.isNew.requireEquals(Bool(true));

    const none = Actions.empty();
    const queued = Actions.pushEvent(none, actionOf(entry));
    this.self.body.actions = Provable.if(policy.route.equals(Route.queue), Actions, queued, none);
  }

  /** Queues every entry of a batch, for the price of one. */
  @method async submitBatch(policy: Policy, batch: Batch): Promise<void> {
    const { network, clock } = this.requireSettings();
    const { summary } = batch;
    batch.verify();
    summary.policyId.assertEquals(policy.id(), 'the batch is for another policy');
    summary.network.assertEquals(network, 'the batch is for another network');
    summary.listBefore.assertEquals(Actions.empty().hash, 'the batch lacks its first entries');
    requireTrusted(policy, summary);
    clock.requireWithin(this.self, summary.validFrom, summary.validUntil);
    this.self.body.actions = batch.toActions();
  }

  /** Folds the oldest queued actions into the map. Anyone may call it. */
  @method async settle(settlement: Settlement): Promise<void> {
    this.account.provedState.requireEquals(Bool(true));
    const { from, to } = settlement.verify();
    this.settledActions.requireEquals(from.settled);
    this.account.actionState.requireEquals(to.tip);
    this.settledActions.set(to.settled);
    nullifierRoots.advance(this.self, from.root, to.root);
  }

  /** The circuit behind `assertSettled`. */
  @method async readSettled(key: Field, message: Field, witness: SettledWitness): Promise<void> {
    this.account.provedState.requireEquals(Bool(true));
    nullifierRoots.requireRecent(this.self, witness.root);
    readSettled(key, message, witness);
  }

  private requireSettings(): VerifierSettings {
    this.account.provedState.requireEquals(Bool(true));
    return this.settings.getAndRequireEquals();
  }
}
