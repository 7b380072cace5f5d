import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

type Name = 'github' | 'discord' | 'twitter';
export type Fault = 'deny' | 'slow' | 'empty' | 'html' | 'down' | 'no-account' | 'huge';

const RULES = {
  github: { scope: 'read:user', pkce: 'optional' },
  discord: { scope: 'identify', pkce: 'none' },
  twitter: { scope: 'tweet.read users.read', pkce: 'required' },
};

/** GitHub, Discord and X on loopback, refusing whatever their documentation says they refuse. */
export async function startOAuthProvider() {
  const grants = new Map<string, URLSearchParams>();
  const tokens = new Map<string, Name>();
  const state = {
    user: { id: 583231, name: 'octo-example' },
    fault: undefined as { at: 'authorize' | 'token' | 'user'; kind: Fault } | undefined,
    /** Every code and token handed out, for tests of what is logged. */
    secrets: [] as string[],
  };
  const secret = () => state.secrets[state.secrets.push(randomUUID()) - 1];

  function authorize(name: Name, query: URLSearchParams, reply: ServerResponse) {
    const hasChallenge = query.get('code_challenge_method') === 'S256';
    const isWrong =
      query.get('client_id') !== `${name}-id` ||
      query.get('response_type') !== 'code' ||
      query.get('scope') !== RULES[name].scope ||
      !query.get('state') ||
      (!hasChallenge && (query.has('code_challenge') || RULES[name].pkce === 'required'));
    if (isWrong) return send(reply, 400, { error: 'invalid_request' });
    const target = new URL(query.get('redirect_uri')!);
    target.searchParams.set('state', query.get('state')!);
    if (state.fault?.kind === 'deny') {
      target.searchParams.set('error', 'access_denied');
    } else {
      const code = secret();
      grants.set(`${name}:${code}`, query);
      target.searchParams.set('code', code);
    }
    reply.writeHead(302, { location: target.href }).end();
  }

  async function token(name: Name, request: IncomingMessage, reply: ServerResponse) {
    const { authorization, accept, 'content-type': type } = request.headers;
    const form = new URLSearchParams(await text(request));
    const refuse = (error: string) => send(reply, name === 'github' ? 200 : 400, { error });
    if (request.method !== 'POST' || !type?.startsWith('application/x-www-form-urlencoded')) {
      return refuse('invalid_request');
    }
    if (authorization !== `Basic ${btoa(`${name}-id:${name}-secret`)}`) {
      return refuse('invalid_client');
    }
    const grant = grants.get(`${name}:${form.get('code')}`);
    grants.delete(`${name}:${form.get('code')}`);
    const verifier = form.get('code_verifier');
    const challenge = verifier && createHash('sha256').update(verifier).digest('base64url');
    const isRight =
      form.get('grant_type') === 'authorization_code' &&
      grant?.get('redirect_uri') === form.get('redirect_uri') &&
      grant.get('code_challenge') === challenge &&
      (verifier === null || /^[\w.~-]{43,128}$/.test(verifier));
    if (!isRight) return refuse('invalid_grant');
    const body = { access_token: secret(), token_type: 'bearer' };
    tokens.set(`Bearer ${body.access_token}`, name);
    if (name === 'github' && accept !== 'application/json') {
      return void reply.end(`${new URLSearchParams(body)}`);
    }
    send(reply, 200, body);
  }

  function user(name: Name, request: IncomingMessage, reply: ServerResponse) {
    if (tokens.get(request.headers.authorization ?? '') !== name) return send(reply, 401, {});
    const { id, name: username } = state.user;
    const accounts = {
      github: { id, login: username, html_url: `https://github.com/${username}`, email: 'a@b.c' },
      discord: { id: `${id}`, username, discriminator: '0', global_name: null },
      twitter: { data: { id: `${id}`, username, name: 'Display Name' } },
    };
    send(reply, 200, accounts[name]);
  }

  const server = createServer((request, reply) => {
    const url = new URL(request.url!, 'http://provider');
    const [, name, step] = url.pathname.split('/') as [string, Name, string];
    if (step === 'authorize') return authorize(name, url.searchParams, reply);
    const fault = state.fault?.at === step ? state.fault.kind : undefined;
    if (fault === 'slow') return void reply.writeHead(200).write('{');
    if (fault === 'empty') return void reply.end();
    if (fault === 'html') return void reply.end('<h1>Welcome</h1>');
    if (fault === 'down') return void reply.writeHead(503).end();
    if (fault === 'no-account') return send(reply, 200, {});
    if (fault === 'huge') return send(reply, 200, { access_token: 'x'.repeat(2 ** 21) });
    return step === 'token' ? void token(name, request, reply) : user(name, request, reply);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return Object.assign(state, {
    /** What `accountType` needs to use this provider. */
    settings: (name: Name) => ({
      clientId: `${name}-id`,
      clientSecret: `${name}-secret`,
      urls: {
        authorize: `${origin}/${name}/authorize`,
        token: `${origin}/${name}/token`,
        user: `${origin}/${name}/user`,
      },
    }),
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  });
}

export type OAuthProvider = Awaited<ReturnType<typeof startOAuthProvider>>;

/** Does what a user's browser does with a login URL, and returns the service's reply to the callback. */
export async function logIn(url: string): Promise<Response> {
  return fetch(await callbackOf(url), { redirect: 'manual' });
}

export async function callbackOf(url: string): Promise<string> {
  const reply = await fetch(url, { redirect: 'manual' });
  if (reply.status !== 302) throw new Error(`the provider refused: ${await reply.text()}`);
  return reply.headers.get('location')!;
}

function send(reply: ServerResponse, status: number, body: object): void {
  reply.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}
