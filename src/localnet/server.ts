import cors from '@fastify/cors';
import Fastify from 'fastify';
import { graphql, type GraphQLSchema } from 'graphql';
import { z } from 'zod';
import { InputError, messageOf } from '../errors.js';
import { archiveResolvers, archiveSchema } from './archive-api.js';
import { daemonResolvers } from './daemon-api.js';
import { daemonSchema } from './daemon-schema.js';
import { rateLimited, unreliable, type Handler } from './gateway.js';
import { LocalNode, type NodeOptions } from './node.js';

export interface LocalnetOptions extends NodeOptions {
  /** Default: a free one. */
  port?: number;
  /** The most blocks that one archive query scans. Default: 10,000, as on hosted archives. */
  archiveWindow?: number;
}

export interface Localnet {
  /** The daemon's GraphQL URL. */
  url: string;
  archiveUrl: string;
  node: LocalNode;
  close(): Promise<void>;
}

const HOST = '127.0.0.1';
const LOOPBACK_ORIGIN = /^https?:\/\/(?:localhost|127\.0\.0\.1)(?::\d+)?$/;
const MAX_BODY_BYTES = 8 * 1024 * 1024;

const requestSchema = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

/** Serves a new, empty chain on loopback. It lives in memory until `close`. */
export async function startLocalnet(options: LocalnetOptions = {}): Promise<Localnet> {
  const { port = 0, archiveWindow = 10_000 } = options;
  const node = await LocalNode.create(options);
  const server = Fastify({ bodyLimit: MAX_BODY_BYTES, forceCloseConnections: true });
  await server.register(cors, { origin: LOOPBACK_ORIGIN });
  const daemon = handler(node, daemonSchema, daemonResolvers(node));
  const archive = handler(node, archiveSchema, archiveResolvers(node, archiveWindow));
  server.post('/graphql', unreliable(node.plan, 'daemon', daemon));
  server.post('/archive', unreliable(node.plan, 'archive', rateLimited(node.faults, archive)));
  const origin = await server.listen({ host: HOST, port }).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new InputError('PORT_UNUSABLE', `cannot listen on ${HOST}:${port}: ${cause}`);
  });
  return {
    url: `${origin}/graphql`,
    archiveUrl: `${origin}/archive`,
    node,
    close: () => server.close(),
  };
}

function handler(node: LocalNode, schema: GraphQLSchema, rootValue: object): Handler {
  return async (request, reply) => {
    const body = requestSchema.safeParse(request.body);
    if (!body.success) {
      reply.code(400);
      return { errors: [{ message: 'expected JSON with a "query"' }] };
    }
    node.catchUp();
    const { query, variables, operationName } = body.data;
    return graphql({ schema, rootValue, source: query, variableValues: variables, operationName });
  };
}
