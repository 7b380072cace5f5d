import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { toEndTime } from '../../core/time.js';
import { parseWith } from '../../io/versioned.js';
import { typeNamed, type Context } from '../context.js';
import { canIssue, challenge, issue } from '../flow.js';
import { isOwnW3c } from '../own-credentials.js';
import type { Caller } from '../store/api-keys.js';
import { subjectOfSybilId } from '../subject.js';
import { canIssueReply, issueBody, jsonObject, nativeFields, token } from './body.js';
import { authorize, documented } from './route.js';

const BASE = '/api/v1/vcs';

const challengeBody = z.object({
  subjectId: token,
  props: z.array(z.string()).max(32).nullish(),
  custom: jsonObject.nullish(),
  expirationDate: z.string().nullish(),
  redirectUrl: z.string().max(2048).nullish(),
  ...nativeFields,
});
const challengeReply = z.object({
  sessionId: z.string(),
  issueMessage: z.string(),
  authUrl: z.string().optional(),
});
const sessionQuery = z.object({ sessionId: token });

/** SybilCenter's routes, which issue W3C credentials. */
export function sybilRoutes(app: FastifyInstance, context: Context): void {
  const route = (about: Parameters<typeof documented>[1]): ReturnType<typeof documented> =>
    documented('sybil', { bearer: 'required', reply: jsonObject, ...about });

  async function admit(
    request: FastifyRequest,
    least?: Caller,
  ): Promise<{ type: string; protocol: 'sybil'; caller: Caller }> {
    const { kind } = request.params as { kind: string };
    const type = typeNamed(context, kind === 'git-hub-account' ? 'github-account' : kind);
    const needed = least ?? (type.access === 'secret-key' ? type.access : 'api-key');
    return {
      type: type.name,
      protocol: 'sybil',
      caller: await authorize(context, request, needed),
    };
  }

  app.post(
    `${BASE}/:kind/challenge`,
    route({ summary: 'Start a session', body: challengeBody, reply: challengeReply }),
    async (request) => {
      const admitted = await admit(request);
      const body = parseWith(challengeBody, request.body, 'request');
      const { expirationDate } = body;
      const { sessionId, message, verifyUrl } = await challenge(context, {
        ...admitted,
        format: body.format ?? 'w3c',
        subject: subjectOfSybilId(body.subjectId),
        proposed: body.claims ?? undefined,
        props: body.props ?? undefined,
        custom: body.custom ?? undefined,
        validUntil: expirationDate ? toEndTime(expirationDate, 'expirationDate') : undefined,
        redirectUrl: body.redirectUrl ?? undefined,
      });
      return { sessionId, issueMessage: message, authUrl: verifyUrl };
    },
  );

  app.get(
    `${BASE}/:kind/can-issue`,
    route({ summary: 'Has the login passed?', query: sessionQuery, reply: canIssueReply }),
    async (request) => {
      // The SDK polls with the API key even when it has a secret key.
      const admitted = await admit(request, 'api-key');
      const { sessionId } = parseWith(sessionQuery, request.query, 'query');
      return { canIssue: await canIssue(context, { ...admitted, sessionId }) };
    },
  );

  app.post(
    `${BASE}/:kind/issue`,
    route({ summary: "Exchange the wallet's signature for the credential", body: issueBody }),
    async (request) => {
      const admitted = await admit(request);
      const { sessionId, signature } = parseWith(issueBody, request.body, 'request');
      return issue(context, { ...admitted, sessionId }, signature);
    },
  );

  app.post(
    `${BASE}/verify`,
    documented('sybil', {
      summary: 'Did this service sign the credential, and is it neither expired nor revoked?',
      body: jsonObject,
      reply: z.object({ isVerified: z.boolean() }),
    }),
    async (request) => ({ isVerified: await isOwnW3c(context, request.body) }),
  );
}
