import type { AccountUpdate, Provable, PublicKey } from 'o1js';
import type { GatedContract } from '../../../contracts/gated/gated-contract.js';
import { methodsOf } from '../../../contracts/gated/introspection.js';
import { zkAppAudienceOf } from '../../../contracts/policy/policy.js';
import { Submission } from '../../../contracts/policy/submission.js';
import { InputError, RefusedError } from '../../errors.js';
import { canonicalJson, type Json } from '../../io/json.js';
import type { AnyRequest } from '../../presentation/composition/composite-request.js';
import type { Presentation } from '../../presentation/presentation.js';
import { oneAtATime, type VerificationKeyLike } from '../../presentation/provers/prover.js';
import { messageFields, toMessageType, type Call } from '../../presentation/request/message.js';
import type { PresentationRequest } from '../../presentation/request/request.js';
import { checkStatement, verify } from '../../presentation/verify.js';
import { compileOn } from '../expected.js';
import { marginOn, slotsOf } from '../landing.js';
import { readSetUp } from '../replica.js';
import {
  hasTimeToLand,
  specKeyOf,
  timeOfInclusion,
  type Admission,
  type Moment,
} from '../submit.js';
import { draft } from '../transactions.js';
import { GatedReader, type GatedMoment, type GatedReaderOptions } from './reader.js';

export type GatedClass<Contract extends GatedContract> = (new (address: PublicKey) => Contract) &
  Pick<typeof GatedContract, 'compile'>;

export interface GatedClientOptions<
  Contract extends GatedContract = GatedContract,
> extends GatedReaderOptions {
  contract: GatedClass<Contract>;
}

/** A call that the zkApp's own code, and the chain as it is now, would accept. */
interface Rehearsed {
  build(): Promise<void>;
  isQueued: boolean;
  /** The start of the first slot in which it would no longer be accepted. */
  end: number;
}

/** A reader that has the zkApp's code, and so can build its transactions. */
export class GatedCaller<Contract extends GatedContract> extends GatedReader {
  private readonly contract: GatedClass<Contract>;

  constructor(options: GatedClientOptions<Contract>) {
    super(options);
    this.contract = options.contract;
  }

  /** Checks that the fee payer can pay, and that the zkApp compiles to the key that is deployed. */
  async prepare(): Promise<void> {
    const { source, contract, address } = this;
    await this.assertFunded();
    const { verificationKey } = await readSetUp(source, address, 'zkApp');
    const hash = await compileOn(source, contract, contract.name, this.progress);
    if (hash === undefined || verificationKey?.hash.equals(hash).toBoolean()) return;
    const message = `${address.toBase58()} holds another contract than this ${contract.name}`;
    throw new InputError('CONTRACT_UNEXPECTED', message);
  }

  /** @internal */
  instance(): Contract {
    return new this.contract(this.address);
  }

  /** @internal */
  argumentsOf(method: string): Provable<unknown>[] {
    const types = methodsOf(this.contract).get(method);
    if (types !== undefined) return types;
    throw new InputError('CONTRACT_UNEXPECTED', `${this.contract.name} has no @method ${method}`);
  }

  /** @internal */
  invoke(method: string, args: unknown[]): Promise<void> {
    const app = this.instance() as unknown as Record<string, (...args: unknown[]) => Promise<void>>;
    return app[method](...args);
  }

  /** @internal */
  async admissionNow(
    base: AnyRequest,
  ): Promise<{ moment: GatedMoment & Moment; admit: Admission }> {
    const margin = await marginOn(this.source);
    const moment = { ...(await this.state()), margin };
    await this.acceptedPolicy(base, moment);
    const live = await this.liveRegistry(base);
    const checkpoints = this.checkpoints(base, moment, live);
    const admit: Admission = (request, presentation) => {
      const root = presentation.statement.revocationsRoot.toBigInt();
      const resting = checkpoints.find(({ view }) => view.revocations.root === root);
      const at = timeOfInclusion(moment, presentation);
      const context = { at, registry: resting?.view ?? live };
      checkStatement(request, presentation, context);
      return context;
    };
    return { moment, admit };
  }

  /** @internal The contract checks all of this again. Here a refusal is quick, readable and free. */
  async rehearse(
    request: AnyRequest,
    presentation: Presentation,
    key?: VerificationKeyLike,
  ): Promise<Rehearsed> {
    const { moment, admit } = await this.admissionNow(request);
    const context = admit(request, presentation);
    const verificationKey = key ?? (await specKeyOf(request));
    if (this.source.proofsEnabled) {
      await verify(request as PresentationRequest, presentation, { ...context, verificationKey });
    }

    const call = zkAppAudienceOf(request).call as Call;
    const submission = await Submission.from(request, presentation, verificationKey);
    const args = [submission, ...this.messageArguments(call)];
    const build = (): Promise<void> => this.invoke(call.method, args);
    const sender = this.feePayer().toPublicKey();
    const { transaction } = await oneAtATime(() => draft(this.source, { sender }, build));
    const updates = transaction.accountUpdates;
    const isQueued = updates.some(({ body }) => body.actions.data.length > 0);
    await this.assertUnused(updates, isQueued, presentation);

    const [first, last] = slotsOf(updates);
    const { now, slotZero, slotLength } = moment;
    const [start, end] = [first, last + 1].map((slot) => slotZero + slot * slotLength);
    if (now < start) throw new RefusedError('NOT_YET_VALID', `${call.method} is not open yet`);
    if (now >= end) throw new RefusedError('EXPIRED', `${call.method} has closed`);
    if (!hasTimeToLand(moment, end)) {
      const message = `the time for this ${call.method} would run out before it reaches a block`;
      throw new RefusedError('EXPIRED', message);
    }
    return { build, isQueued, end };
  }

  private messageArguments({ method, type, value }: Call): unknown[] {
    const [first, declared, ...rest] = this.argumentsOf(method);
    const takesIt = first === (Submission as unknown) && rest.length === 0;
    if (!takesIt || canonicalJson(toMessageType(declared)) !== canonicalJson(type)) {
      throw new InputError(
        'AUDIENCE_INVALID',
        `${method} does not take just a Submission and the request's type of message`,
      );
    }
    if (declared === undefined) return [];
    return [declared.fromFields(messageFields(type, value as Json), declared.toAuxiliary())];
  }

  private async assertUnused(
    updates: AccountUpdate[],
    isQueued: boolean,
    { statement }: Presentation,
  ): Promise<void> {
    const isOnce = updates.some(({ body }) => body.preconditions.account.isNew.isSome.toBoolean());
    if (!isOnce && !isQueued) return;
    const { status } = await this.lookUp(statement.nullifier, isOnce ? 'once' : 'queue');
    if (status === 'unused') return;
    throw new RefusedError('ALREADY_USED', `this owner's nullifier is already ${status}`);
  }
}
