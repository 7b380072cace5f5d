import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import swagger from '@fastify/swagger';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { endpointOf, type Context } from '../context.js';
import { jsonObject, parseBody } from './body.js';
import { checkRoutes } from './check-routes.js';
import { reasonFor, withoutMessage } from './failure.js';
import { documented, sendFailure } from './route.js';
import { sybilRoutes } from './sybil-routes.js';
import { zcredRoutes } from './zcred-routes.js';

const HEADERS = {
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

/** A URL holds session ids and OAuth codes, and a client's address is personal: log neither. */
export const logSerializers = {
  req: (request: FastifyRequest) => ({ method: request.method, route: request.routeOptions.url }),
};

/** Adds every route to an encapsulated Fastify scope. */
export async function addRoutes(app: FastifyInstance, context: Context): Promise<void> {
  addConventions(app, context);
  await addPlugins(app, context);
  zcredRoutes(app, context, '/issuers');
  // The path that `@zcredjs/core` 0.0.2 builds by itself.
  zcredRoutes(app, context, '/api/v1/zcred/issuers', true);
  sybilRoutes(app, context);
  checkRoutes(app, context);
  serviceRoutes(app, context);
}

function addConventions(app: FastifyInstance, { settings }: Context): void {
  app.removeAllContentTypeParsers();
  const parsing = { parseAs: 'buffer', bodyLimit: settings.maxBodyBytes } as const;
  app.addContentTypeParser('application/json', parsing, async (_: unknown, body: Buffer) =>
    parseBody(body),
  );
  // Route schemas only document: handlers parse with zod, and a signed reply must go out whole.
  app.setValidatorCompiler(() => () => true);
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  app.setErrorHandler(sendFailure);
  app.addHook('onRequest', async (_, reply) => void reply.headers(HEADERS));
  app.addHook('onResponse', async (request, reply) => {
    const outcome = { status: reply.statusCode, reason: reasonFor(request) };
    const ms = Math.round(reply.elapsedTime);
    request.log.info({ ...logSerializers.req(request), ...outcome, ms }, 'request');
  });
}

async function addPlugins(app: FastifyInstance, { settings }: Context): Promise<void> {
  // An enclosing app that has set up CORS decides for these routes too.
  if (!app.hasRequestDecorator('corsPreflightEnabled')) {
    const origin = settings.corsOrigins.includes('*') ? '*' : settings.corsOrigins;
    const methods = ['GET', 'POST'];
    await app.register(cors, { origin, methods, exposedHeaders: ['retry-after'], maxAge: 600 });
  }
  await app.register(rateLimit, {
    max: settings.requestsPerMinute,
    timeWindow: 60_000,
    errorResponseBuilder: (_, { after }) =>
      Object.assign(new Error(`too many requests; try again in ${after}`), {
        code: 'FST_RATE_LIMITED',
        statusCode: 429,
      }),
  });
  await app.register(swagger, {
    openapi: {
      info: { title: 'Attesta issuer', version: '1' },
      components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
    },
  });
}

function serviceRoutes(app: FastifyInstance, context: Context): void {
  const { identity, settings, store } = context;
  const about = (summary: string, reply: z.ZodType = jsonObject): ReturnType<typeof documented> =>
    documented('service', { summary, reply });

  app.get('/issuers', about("The issuer's keys and credential types"), async () => ({
    address: identity.mina.address,
    did: identity.jws.did,
    types: settings.types.map(({ name, description }) => ({
      name,
      description,
      endpoint: endpointOf(context, name),
    })),
  }));

  app.get(
    '/health',
    {
      ...about('200 if the database answers, else 503', z.object({ status: z.string() })),
      config: { rateLimit: false },
    },
    async (request, reply) => {
      try {
        await store.database.query('select 1');
        return { status: 'ok' };
      } catch (error) {
        request.log.error({ error: withoutMessage(error) }, 'the database does not answer');
        return reply.code(503).send({ status: 'unavailable' });
      }
    },
  );

  app.get('/openapi.json', about('This document'), async () => ({
    ...app.swagger(),
    servers: [{ url: context.url().slice(0, context.url().length - app.prefix.length) }],
  }));
}
