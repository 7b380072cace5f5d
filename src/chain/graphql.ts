import { z } from 'zod';
import { InputError, messageOf } from '../errors.js';
import { excerpt } from '../io/text.js';
import { pause } from './source.js';

const TIMEOUT_MS = 60_000;
const RETRY_DELAYS_MS = [200, 1_000];
/** After a 429: the least waits, which add up to over a minute, and the longest that is accepted. */
const RATE_DELAYS_MS = [250, 500, 1_000, 2_000, 4_000, 8_000, 16_000, 32_000];
const LONGEST_RATE_DELAY_MS = 300_000;
/** Node's longest string is twice this. */
const MOST_BYTES = 2 ** 28;
const NO_CONNECTION = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT'];

/** A daemon writes most integers as text. */
export const count = z.union([z.number(), z.string().regex(/^\d+$/).transform(Number)]);

const envelope = z.object({
  data: z.unknown().optional(),
  errors: z
    .array(
      z.object({
        message: z.string(),
        extensions: z.object({ code: z.string().optional() }).nullish(),
      }),
    )
    .nullish(),
});

type Envelope = z.infer<typeof envelope>;

/** The server understood the request and answered it with an error. */
export class GraphqlError extends InputError {
  readonly reason: string;
  readonly serverCode: string | undefined;

  constructor(url: string, reason: string, serverCode?: string) {
    super('NETWORK_FAILED', `${originOf(url)} answered: ${excerpt(reason, 300)}`);
    this.reason = reason;
    this.serverCode = serverCode;
  }
}

/** A timeout, a server's error or an oversize answer: a smaller query may succeed. */
export class OverloadError extends InputError {}

export interface QueryOptions {
  /** The caller can ask for less. An overload, or an answer of more bytes, is left to it at once. */
  splitAbove?: number;
}

/** Posts a query and checks the shape of its answer. It tries again, and waits out a rate limit. */
export async function queryGraphql<T>(
  url: string,
  query: string,
  schema: z.ZodType<T>,
  options: QueryOptions = {},
): Promise<T> {
  const { data, errors } = await post(url, query, options);
  if (errors?.length) {
    const reason = errors.map((error) => error.message).join('; ');
    throw new GraphqlError(url, reason, errors[0].extensions?.code);
  }
  return parseAnswer(url, data, schema);
}

export function parseAnswer<T>(url: string, data: unknown, schema: z.ZodType<T>): T {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const place = excerpt(result.error.issues[0].path.join('.'));
  throw new InputError(
    'NETWORK_FAILED',
    `${originOf(url)} gave an unexpected answer at "${place}"`,
  );
}

export function isLoopback(url: string): boolean {
  return ['127.0.0.1', 'localhost'].includes(new URL(url).hostname);
}

export function unreachable(url: string, reason: string): InputError {
  const hint = isLoopback(url) ? '; is `attesta localnet` running?' : '';
  const message = `cannot reach ${originOf(url)}: ${excerpt(reason.split(url).join('it'))}${hint}`;
  return new InputError('NETWORK_UNREACHABLE', message);
}

async function post(url: string, query: string, { splitAbove }: QueryOptions): Promise<Envelope> {
  const [retries, rateDelays] = [[...RETRY_DELAYS_MS], [...RATE_DELAYS_MS]];
  for (;;) {
    const answer = await postOnce(url, query, splitAbove ?? MOST_BYTES);
    if ('body' in answer) return answer.body;
    if ('retryAfter' in answer) {
      const delay = Math.max(answer.retryAfter, rateDelays.shift() ?? Infinity);
      if (delay > LONGEST_RATE_DELAY_MS) {
        const message = `${originOf(url)} keeps refusing requests as too many; try again later`;
        throw new InputError('NETWORK_FAILED', message);
      }
      await pause(delay);
      continue;
    }
    const error = unreachable(url, answer.failure);
    if (answer.isOverload && splitAbove) throw new OverloadError(error.code, error.message);
    const delay = retries.shift();
    if (delay === undefined) throw error;
    await pause(delay);
  }
}

async function postOnce(
  url: string,
  query: string,
  mostBytes: number,
): Promise<{ body: Envelope } | { retryAfter: number } | { failure: string; isOverload: boolean }> {
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { ok, status, headers } = response;
    const body = envelope.safeParse(await readJson(response, mostBytes)).data;
    if (status === 429 || body?.errors?.[0]?.extensions?.code === 'RATE_LIMITED') {
      return { retryAfter: delayOf(headers.get('retry-after') ?? '') };
    }
    if (body && (ok || body.errors?.length)) return { body };
    const isOverload = ok || status >= 500 || status === 408 || status === 413;
    return { failure: `HTTP ${status} without a GraphQL answer`, isOverload };
  } catch (error) {
    const cause = (error as Error).cause ?? error;
    const isOverload = !NO_CONNECTION.includes(String((cause as { code?: unknown }).code));
    return { failure: messageOf(cause), isOverload };
  }
}

/** Undefined if it is not JSON. */
async function readJson({ body }: Response, mostBytes: number): Promise<unknown> {
  const [reader, decoder] = [body?.getReader(), new TextDecoder()];
  let [text, bytes] = ['', 0];
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    bytes += chunk.value.length;
    if (bytes > mostBytes) {
      await reader?.cancel();
      throw new Error(`its answer is longer than ${mostBytes} bytes`);
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** `Retry-After` holds seconds or a date. */
function delayOf(header: string): number {
  return /^[\d.]+$/.test(header)
    ? Number(header) * 1_000 || 0
    : Date.parse(header) - Date.now() || 0;
}

/** Hosted endpoints often carry an access token in the path. */
function originOf(url: string): string {
  return new URL(url).origin;
}
