import { z } from 'zod';
import { InputError, messageOf } from '../errors.js';
import { excerpt } from '../io/text.js';
import { pause } from './source.js';

const TIMEOUT_MS = 60_000;
const RETRY_DELAYS_MS = [200, 1_000];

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

/** Posts a query and checks the shape of its answer. A dropped connection is tried again. */
export async function queryGraphql<T>(
  url: string,
  query: string,
  schema: z.ZodType<T>,
): Promise<T> {
  const { data, errors } = await post(url, query);
  if (errors?.length) {
    const reason = errors.map((error) => error.message).join('; ');
    throw new GraphqlError(url, reason, errors[0].extensions?.code);
  }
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

async function post(url: string, query: string): Promise<z.infer<typeof envelope>> {
  for (let attempt = 0; ; attempt++) {
    try {
      const response = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ query }),
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      const body = envelope.safeParse(await response.json().catch(() => undefined));
      if (body.success && (response.ok || body.data.errors?.length)) return body.data;
      throw new Error(`HTTP ${response.status} without a GraphQL answer`);
    } catch (error) {
      if (attempt < RETRY_DELAYS_MS.length) await pause(RETRY_DELAYS_MS[attempt]);
      else throw unreachable(url, messageOf((error as Error).cause ?? error));
    }
  }
}

/** Hosted endpoints often carry an access token in the path. */
function originOf(url: string): string {
  return new URL(url).origin;
}
