import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, afterEach, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { EthProofProvider, HttpIssuer, Sybil } from '../../src/client/index.js';
import { runNode } from '../support/cli.js';

// Other issuers and broken ones, which the real service cannot play: each route's replies in turn.
let script: Record<string, [status: number, body: unknown][]> = {};
let seen: string[] = [];
let origin: string;

const server = createServer((request, reply) => {
  seen.push(`${request.method} ${request.url} ${request.headers.authorization ?? '-'}`);
  const replies = script[request.url!.split('?')[0].split('/').pop()!];
  const [status, body] = replies.length > 1 ? replies.shift()! : replies[0];
  if (status === 0) return void request.destroy();
  reply.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body));
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});
afterEach(() => {
  seen = [];
  delete (globalThis as any).window;
});
afterAll(() => server.close().closeAllConnections());

const credential = { attributes: {}, proofs: {}, extra: 1 };
const challengeReq = { subject: { id: { type: 'a', key: 'b' } } };
const params = { challengeReq, sign: async () => 'signed', pollMs: 1, open: () => {} };
const issuer = () => new HttpIssuer(`${origin}/issuers/passport`, 'token');

function scriptLogin(verifyURL: string, ...polls: [number, unknown][]): void {
  const challenge = { sessionId: 's', message: 'm', verifyURL };
  script = { challenge: [[200, challenge]], 'can-issue': polls, issue: [[200, credential]] };
}

test('loads neither o1js nor anything of Node', async () => {
  const hook = `export async function resolve(name, context, next) {
    const found = await next(name, context);
    if (/^node:|o1js|mina-signer/.test(found.url)) throw new Error('loads ' + name);
    return found;
  }`;
  const load = (entry: string) =>
    runNode([
      '-e',
      `require('node:module').register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
       import('./build/src/${entry}.js')`,
    ]);
  expect(await load('client/index')).toMatchObject({ code: 0, stderr: '' });
  expect((await load('core/keys')).stderr).toContain('loads o1js');
  expect((await load('io/files')).stderr).toContain('loads node:');
});

describe('HttpIssuer', () => {
  test.each(['', '/'])('keeps the last segment of a URI ending in "%s"', async (end) => {
    script = { info: [[200, { credentialType: 'passport' }]], issue: [[200, credential]] };
    const client = HttpIssuer.init(`${origin}/issuers/passport${end}`, 'token');
    await client.getInfo();
    expect(await client.issue({ sessionId: 's', signature: 'x' })).toEqual(credential);
    expect(seen).toEqual([
      'GET /issuers/passport/info -',
      'POST /issuers/passport/issue Bearer token',
    ]);
  });

  test('signs only after the check, and waits through a restart and a rate limit', async () => {
    const waiting: [number, unknown] = [200, { canIssue: false }];
    scriptLogin('https://a.example/', waiting, [0, ''], [429, {}], [200, { canIssue: true }]);
    const sign = async () => `${seen.push('sign')}`;
    expect(await issuer().browserIssue({ ...params, sign })).toEqual(credential);
    const steps = seen.map((line) => line.split(' ')[1]?.split('/').pop() ?? line);
    expect(steps).toEqual(['challenge', ...Array(4).fill('can-issue'), 'sign', 'issue']);
  });

  test('times out, and can be cancelled', async () => {
    scriptLogin('https://a.example/', [200, { canIssue: false }]);
    for (const open of [() => {}, () => new Promise(() => {})]) {
      const slow = issuer().browserIssue({ ...params, open, timeoutMs: 50 });
      await expect(slow).rejects.toMatchObject({ code: 'CHECK_TIMEOUT' });
    }
    const controller = new AbortController();
    const open = () => controller.abort(new Error('cancelled'));
    const cancelled = issuer().browserIssue({ ...params, open, signal: controller.signal });
    await expect(cancelled).rejects.toThrow('cancelled');
  });

  test('opens a centred popup, reports a blocked one, and never opens a script', async () => {
    const open = jest.fn((..._: string[]): object | null => ({}));
    const inBrowser = { ...params, open: undefined };
    scriptLogin('https://a.example/', [200, { canIssue: true }]);
    await expect(issuer().browserIssue(inBrowser)).rejects.toThrow(/outside a browser/);
    (globalThis as any).window = {
      open,
      screenX: 0,
      screenY: 0,
      outerWidth: 1000,
      outerHeight: 960,
    };
    await issuer().browserIssue(inBrowser);
    await issuer().browserIssue({ ...inBrowser, windowOptions: { target: 't', feature: 'f' } });
    expect(open.mock.calls).toEqual([
      ['https://a.example/', '_blank', 'popup,width=600,height=760,left=200,top=100'],
      ['https://a.example/', 't', 'f'],
    ]);
    open.mockReturnValue(null);
    await expect(issuer().browserIssue(inBrowser)).rejects.toMatchObject({ code: 'POPUP_BLOCKED' });
    scriptLogin('javascript:alert(1)', [200, { canIssue: true }]);
    await expect(issuer().browserIssue(inBrowser)).rejects.toMatchObject({ code: 'URL_INVALID' });
  });

  test.each([
    [0, '', 'ISSUER_UNREACHABLE', 10000],
    [502, '<h1>Bad gateway</h1>', 'ISSUER_FAILED', 10001],
    [200, '', 'ISSUER_REPLY_INVALID', 12002],
    [200, { sessionId: 1 }, 'ISSUER_REPLY_INVALID', 12002],
    [404, 'gone', 'ISSUER_REFUSED', 12002],
    [401, { code: 10003 }, 'ISSUER_REFUSED', 10003],
  ])('%d %j is %s', async (status, body, code, zcredCode) => {
    script = { challenge: [[status, body]] };
    await expect(issuer().getChallenge(challengeReq)).rejects.toMatchObject({ code, zcredCode });
  });
});

test('Sybil sends the secret key, except when polling and verifying', async () => {
  script = {
    challenge: [[200, { sessionId: 's', issueMessage: 'm', authUrl: 'https://a.example/' }]],
    'can-issue': [[200, { canIssue: true }]],
    issue: [[200, { credentialSubject: {}, proof: {} }]],
    verify: [[200, { isVerified: true }]],
  };
  const sybil = new Sybil({ apiKey: 'ak', secretKey: 'sk' }, origin);
  const proof = { subjectId: 'ethereum:0x', signFn: params.sign };
  await sybil.verify(await sybil.credential('github-account', proof, { open: params.open }));
  expect(seen).toEqual([
    'POST /api/v1/vcs/git-hub-account/challenge Bearer sk',
    'GET /api/v1/vcs/git-hub-account/can-issue?sessionId=s Bearer ak',
    'POST /api/v1/vcs/git-hub-account/issue Bearer sk',
    'POST /api/v1/vcs/verify -',
  ]);
});

test('a declined prompt and a locked wallet are readable errors', async () => {
  const declining = new EthProofProvider({ request: () => Promise.reject({ code: 4001 }) });
  await expect(declining.proof()).rejects.toMatchObject({ code: 'WALLET_DECLINED' });
  const locked = new EthProofProvider({ request: async () => [] });
  await expect(locked.getAddress()).rejects.toThrow(/no Ethereum account/);
});
