/** The one issuing flow under both sets of routes: challenge, outside check, signature, issue. */
import { types } from 'node:util';
import { DAY_MS, formatTime, toTime } from '../core/time.js';
import { claimAt, claimToJson, toClaims, type Claims } from '../credential/claims.js';
import { keepWrittenDay } from '../credential/days.js';
import { splitPath } from '../credential/path.js';
import { dateWarnings } from '../credential/warnings.js';
import { AttestaError, InputError, RefusedError } from '../errors.js';
import {
  assertAcceptable,
  assertRedirectAllowed,
  challengeMessage,
  validityOf,
  validityWithin,
} from './challenge.js';
import { endpointOf, typeNamed, type Context } from './context.js';
import type { AttributeContext, CredentialType } from './credential-type.js';
import { mint } from './mint.js';
import { evidenceOf, startCheck } from './outside-check.js';
import type { ChallengeRequest, JsonObject, Protocol } from './session.js';
import type { NewRecord } from './store/issued.js';
import { unknownSession, type Session } from './store/sessions.js';
import { randomToken } from './store/tokens.js';
import { assertSignedBy } from './subject-signature.js';

export interface Challenge {
  sessionId: string;
  message: string;
  verifyUrl?: string;
}

/** A session answers only on the routes, and for the type, that it was made for. */
export interface SessionReference {
  sessionId: string;
  type: string;
  protocol: Protocol;
}

const ATTRIBUTES_TIMEOUT_MS = 30_000;

export async function challenge(context: Context, request: ChallengeRequest): Promise<Challenge> {
  const { settings, store } = context;
  const type = typeNamed(context, request.type);
  const now = settings.now();
  assertAcceptable(type, request);
  validityOf(type, request, now);
  // Better refused now than after the login.
  if (request.format === 'attesta') toClaims({ custom: request.custom ?? null });
  if (request.redirectUrl !== undefined) {
    const origins = [new URL(context.url()).origin, ...settings.redirectOrigins];
    assertRedirectAllowed(request.redirectUrl, origins);
  }
  const sessionId = randomToken();
  const message = challengeMessage(type, request, context.url());
  const { checkId, verifyUrl, codeVerifier } = startCheck(context, type, request.subject);
  const expiresAt = now + settings.challengeSeconds * 1000;
  const stored = { ...request, message, codeVerifier };
  await store.sessions.create({ sessionId, checkId }, stored, expiresAt);
  return { sessionId, message, verifyUrl };
}

/** False while the outside check is under way. Throws once it has failed, so that polling ends. */
export async function canIssue(context: Context, reference: SessionReference): Promise<boolean> {
  const { outcome } = await findSession(context, reference);
  if (outcome !== undefined) evidenceOf(outcome);
  return outcome !== undefined;
}

/** The credential leaves only after its record is committed. */
export async function issue(
  context: Context,
  reference: SessionReference,
  signature: string,
): Promise<object> {
  const { sessions } = context.store;
  const session = await findSession(context, reference);
  const { request, outcome } = session;
  if (outcome === undefined) {
    throw new RefusedError('CHECK_PENDING', 'the login or check has not been completed yet');
  }
  const evidence = evidenceOf(outcome);
  assertSignedBy(request.subject, request.message, signature, request.protocol);
  await sessions.claim(session, context.settings.now());
  try {
    return await issueClaimed(context, session, evidence);
  } catch (error) {
    // A denial is final. After a fault, the subject may try again without another login.
    await (error instanceof AttestaError ? sessions.remove(session) : sessions.release(session));
    throw error;
  }
}

async function issueClaimed(
  context: Context,
  session: Session,
  evidence: JsonObject,
): Promise<object> {
  const { request } = session;
  const { subject, caller, format, proposed = {} } = request;
  const type = typeNamed(context, request.type);
  const attributes = await askType(type, { subject: { ...subject }, proposed, evidence, caller });
  const claims = toClaims(attributes, format === 'zcred' ? keepDayAsTime : keepWrittenDay);
  const now = context.settings.now();
  const draft = {
    ...validityWithin(claims, validityOf(type, request, now), now),
    type,
    subject,
    attributes,
    json: claimToJson(claims) as JsonObject,
    endpoint: endpointOf(context, type.name),
    now,
  };
  const { id, credential } = mint(draft, request, context.identity);
  const unique = uniquenessOf(context, type, toClaims(attributes));
  const record = { id, format, type: type.name, owner: subject.address, unique };
  await context.store.complete(session, record, now);
  for (const warning of dateWarnings(claims, draft.validUntil)) context.warn(type.name, warning);
  return credential;
}

/** zcred signs a `Date` as a time in UTC, and text as it is spelt. */
function keepDayAsTime(value: unknown, path: string[]): unknown {
  if (!types.isDate(value)) return value;
  return formatTime(toTime(keepWrittenDay(value, path) as string, 'a date'));
}

async function findSession(context: Context, reference: SessionReference): Promise<Session> {
  const session = await context.store.sessions.find(reference.sessionId, context.settings.now());
  const { type, protocol } = session.request;
  if (type !== reference.type || protocol !== reference.protocol) throw unknownSession();
  return session;
}

async function askType(type: CredentialType, input: AttributeContext): Promise<object> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_, reject) => {
    const expire = (): void => reject(new DOMException('attributes() hung', 'TimeoutError'));
    timer = setTimeout(expire, ATTRIBUTES_TIMEOUT_MS);
  });
  try {
    return await Promise.race([type.attributes(input), timeout]);
  } finally {
    clearTimeout(timer);
  }
}

function uniquenessOf(context: Context, type: CredentialType, claims: Claims): NewRecord['unique'] {
  if (type.unique === undefined) return undefined;
  const { by, moveAfterDays = 0 } = type.unique;
  const value = claimAt(claims, splitPath(by));
  if (!['string', 'number', 'bigint'].includes(typeof value)) {
    throw new InputError('ATTRIBUTE_MISSING', `${type.name} needs text or a number at ${by}`);
  }
  const hash = context.identity.conceal(`${type.name}:${String(value)}`);
  return { hash, moveAfterMs: moveAfterDays * DAY_MS };
}
