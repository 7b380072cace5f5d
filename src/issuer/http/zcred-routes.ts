import type { FastifyInstance, FastifyRequest, RouteShorthandOptions } from 'fastify';
import { z } from 'zod';
import { formatTime, toEndTime, toTime } from '../../core/time.js';
import { ACI_PROOF, identifierSchema, SIGNATURE_PROOF } from '../../formats/zcred/credential.js';
import { parseWith } from '../../io/versioned.js';
import { endpointOf, typeNamed, type Context } from '../context.js';
import type { CredentialType } from '../credential-type.js';
import { canIssue, challenge, issue } from '../flow.js';
import { updateProofs } from '../own-credentials.js';
import type { Caller } from '../store/api-keys.js';
import { subjectOfZcredId } from '../subject.js';
import { issuerReference, labelsOf } from '../zcred-content.js';
import { canIssueReply, issueBody, jsonObject, nativeFields, token } from './body.js';
import { failureOf, type Failure } from './failure.js';
import { authorize, documented } from './route.js';

type Route = keyof typeof CODE_BASE;

const CODE_BASE = {
  info: 11_000,
  challenge: 12_000,
  'can-issue': 13_000,
  issue: 14_000,
  'update-proofs': 15_000,
};

/** When the set of proofs that this service makes last changed. */
const PROOFS_UPDATED = formatTime(Date.UTC(2026, 0, 1));

const challengeBody = z.object({
  subject: z.object({ id: identifierSchema }),
  validFrom: z.string().nullish(),
  validUntil: z.string().nullish(),
  options: z
    .object({ chainId: z.string().nullish(), redirectURL: z.string().max(2048).nullish() })
    .nullish(),
  ...nativeFields,
});
const challengeReply = z.object({
  sessionId: z.string(),
  message: z.string(),
  verifyURL: z.string().optional(),
});
const canIssueBody = z.object({ sessionId: token });

/** The zcred protocol, below `<base>/<type>/`. */
export function zcredRoutes(
  app: FastifyInstance,
  context: Context,
  base: string,
  hide = false,
): void {
  const typeOf = (request: FastifyRequest): CredentialType =>
    typeNamed(context, (request.params as { type: string }).type);

  const options = (
    route: Route,
    about: Parameters<typeof documented>[1],
  ): RouteShorthandOptions => ({
    ...documented('zcred', { reply: jsonObject, ...about, hide }),
    errorHandler(error, request, reply) {
      const failure = failureOf(error, request);
      const { status, reason, message } = failure;
      const body = { code: codeOf(failure, route), message, reason };
      void reply.code(reason.startsWith('API_KEY_') ? 401 : status).send(body);
    },
  });

  const post = <Body>(
    route: Route,
    about: { summary: string; body: z.ZodType<Body>; reply?: z.ZodType },
    handle: (body: Body, type: string, caller: Caller) => Promise<object>,
  ): void => {
    const routeOptions = options(route, { ...about, bearer: 'optional' });
    app.post(`${base}/:type/${route}`, routeOptions, async (request) => {
      const type = typeOf(request);
      const caller = await authorize(context, request, type.access);
      return handle(parseWith(about.body, request.body, 'request'), type.name, caller);
    });
  };

  app.get(
    `${base}/:type/info`,
    options('info', { summary: "The type's proofs and keys, for every version of zcred" }),
    async (request) => infoOf(context, typeOf(request)),
  );

  post(
    'challenge',
    { summary: 'Start a session', body: challengeBody, reply: challengeReply },
    async (body, type, caller) => {
      const { verifyUrl, ...started } = await challenge(context, {
        type,
        caller,
        protocol: 'zcred',
        format: body.format ?? 'zcred',
        subject: subjectOfZcredId(body.subject.id, body.options?.chainId ?? undefined),
        proposed: body.claims ?? undefined,
        validFrom: body.validFrom ? toTime(body.validFrom, 'validFrom') : undefined,
        validUntil: body.validUntil ? toEndTime(body.validUntil, 'validUntil') : undefined,
        redirectUrl: body.options?.redirectURL ?? undefined,
      });
      return { ...started, verifyURL: verifyUrl };
    },
  );

  post(
    'can-issue',
    { summary: 'Has the outside check passed?', body: canIssueBody, reply: canIssueReply },
    async ({ sessionId }, type) => ({
      canIssue: await canIssue(context, { sessionId, type, protocol: 'zcred' }),
    }),
  );

  post(
    'issue',
    { summary: "Exchange the wallet's signature for the credential", body: issueBody },
    ({ sessionId, signature }, type) =>
      issue(context, { sessionId, type, protocol: 'zcred' }, signature),
  );

  post(
    'update-proofs',
    { summary: 'Add missing proofs to a credential of this issuer', body: jsonObject },
    (credential, type) => updateProofs(context, type, credential),
  );
}

function codeOf({ status, reason, isRefusal }: Failure, route: Route): number {
  const base = CODE_BASE[route];
  if (status === 500) return 10_001;
  if (reason === 'API_KEY_MISSING') return 10_002;
  if (reason === 'API_KEY_INVALID') return 10_003;
  if (!isRefusal || (route !== 'issue' && route !== 'can-issue')) return base + 1;
  if (reason === 'SESSION_UNKNOWN') return base + 3;
  return reason === 'SIGNATURE_INVALID' ? 14_004 : 14_005;
}

/** The versions of zcred differ in their keys and ignore others, so one body serves them all. */
function infoOf(context: Context, { name, validForDays, props }: CredentialType): object {
  const { kid } = context.identity.jws;
  const references = [issuerReference(context.identity)];
  const types = { [SIGNATURE_PROOF]: references, [ACI_PROOF]: references };
  const policy = validForDays === undefined ? 'custom' : 'strict';
  const known = props && { [props.of]: Object.fromEntries(props.names.map((key) => [key, ''])) };
  const subject = { id: { type: '', key: '' }, ...known };
  const shape = { type: '', issuanceDate: '', validFrom: '', validUntil: '', subject };
  return {
    kid,
    credentialType: name,
    updatableProofs: true,
    proofsUpdated: PROOFS_UPDATED,
    proofsInfo: Object.keys(types).map((type) => ({ type, references })),
    protection: { jws: { kid } },
    issuer: { type: 'http', uri: endpointOf(context, name) },
    credential: { type: name, attributesPolicy: { validFrom: policy, validUntil: policy } },
    definitions: { attributes: labelsOf(shape) },
    proofs: { updatable: true, updatedAt: PROOFS_UPDATED, types },
  };
}
