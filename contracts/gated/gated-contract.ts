import {
  AccountUpdate,
  Bool,
  Field,
  Permissions,
  Provable,
  SmartContract,
  TokenId,
  UInt32,
  type DeployArgs,
  type FlexibleProvablePure,
  type UInt64,
} from 'o1js';
import type { CompileOptions } from '../../src/core/compile-once.js';
import { hashText } from '../../src/core/hash.js';
import { InputError } from '../../src/errors.js';
import { compileContractOnce, type CompiledContract } from '../compile.js';
import { signWholeTransaction } from '../gadgets/authority.js';
import { markerAddress, type Route } from '../policy/policy.js';
import type { Submission } from '../policy/submission.js';
import {
  actionOf,
  Actions,
  readSettled,
  type Queued,
  type SettledWitness,
} from '../queue/entries.js';
import type { Settlement } from '../queue/settlement.js';
import {
  checkGated,
  digestOf,
  requireCurrent,
  witnessPolicy,
  type Message,
  type Terms,
} from './admission.js';
import { openBatch, type GatedBatch } from './batch.js';
import { takeCheckpoint, type Checkpoint } from './checkpoint.js';
import { changePolicy, PolicyChange } from './governance.js';
import { currentMethod, methodsOf, ownStateOf } from './introspection.js';
import { admitted, type Admitted } from './outputs.js';
import type { GatedPolicy } from './policy.js';
import { assertWorthwhile, spendTicket } from './queue.js';
import { gatedPermissions, writeSetUp, type GateOptions } from './set-up.js';
import { OWN_STATE_FIELDS, Settings, SETTINGS, SETTLED, settledRoots } from './state.js';

/** A zkApp with events of its own declares `events = { ...GATED_EVENTS, … }`. */
export const GATED_EVENTS = { policy: PolicyChange };

/** Gives the one field that the queue records for a presentation. It may assert, but not act. */
export type Recorder<M> = (message: M, admitted: Admitted) => Field;

/**
 * A zkApp that checks presentations, and counts their owners, in its own account.
 *
 *     class Grant extends GatedContract {
 *       @method async claim(submission: Submission, recipient: PublicKey) {
 *         await this.verifyOnce(submission, recipient);
 *         this.send({ to: recipient, amount });
 *       }
 *     }
 *
 * A presentation is good only for the method and the message that its owner agreed to. Nothing here
 * is a `@method`, so a zkApp compiles only what it calls. To offer `deposit`, `changePolicy`,
 * `checkpoint` or `settle`, override it as a `@method` that calls `super`.
 */
export abstract class GatedContract extends SmartContract {
  // o1js's own type for this member.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  override events: Record<string, FlexibleProvablePure<any>> = GATED_EVENTS;

  static override compile(options: CompileOptions = {}): Promise<CompiledContract> {
    const contract = this as unknown as typeof SmartContract;
    return compileContractOnce(contract, options, (resolved) => super.compile(resolved));
  }

  /** Installs the code, as `zk deploy` does. Nothing is accepted until `setUp`. */
  override async deploy(args?: DeployArgs): Promise<void> {
    await super.deploy(args);
    const either = Permissions.proofOrSignature();
    this.account.permissions.set({
      ...Permissions.default(),
      access: either,
      editState: either,
      // The zkApp's own state is still zero, so a method that pays would pay whoever asks.
      send: Permissions.signature(),
    });
    // A `@method init` follows in an update of its own, and `setUp` must come after that.
    if (methodsOf(this.constructor).has('init')) this.newSelf();
  }

  /** Sets the first policy and locks the account. Its key signs. Override it to set your own state. */
  async setUp(options: GateOptions): Promise<void> {
    this.checkDeclaration(options);
    const { self } = this;
    SETTINGS.requireIf(Bool(true), self, Settings.empty());
    const policy = writeSetUp(self, options);
    this.emitEvent('policy', new PolicyChange({ policy, since: Field(0) }));
    this.account.permissions.set(gatedPermissions());
    signWholeTransaction(self);
    AccountUpdate.attachToTransaction(self);
  }

  /** A signature wrote the state, so o1js's own guard would let a `@method init` wipe it. */
  override init(): void {
    super.init();
    SETTINGS.requireIf(Bool(true), this.self, Settings.empty());
  }

  /** A gate. The same presentation passes again for as long as it is valid. */
  async verify(submission: Submission, message?: Message): Promise<Admitted> {
    const carrier = AccountUpdate.create(this.sender.getUnconstrained());
    return this.admit(submission, message, 'gate', carrier).entry;
  }

  /** Fails if the owner has passed before. The transaction must fund one new account. */
  async verifyOnce(submission: Submission, message?: Message): Promise<Admitted> {
    const marker = AccountUpdate.create(
      markerAddress(submission.statement.nullifier),
      this.ownToken(),
    );
    marker.account.isNew.requireEquals(Bool(true));
    return this.admit(submission, message, 'once', marker).entry;
  }

  /**
   * Queues the nullifier with a record of the message. A duplicate is queued too, and skipped by
   * `settle`. A relayer's first transaction must fund one new account, its ticket.
   */
  async submit<M extends Message>(
    submission: Submission,
    message?: M,
    record?: Recorder<M>,
  ): Promise<Queued> {
    const ticket = spendTicket(this.sender.getUnconstrained(), this.ownToken());
    const { policy, entry } = this.admit(submission, message, 'queue', ticket);
    this.self.body.actions = this.withAction(policy.id(), message as M, entry, record);
    return { status: 'queued, not yet accepted', key: entry.nullifier };
  }

  /** Does what `submit` does in `vote` for many at once, when called in `voteBatch`. */
  async submitBatch<M extends Message>(
    batch: GatedBatch,
    messageType?: abstract new (...args: never[]) => M,
    record?: Recorder<M>,
  ): Promise<void> {
    const { self } = this;
    const method = /^(.+)Batch$/.exec(currentMethod(this))?.[1];
    if (method === undefined) {
      throw new InputError('USAGE', 'a method that takes batches for vote must be named voteBatch');
    }
    const settings = SETTINGS.getAndRequire(self);
    const terms = this.terms(batch.policy, settings, method);
    const slots = openBatch(batch, terms, messageType as Provable<M> | undefined);
    const carrier = spendTicket(batch.ticket, this.ownToken(), UInt32.zero);
    requireCurrent({ self, carrier }, settings, batch.policy, batch.summary);
    for (const { isUsed, message, entry } of slots) {
      const longer = this.withAction(batch.summary.policyId, message, entry, record);
      self.body.actions = Provable.if(isUsed, Actions, longer, self.body.actions);
    }
  }

  /** Folds the oldest queued actions into the zkApp's map. Anyone may call it. */
  async settle(settlement: Settlement): Promise<void> {
    const { from, to } = settlement.verify();
    assertWorthwhile(settlement);
    SETTLED.requireIf(Bool(true), this.self, { actionState: from.settled });
    this.account.actionState.requireEquals(to.tip);
    SETTLED.set(this.self, { actionState: to.settled });
    settledRoots.advance(this.self, from.root, to.root);
  }

  /** Asserts what the nullifier's first use recorded: its message, or a `Recorder`'s field. */
  async assertSettled(nullifier: Field, recorded: Message, witness: SettledWitness): Promise<void> {
    settledRoots.requireRecent(this.self, witness.root);
    readSettled(nullifier, digestOf(recorded).record, witness);
  }

  /** Takes MINA from the sender. The account refuses plain payments. */
  async deposit(amount: UInt64): Promise<void> {
    const from = AccountUpdate.create(this.sender.getUnconstrained());
    signWholeTransaction(from);
    from.balance.subInPlace(amount);
    this.balance.addInPlace(amount);
  }

  /** Announces the next policy. The admin signs. */
  async changePolicy(change: PolicyChange): Promise<void> {
    changePolicy(this.self, change);
    this.emitEvent('policy', change);
  }

  /** Copies the registry's revocations root, so that later revocations void no proof. Anyone may. */
  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    takeCheckpoint(this.self, checkpoint);
  }

  private admit(
    submission: Submission,
    message: Message,
    route: Route,
    carrier: AccountUpdate,
  ): { policy: GatedPolicy; entry: Admitted } {
    const { self } = this;
    const { statement, evidence } = submission;
    const settings = SETTINGS.getAndRequire(self);
    const policy = witnessPolicy(submission);
    submission.message.assertEquals(digestOf(message).hash, 'the owner agreed to another message');
    checkGated(this.terms(policy, settings, currentMethod(this)), route, submission);
    requireCurrent({ self, carrier }, settings, policy, statement);
    return {
      policy,
      entry: admitted(policy, statement, () => evidence.get().gated?.outputs ?? []),
    };
  }

  private terms(policy: GatedPolicy, { network, scope }: Settings, method: string): Terms {
    return { policy, app: this.address, network, scope, method: Field(hashText(method)) };
  }

  private withAction<M extends Message>(
    policyId: Field,
    message: M,
    entry: Admitted,
    record: Recorder<M> = () => digestOf(message).record,
  ): AccountUpdate['body']['actions'] {
    const action = actionOf({ policyId, key: entry.nullifier, message: record(message, entry) });
    return Actions.pushEvent(this.self.body.actions, action);
  }

  private ownToken(): Field {
    return TokenId.derive(this.address, this.tokenId);
  }

  /** Each of these mistakes would show only once the account is locked. */
  private checkDeclaration({ admin }: GateOptions): void {
    const { fields, hasReducer } = ownStateOf(this);
    const problem = [
      fields > OWN_STATE_FIELDS &&
        `has ${fields} fields of state, and room for ${OWN_STATE_FIELDS}`,
      hasReducer && 'has a reducer, whose actions would block its queue',
      admin !== undefined &&
        !methodsOf(this.constructor).has('changePolicy') &&
        'has an admin, but no @method changePolicy',
    ].find(Boolean);
    if (problem) throw new InputError('USAGE', `${this.constructor.name} ${problem}`);
  }
}
