/** The optional step between a challenge and its signature: a login, or the operator's own page. */
import { RefusedError } from '../errors.js';
import { typeNamed, type Context } from './context.js';
import type { CredentialType } from './credential-type.js';
import { authorizationUrl, fetchAccount } from './oauth.js';
import type { CheckOutcome, JsonObject } from './session.js';
import { unknownSession } from './store/sessions.js';
import { randomToken } from './store/tokens.js';
import type { Subject } from './subject.js';

export const CALLBACK_PATH = '/api/v1/vcs/oauth2/callback';

export type CheckResult = { evidence: JsonObject } | { denied: string };

interface StartedCheck {
  checkId?: string;
  verifyUrl?: string;
  codeVerifier?: string;
}

/** The check has an id of its own, so that the pages it passes through never see the session's. */
export function startCheck(context: Context, type: CredentialType, subject: Subject): StartedCheck {
  const checkId = randomToken();
  if (type.verifyUrl) return { checkId, verifyUrl: type.verifyUrl({ checkId, subject }) };
  if (type.login === undefined) return {};
  const attempt = { redirectUri: context.url() + CALLBACK_PATH, codeVerifier: randomToken() };
  const verifyUrl = authorizationUrl(type.login, attempt, checkId);
  return { checkId, verifyUrl, codeVerifier: attempt.codeVerifier };
}

/** Redeems the code at once, since X's last only seconds. Returns where the user asked to go next. */
export async function finishLogin(
  context: Context,
  callback: { state: string; code?: string; error?: string },
): Promise<string | undefined> {
  const { sessions } = context.store;
  const now = context.settings.now();
  const session = await sessions.findWaiting(callback.state, now);
  const { login } = typeNamed(context, session.request.type);
  const { codeVerifier, redirectUrl } = session.request;
  if (login === undefined || codeVerifier === undefined) throw unknownSession();
  await sessions.claim(session, now);
  const attempt = { redirectUri: context.url() + CALLBACK_PATH, codeVerifier };
  const outcome = await fetchAccount(login, attempt, callback).then(
    (evidence): CheckOutcome => ({ evidence }),
    (error): CheckOutcome => {
      if (!(error instanceof RefusedError)) throw error;
      return { failure: { code: error.code, message: error.message } };
    },
  );
  await sessions.endCheck(session, outcome);
  evidenceOf(outcome);
  return redirectUrl;
}

/** Ends a `verifyUrl` check. A login can be ended only by its provider. */
export async function completeCheck(
  context: Context,
  checkId: string,
  result: CheckResult,
): Promise<{ redirectUrl?: string }> {
  const { sessions } = context.store;
  const session = await sessions.findWaiting(checkId, context.settings.now());
  if (typeNamed(context, session.request.type).verifyUrl === undefined) throw unknownSession();
  const outcome: CheckOutcome =
    'denied' in result
      ? { failure: { code: 'DENIED', message: result.denied } }
      : { evidence: result.evidence };
  await sessions.endCheck(session, outcome);
  return { redirectUrl: session.request.redirectUrl };
}

/** What a check found. Throws its failure if it failed. */
export function evidenceOf(outcome: CheckOutcome): JsonObject {
  if ('failure' in outcome) throw new RefusedError(outcome.failure.code, outcome.failure.message);
  return outcome.evidence;
}
