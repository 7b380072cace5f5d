import Fastify, { LogController } from 'fastify';
import { InputError, messageOf } from '../errors.js';
import { sendFailure } from './http/route.js';
import type { IssuerOptions } from './options.js';
import { createIssuerService, type IssuerService } from './service.js';

export interface ServerOptions extends IssuerOptions {
  /** Default 8080; 0 picks a free one. */
  port?: number;
  /** Default 127.0.0.1. */
  host?: string;
  /** The proxies whose X-Forwarded-For names the client, as addresses or CIDR ranges. */
  trustProxy?: string[];
  /** JSON lines, on stdout by default. */
  logger?: boolean | { level?: string; stream?: { write(line: string): void } };
}

export interface RunningIssuer extends Omit<IssuerService, 'routes'> {
  /** Where it listens. */
  url: string;
  /** Stops listening, lets requests in flight finish, then closes the database. */
  close(): Promise<void>;
}

const REQUEST_TIMEOUT_MS = 30_000;
const SHUTDOWN_GRACE_MS = 35_000;
const NOT_FOUND = 'no such route; see /openapi.json. With @zcredjs/core 0.0.2, end the URI with /';

export async function startIssuer(options: ServerOptions = {}): Promise<RunningIssuer> {
  const { port = 8080, host = '127.0.0.1', trustProxy, logger = true, ...rest } = options;
  const app = Fastify({
    logger,
    trustProxy,
    requestTimeout: REQUEST_TIMEOUT_MS,
    logController: new LogController({ disableRequestLogging: true }),
    frameworkErrors: sendFailure,
  });
  app.setNotFoundHandler((request, reply) => {
    sendFailure(new InputError('NOT_FOUND', NOT_FOUND), request, reply);
  });
  let isClosing = false;
  app.addHook('onSend', async (_, reply) => {
    // A kept-alive connection would hold the shutdown up.
    if (isClosing) void reply.header('connection', 'close');
  });

  const { routes, ...service } = await createIssuerService(rest);
  const close = async (): Promise<void> => {
    isClosing = true;
    const timer = setTimeout(() => app.server.closeAllConnections(), SHUTDOWN_GRACE_MS);
    await app.close().finally(() => clearTimeout(timer));
    await service.close();
  };
  try {
    await app.register(routes);
    await app.listen({ port, host });
  } catch (error) {
    await close();
    throw new InputError('PORT_UNUSABLE', `cannot listen on ${host}:${port}: ${messageOf(error)}`);
  }
  const url = app.listeningOrigin;
  const types = rest.types?.map(({ name }) => name);
  app.log.info({ url, address: service.address, did: service.did, types }, 'issuer ready');
  return { ...service, url, close };
}
