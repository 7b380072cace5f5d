import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import Fastify from 'fastify';
import { HttpIssuer } from '../../src/client/index.js';
import { createIssuerService, defineType, demoType, startIssuer } from '../../src/issuer/index.js';
import { ethereumWallet, minaWallet } from '../support/issuer-wallets.js';
import { post, signedChallenge, startTestIssuer, type TestIssuer } from '../support/issuer.js';

const wallet = ethereumWallet(1);
const succeed = async (): Promise<object> => ({ ok: true });
let attributes = succeed;
const member = defineType({ name: 'member', attributes: () => attributes() });

let issuer: TestIssuer;
let endpoint: string;

beforeAll(async () => {
  issuer = await startTestIssuer({ types: [member, demoType()] });
  endpoint = issuer.endpoint('member');
});
afterEach(() => {
  attributes = succeed;
  issuer.clock.ahead = 0;
});
afterAll(() => issuer.close());

describe('an expiry among the attributes', () => {
  const issueWith = async (given: object, asked = {}) => {
    attributes = async () => given;
    return post(`${endpoint}issue`, await signedChallenge(endpoint, wallet, asked));
  };

  test('ends the credential, whatever the subject asks for', async () => {
    const asked = { validUntil: '2999-01-01T00:00:00.000Z' };
    const { body } = await issueWith({ expirationDate: '2090-01-31' }, asked);
    expect(body.attributes.validUntil).toBe('2090-01-31T23:59:59.999Z');
  });

  test('denies the credential once it has passed', async () => {
    expect((await issueWith({ validUntil: '2020-01-31' })).body.message).toMatch('has passed');
  });

  test('is logged without its value if it is not honoured', async () => {
    await issueWith({ visaExpiry: '2020-02-03' });
    expect(issuer.logs.join()).toMatch('visaExpiry looks like an expiry');
    expect(issuer.logs.join()).not.toMatch('2020-02-03');
  });
});

describe('challenges', () => {
  test('expire', async () => {
    const request = await signedChallenge(endpoint, wallet);
    issuer.clock.ahead = 600_000;
    expect((await post(`${endpoint}issue`, request)).body.code).toBe(14003);
  });

  test("issue once among 50 calls, and run the type's function once", async () => {
    let runs = 0;
    attributes = async () => ({ runs: ++runs });
    const request = await signedChallenge(endpoint, wallet);
    const calls = Array.from({ length: 50 }, () => post(`${endpoint}issue`, request));
    const codes = (await Promise.all(calls)).map(({ body }) => body.code ?? 0);
    expect(codes.sort()).toEqual([0, ...Array(49).fill(14003)]);
    expect(runs).toBe(1);
  });

  test("survive a fault in the type's function, whose message goes nowhere", async () => {
    const request = await signedChallenge(endpoint, wallet);
    const fault = Object.assign(new Error('no row for Jo Private'), { statusCode: 404 });
    attributes = () => Promise.reject(fault);
    const failed = await post(`${endpoint}issue`, request);
    expect(failed).toMatchObject({ status: 500, body: { code: 10001 } });
    expect(issuer.logs.join()).toMatch(/"frames":\["at .*faults\.test/);
    expect(JSON.stringify([failed.body, issuer.logs])).not.toContain('Jo Private');
    attributes = succeed;
    expect((await post(`${endpoint}issue`, request)).status).toBe(200);
  });
});

describe('bad input', () => {
  test.each([
    ['a large body', JSON.stringify({ a: 'x'.repeat(140_000) }), 413],
    ['33 levels', `${'{"a":'.repeat(33)}1${'}'.repeat(33)}`, 413],
    ['60,000 levels', '['.repeat(60_000), 413],
    ['a duplicate key', '{"a":1,"a":2}', 400],
    ['__proto__', JSON.stringify(wallet.challengeReq).replace('{', '{"__proto__":{},'), 400],
    ['bytes that are not UTF-8', Buffer.from([0x22, 0xff, 0x22]), 400],
    ['nothing', '', 400],
  ])('%s', async (_, body, status) => {
    expect(await post(`${endpoint}challenge`, body)).toMatchObject({
      status,
      body: { code: 12001 },
    });
  });

  test('another content type, an unknown type, a broken URL', async () => {
    const xml = await post(`${endpoint}challenge`, '<a/>', '', { 'content-type': 'text/xml' });
    expect(xml.status).toBe(415);
    const unknown = await post(`${issuer.url}/issuers/constructor/challenge`, {});
    expect(unknown).toMatchObject({ status: 404, body: { reason: 'TYPE_UNKNOWN' } });
    expect((await fetch(`${issuer.url}/issuers/%E0%A4/info`)).status).toBe(400);
  });

  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' }),
    fc.constantFrom('\0', '\ud800', '', 'constructor', '0000-01-01', '9999-12-31', 1e300, -1),
    fc.constantFrom({ $number: 'x' }, { $bytes: '00' }, { credentialSubject: {}, validFrom: [] }),
  );

  /** A copy of `body` with the value at one of its paths replaced. */
  function withOneValue(body: object, pick: number, value: unknown): object {
    const copy = structuredClone(body);
    const places = (node: any): [any, string][] =>
      Object.keys(node).flatMap((key): [any, string][] => [
        [node, key],
        ...(typeof node[key] === 'object' ? places(node[key]) : []),
      ]);
    const [parent, key] = places(copy)[pick % places(copy).length];
    parent[key] = value;
    return copy;
  }

  test('no changed value in a valid request gives a 500', async () => {
    const { secretKey } = issuer.pair;
    const sybil = `${issuer.url}/api/v1/vcs/`;
    const subject = { subjectId: `celo:${wallet.address}`, props: [], custom: { a: 1 } };
    const { sessionId, issueMessage } = (await post(`${sybil}member/challenge`, subject, secretKey))
      .body;
    const signed = { sessionId, signature: await wallet.signFn({ message: issueMessage }) };
    const optional = {
      validFrom: '2020-01-01',
      validUntil: '2999-01-01',
      claims: {},
      format: 'attesta',
    };
    const requests: [string, object][] = [
      [`${endpoint}challenge`, { ...minaWallet(1).challengeReq, ...optional }],
      [`${endpoint}can-issue`, { sessionId }],
      [`${endpoint}issue`, await signedChallenge(endpoint, wallet)],
      [`${endpoint}update-proofs`, await new HttpIssuer(endpoint).browserIssue(wallet)],
      [
        `${sybil}member/challenge`,
        { ...subject, expirationDate: '2999-01-01', redirectUrl: issuer.url },
      ],
      [`${sybil}verify`, (await post(`${sybil}member/issue`, signed, secretKey)).body],
      [`${issuer.url}/checks`, { checkId: 'a', evidence: {} }],
    ];
    const property = fc.asyncProperty(
      fc.constantFrom(...requests),
      fc.nat(),
      odd,
      async ([url, body], pick, value) => {
        const { status } = await post(url, withOneValue(body, pick, value), secretKey);
        expect([200, 400, 413]).toContain(status);
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });

  test('no proposed claims give a 500 when they are signed', async () => {
    const demo = issuer.endpoint('demo-unchecked');
    const property = fc.asyncProperty(odd, async (value) => {
      const request = await signedChallenge(demo, wallet, { claims: { value } });
      expect([200, 400, 413]).toContain((await post(`${demo}issue`, request)).status);
    });
    await fc.assert(property, { seed: 5, numRuns: 25 });
  });
});

describe('operating', () => {
  test('OpenAPI describes the routes and their bodies', async () => {
    const { openapi, servers, paths } = await (await fetch(`${issuer.url}/openapi.json`)).json();
    expect([openapi, servers]).toEqual(['3.0.3', [{ url: issuer.url }]]);
    expect(Object.keys(paths)).toHaveLength(15);
    const { requestBody, responses } = paths['/issuers/{type}/challenge'].post;
    expect(requestBody.content['application/json'].schema.required).toEqual(['subject']);
    expect(responses[200].content['application/json'].schema.properties).toHaveProperty(
      'verifyURL',
    );
    expect(paths['/api/v1/vcs/{kind}/can-issue'].get.parameters).toContainEqual(
      expect.objectContaining({ in: 'query', name: 'sessionId' }),
    );
  });

  test('any page may call by default', async () => {
    const { headers } = await post(`${endpoint}challenge`, {}, '', { origin: 'https://a.example' });
    expect(headers.get('access-control-allow-origin')).toBe('*');
  });

  test.each([
    [{ types: [member, member] }, /two credential types are named member/],
    [{ types: [{ ...member, name: 'A name' }] }, /at types\.0\.name/],
    [{ redirectOrigins: ['https://a.example/path'] }, /expected an origin/],
    [{ corsOrigin: [] }, /corsOrigin/],
  ])('bad options are named (%#)', async (options, message) => {
    await expect(startIssuer(options)).rejects.toThrow(message);
  });

  test('a shutdown lets the request in flight finish', async () => {
    const request = await signedChallenge(endpoint, wallet);
    let closed: Promise<void> | undefined;
    attributes = async () => {
      closed = issuer.close();
      await new Promise((resolve) => setTimeout(resolve, 100));
      return { late: true };
    };
    expect((await post(`${endpoint}issue`, request)).body.attributes.subject.late).toBe(true);
    await closed;
    await expect(fetch(`${issuer.url}/health`)).rejects.toThrow('fetch failed');
  });
});

test('inside another Fastify app: prefix, CORS, rate limit, logs and health', async () => {
  const logs: string[] = [];
  const app = Fastify({ logger: { stream: { write: (line) => void logs.push(line) } } });
  app.post('/echo', async (request) => ({ got: request.body }));
  const corsOrigins = ['https://app.example'];
  const options = { types: [member], database: ':memory:', corsOrigins, requestsPerMinute: 6 };
  const service = await createIssuerService(options);
  await app.register(service.routes, { prefix: '/issuer' });
  const url = await app.listen({ port: 0, host: '127.0.0.1' });
  try {
    const { meta } = await new HttpIssuer(`${url}/issuer/issuers/member`).browserIssue(wallet);
    expect(meta?.issuer.uri).toBe(`${url}/issuer/issuers/member/`);

    const allowed = async (origin: string) => {
      const headers = { origin, 'access-control-request-method': 'POST' };
      const reply = await fetch(`${meta?.issuer.uri}issue`, { method: 'OPTIONS', headers });
      return reply.headers.get('access-control-allow-origin');
    };
    expect(await allowed('https://app.example')).toBe('https://app.example');
    expect(await allowed('https://other.example')).toBeNull();

    await fetch(`${url}/issuer/api/v1/vcs/oauth2/callback?state=a&code=hidden-code`);
    expect(logs.join()).toContain('oauth2/callback');
    expect(logs.join()).not.toContain('hidden-code');

    const flood = Array.from({ length: 5 }, () => post(`${meta?.issuer.uri}challenge`, {}));
    const limited = (await Promise.all(flood)).filter(({ status }) => status === 429);
    expect(limited.map(({ body }) => body.reason)).toEqual(Array(3).fill('RATE_LIMITED'));
    expect(Number(limited[0].headers.get('retry-after'))).toBeGreaterThan(0);

    const text = await post(`${url}/echo`, 'plain', '', { 'content-type': 'text/plain' });
    expect(text.body).toEqual({ got: 'plain' });
    expect((await fetch(`${url}/issuer/health`)).status).toBe(200);
    await service.close();
    expect((await fetch(`${url}/issuer/health`)).status).toBe(503);
  } finally {
    await app.close();
    await service.close();
  }
});
