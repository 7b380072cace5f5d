import { z } from 'zod';
import { InputError, RefusedError, type ErrorCode } from '../errors.js';
import { excerpt } from '../io/text.js';

/** An issuer said no, or could not be understood. `code` names the cause. */
export class IssuerError extends RefusedError {
  override name = 'IssuerError';

  constructor(
    code: ErrorCode,
    message: string,
    /** The HTTP status, if there was a reply. */
    readonly status?: number,
    /** zcred's numeric code, on its routes. */
    readonly zcredCode?: number,
  ) {
    super(code, message);
  }
}

export interface Call {
  url: URL;
  /** Sent as JSON with POST. Without it, the call is a GET. */
  body?: object;
  token?: string;
  /** What a successful reply must look like. The reply is returned whole. */
  expects: z.ZodType;
  signal?: AbortSignal;
  /** zcred's bad-response code for this route. */
  badResponseCode?: number;
}

// Longer than the service waits for a credential type's function.
const CALL_TIMEOUT_MS = 45_000;

const errorBody = z.object({
  message: z.string().optional(),
  code: z.int().optional().catch(undefined),
  reason: z
    .string()
    .regex(/^[A-Z0-9_]{1,64}$/)
    .optional()
    .catch(undefined),
});

export async function call<Reply>(request: Call): Promise<Reply> {
  const { url, body, token, expects, signal, badResponseCode } = request;
  const zcredCode = (code?: number): number | undefined => badResponseCode && code;
  const place = url.origin + url.pathname;
  const init = {
    method: body === undefined ? 'GET' : 'POST',
    body: body && JSON.stringify(body),
    headers: {
      ...(body && { 'content-type': 'application/json' }),
      ...(token && { authorization: `Bearer ${token}` }),
    },
    signal: AbortSignal.any([AbortSignal.timeout(CALL_TIMEOUT_MS), ...(signal ? [signal] : [])]),
  };
  let status: number;
  let reply: unknown;
  try {
    const response = await fetch(url, init);
    status = response.status;
    reply = jsonIn(await response.text());
  } catch {
    signal?.throwIfAborted();
    const message = `the issuer at ${place} did not answer`;
    throw new IssuerError('ISSUER_UNREACHABLE', message, undefined, zcredCode(10_000));
  }
  if (status === 200) {
    if (expects.safeParse(reply).success) return reply as Reply;
    const message = `the reply from ${place} is not what the protocol says`;
    throw new IssuerError('ISSUER_REPLY_INVALID', message, status, badResponseCode);
  }
  const { message, reason, code } = errorBody.safeParse(reply).data ?? {};
  throw new IssuerError(
    (reason as ErrorCode | undefined) ?? (status >= 500 ? 'ISSUER_FAILED' : 'ISSUER_REFUSED'),
    `the issuer answered ${status}${message === undefined ? '' : `: ${excerpt(message, 300)}`}`,
    status,
    zcredCode(status >= 500 ? 10_001 : (code ?? badResponseCode)),
  );
}

export function toHttpUrl(text: string | URL, name: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new InputError('URL_INVALID', `${name} must be an http or https URL`);
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
