import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { parseWith } from '../../io/versioned.js';
import type { Context } from '../context.js';
import { CALLBACK_PATH, completeCheck, finishLogin } from '../outside-check.js';
import { jsonObject, token } from './body.js';
import { failureOf } from './failure.js';
import { sendPage } from './page.js';
import { authorize, documented } from './route.js';

const DONE_PATH = '/oauth/authorized';

const callbackQuery = z.object({
  state: token,
  code: z.string().optional(),
  error: z.string().optional(),
});
const checkBody = z.union(
  [
    z.strictObject({ checkId: token, evidence: jsonObject }),
    z.strictObject({ checkId: token, denied: token }),
  ],
  { error: 'expected checkId, and either evidence (an object) or denied (text)' },
);

/** Where outside checks end: a provider's callback, and the report of an operator's own page. */
export function checkRoutes(app: FastifyInstance, context: Context): void {
  app.get(
    CALLBACK_PATH,
    {
      ...documented('checks', { summary: 'Where a provider sends the user', query: callbackQuery }),
      exposeHeadRoute: false,
      errorHandler(error, request, reply) {
        const { status, message } = failureOf(error, request);
        void sendPage(reply.code(status), { title: 'The login did not work', text: message });
      },
    },
    async (request, reply) => {
      const target = await finishLogin(context, parseWith(callbackQuery, request.query, 'query'));
      // Parsing encodes whatever a header cannot hold.
      return reply.redirect(new URL(target ?? context.url() + DONE_PATH).href);
    },
  );

  app.get(DONE_PATH, documented('checks', { summary: 'The last page of a login' }), (_, reply) =>
    sendPage(reply, { title: 'Logged in', text: 'You can close this window.', closes: true }),
  );

  app.post(
    '/checks',
    documented('checks', {
      summary: "Report the result of a type's own check; needs a secret key",
      bearer: 'required',
      body: checkBody,
      reply: z.object({ redirectUrl: z.string().optional() }),
    }),
    async (request) => {
      await authorize(context, request, 'secret-key');
      const { checkId, ...result } = parseWith(checkBody, request.body, 'request');
      return completeCheck(context, checkId, result);
    },
  );
}
