import type { FastifyInstance, FastifyPluginAsync, RegisterOptions } from 'fastify';
import type { ChainClient } from '../chain/client.js';
import { InputError } from '../errors.js';
import { endpointOf, typeNamed, type Context } from './context.js';
import { withoutMessage } from './http/failure.js';
import { addRoutes, logSerializers } from './http/routes.js';
import { loadIdentity } from './identity.js';
import { settingsOf, type IssuerOptions } from './options.js';
import { completeCheck, type CheckResult } from './outside-check.js';
import type { ApiKeys } from './store/api-keys.js';
import type { Issued } from './store/issued.js';
import { Store } from './store/store.js';

export interface IssuerService {
  /** The Mina address that signs native and zcred credentials. */
  address: string;
  /** The did:key that signs W3C credentials and zcred's JWS. */
  did: string;
  /** A Fastify plugin, to register once. Its parsers, limits and errors stay off other routes. */
  routes: FastifyPluginAsync;
  keys: ApiKeys;
  issued: Issued;
  /** The zcred URI of a credential type. */
  endpoint(type: string): string;
  /** Ends the check that a type's `verifyUrl` began. Send the user on to `redirectUrl`, if any. */
  completeCheck(checkId: string, result: CheckResult): Promise<{ redirectUrl?: string }>;
  /** Sends revoked native credentials to a registry, and returns their ids. Safe to repeat. */
  publishRevocations(chain: Pick<ChainClient, 'revoke'>): Promise<string[]>;
  /** Closes the database. Close the Fastify app first. */
  close(): Promise<void>;
}

const SWEEP_INTERVAL_MS = 60_000;

/** Opens and migrates the database, and loads the keys. To listen as well, use `startIssuer`. */
export async function createIssuerService(options: IssuerOptions = {}): Promise<IssuerService> {
  const settings = settingsOf(options);
  const store = await Store.open(settings.database);
  const identity = await loadIdentity(store, settings.issuerKey).catch(async (error) => {
    await store.close();
    throw error;
  });

  let host: FastifyInstance | undefined;
  let url = settings.publicUrl;
  const context: Context = {
    settings,
    store,
    identity,
    url: () => (url ??= listeningUrl(host)),
    warn: (type, warning) => host?.log.warn({ type }, warning),
  };

  let sweeping = Promise.resolve();
  const timer = setInterval(() => {
    sweeping = store.sweep(settings.now()).catch((error) => {
      host?.log.error({ error: withoutMessage(error) }, 'removing expired sessions failed');
    });
  }, SWEEP_INTERVAL_MS).unref();

  let closing: Promise<void> | undefined;
  return {
    address: identity.mina.address,
    did: identity.jws.did,
    keys: store.keys,
    issued: store.issued,
    async routes(app) {
      host = app;
      for (const { warning } of settings.types) if (warning !== undefined) app.log.warn(warning);
      // Fastify's types want a serializer to return text, though an object is what it logs.
      const scope = { logSerializers } as unknown as RegisterOptions;
      await app.register((inner) => addRoutes(inner, context), scope);
    },
    endpoint: (type) => endpointOf(context, typeNamed(context, type).name),
    completeCheck: (checkId, result) => completeCheck(context, checkId, result),
    async publishRevocations(chain) {
      const ids = await store.issued.revokedNativeIds();
      await chain.revoke(identity.mina.key, ids);
      await store.issued.markPublished(ids);
      return ids;
    },
    close() {
      clearInterval(timer);
      return (closing ??= sweeping.then(() => store.close()));
    },
  };
}

/** Never a request's Host header: this URL is signed, and OAuth codes are sent to it. */
function listeningUrl(app: FastifyInstance | undefined): string {
  if (app?.server.listening) return app.listeningOrigin + app.prefix;
  throw new InputError('CONFIG_INVALID', 'the issuer is not listening, so it needs a publicUrl');
}
