import Fastify from 'fastify';
import { join } from 'node:path';
import { createIssuerService, demoType } from '../../src/issuer/index.js';
import { openNullifierStore } from '../../src/presentation/stores/file-nullifier-store.js';
import { addPages } from './pages.js';
import { addVerifier } from './verifier.js';

export interface WebDemo {
  origin: string;
  close(): Promise<void>;
}

/** One server plays both the issuer and the verifier, which in real use must not be one party. */
export async function startWebDemo(options: {
  pages: string;
  port: number;
  data: string;
}): Promise<WebDemo> {
  const nullifiers = await openNullifierStore(join(options.data, 'nullifiers'));
  const issuer = await createIssuerService({
    types: [demoType()],
    database: join(options.data, 'issuer'),
  });
  const app = Fastify({ forceCloseConnections: true });
  app.addHook('onClose', () => issuer.close());
  const origin = (): string => app.listeningOrigin;

  // A presentation is bound to one origin, so every other name for this server leads to that one.
  app.addHook('onRequest', async (request, reply) => {
    if (request.host !== new URL(origin()).host) await reply.redirect(origin());
  });
  try {
    await app.register(issuer.routes, { prefix: '/issuer' });
    await app.register(addVerifier, {
      prefix: '/verifier',
      origin,
      issuer: issuer.address,
      nullifiers,
    });
    await addPages(app, options.pages);
    await app.listen({ port: options.port, host: '127.0.0.1' });
  } catch (error) {
    await app.close();
    throw error;
  }
  return { origin: origin(), close: () => app.close() };
}
