import type { PrivateKey } from 'o1js';
import { CredentialVerifier } from '../../contracts/verifier/credential-verifier.js';
import { Policy, zkAppAudienceOf } from '../../contracts/policy/policy.js';
import type { Queued } from '../../contracts/queue/entries.js';
import { Submission } from '../../contracts/policy/submission.js';
import { toPrivateKey, type PrivateKeyLike } from '../core/keys.js';
import { formatTime } from '../core/time.js';
import { InputError, RefusedError } from '../errors.js';
import { quoted } from '../io/text.js';
import type { ZkAppAudience } from '../presentation/request/audience.js';
import type { AnyRequest } from '../presentation/composition/composite-request.js';
import { compositionChecker } from '../presentation/composition/program.js';
import type { Presentation } from '../presentation/presentation.js';
import type { VerificationKeyLike } from '../presentation/provers/prover.js';
import { proverFor } from '../presentation/provers/prover-for.js';
import type { RegistryView } from '../presentation/request/registry-view.js';
import type { PresentationRequest } from '../presentation/request/request.js';
import { checkStatement, verify } from '../presentation/verify.js';
import type { Connection } from './connection.js';
import { ForeseenFailure } from './failures.js';
import { marginOn } from './landing.js';
import type { ChainReader } from './reader.js';
import type { Receipt } from './transactions.js';

export interface SubmitOptions {
  /** The Spec's key. Default: from the key cache, or compiled. */
  verificationKey?: VerificationKeyLike;
  /** The key of the request's `sender`, if it names one who is not the fee payer. */
  sender?: PrivateKeyLike;
}

export interface SubmitReceipt extends Receipt {
  status: Queued['status'];
  /** With the nullifier, the arguments of `lookUp`. */
  policy: Policy;
  nullifier: string;
}

/** The start of the current slot, and how many more slots a transaction must stay valid. */
export interface Moment {
  now: number;
  slotLength: number;
  margin: number;
}

/** Refuses a presentation that could not land at some moment, or gives the context to verify it in. */
export type Admission = (
  request: AnyRequest,
  presentation: Presentation,
) => { at: number; registry?: RegistryView };

export async function submit(
  client: ChainReader,
  request: AnyRequest,
  presentation: Presentation,
  options: SubmitOptions = {},
): Promise<SubmitReceipt> {
  const signers = signersFor(client, queueAudienceOf(client, request), options);
  // The contract checks all of this again. Here a refusal is quick, readable and free.
  const admit = async (): Promise<ReturnType<Admission>> =>
    (await admissionNow(client, request))(request, presentation);
  const context = await admit();
  const verificationKey =
    options.verificationKey ??
    (await client.progress("Loading the Spec's key", () => specKeyOf(request)));
  // Compiling first loads the parameters from the key cache, which `verify` alone would compute.
  await client.prepare('verifier');
  if (client.source.proofsEnabled) {
    await verify(request as PresentationRequest, presentation, { ...context, verificationKey });
  }

  const policy = Policy.fromRequest(request, verificationKey, 'queue');
  const submission = await Submission.from(request, presentation, verificationKey);
  const verifier = new CredentialVerifier(client.verifierAddress);
  const receipt = await client
    .sendFunded(() => verifier.submit(policy, submission), signers)
    .catch(async (error: unknown) => {
      // This tells the owner what changed meanwhile.
      if (error instanceof ForeseenFailure) await admit();
      throw error;
    });
  const nullifier = presentation.statement.nullifier.toString();
  return { ...receipt, status: 'queued, not yet accepted', policy, nullifier };
}

export async function admissionNow(client: ChainReader, { trust }: AnyRequest): Promise<Admission> {
  const margin = await marginOn(client.source);
  const registry = 'registry' in trust ? await client.registry() : undefined;
  const { slotLength } = await client.verifierState();
  const moment = { now: await client.slotStart(), slotLength, margin };
  return (request, presentation) => {
    const context = { at: timeOfInclusion(moment, presentation), registry };
    checkStatement(request, presentation, context);
    return context;
  };
}

export function specKeyOf(request: AnyRequest): Promise<VerificationKeyLike> {
  return ('parts' in request ? compositionChecker : proverFor(request.spec)).verificationKey();
}

export function audienceOn(client: Connection, request: AnyRequest): ZkAppAudience {
  const audience = zkAppAudienceOf(request);
  if (audience.network !== client.network) {
    const message = `this request is for the network ${quoted(audience.network)}, not ${quoted(client.network)}`;
    throw new InputError('NETWORK_MISMATCH', message);
  }
  return audience;
}

export function queueAudienceOf(client: Connection, request: AnyRequest): ZkAppAudience {
  const audience = audienceOn(client, request);
  if (audience.call !== undefined) {
    const message = `this request is for the method ${audience.call.method} of a GatedContract, not for the shared verifier`;
    throw new InputError('AUDIENCE_INVALID', message);
  }
  if (request.scope !== undefined) return audience;
  throw new InputError('REQUEST_INVALID', 'this request has no scope, so no nullifier to queue');
}

function signersFor(
  client: ChainReader,
  { sender }: ZkAppAudience,
  options: SubmitOptions,
): PrivateKey[] {
  if (sender === undefined) return [];
  const key = toPrivateKey(options.sender ?? client.feePayer(), "the sender's key");
  if (key.toPublicKey().toBase58() === sender) return [key];
  throw new InputError('SENDER_MISSING', `only ${sender} may send this presentation; give its key`);
}

/** The start of the current slot. It and the margin must lie wholly in the presentation's window. */
export function timeOfInclusion(moment: Moment, { statement }: Presentation): number {
  const { now: start, slotLength, margin } = moment;
  const [from, until] = [statement.validFrom, statement.validUntil].map((time) =>
    Number(`${time}`),
  );
  if (start < from) {
    const wait = Math.ceil((from - start) / slotLength);
    const message = `the presentation is not valid on the chain for another ${wait} slot(s) of ${slotLength / 1000} s`;
    throw new RefusedError('NOT_YET_VALID', message);
  }
  if (start + slotLength - 1 > until) {
    const message = `the presentation's last whole slot is over; it is valid until ${formatTime(until)}`;
    throw new RefusedError('EXPIRED', message);
  }
  if (!hasTimeToLand(moment, until + 1)) {
    const message = `the presentation is valid until ${formatTime(until)}, and a transaction needs ${margin} more slots of ${slotLength / 1000} s to reach a block`;
    throw new RefusedError('EXPIRED', message);
  }
  return start;
}

/** Whether a transaction sent now has time to reach a block before `end`. */
export function hasTimeToLand({ now, slotLength, margin }: Moment, end: number): boolean {
  return now + (1 + margin) * slotLength <= end;
}
