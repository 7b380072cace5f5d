import type { FastifyError, FastifyRequest } from 'fastify';
import { AttestaError, RefusedError, type ErrorCode } from '../../errors.js';

/** Any error, in the terms that every set of routes answers in. */
export interface Failure {
  status: number;
  reason: ErrorCode;
  message: string;
  /** The request was well formed, and the answer is no. */
  isRefusal: boolean;
}

const STATUS: Record<string, number> = { LIMIT_EXCEEDED: 413, TYPE_UNKNOWN: 404, NOT_FOUND: 404 };
const HTTP_REASONS: Record<number, ErrorCode> = { 413: 'LIMIT_EXCEEDED', 429: 'RATE_LIMITED' };

const reasons = new WeakMap<FastifyRequest, string>();

export function failureOf(error: unknown, request: FastifyRequest): Failure {
  const failure = classify(error);
  reasons.set(request, failure.reason);
  if (failure.status === 500) request.log.error({ error: withoutMessage(error) }, 'request failed');
  return failure;
}

export function reasonFor(request: FastifyRequest): string | undefined {
  return reasons.get(request);
}

/** An error's message may quote a user's data, so logs get its kind and its stack frames. */
export function withoutMessage(error: unknown): object {
  const { name, code, stack, message } = Object(error) as Partial<FastifyError>;
  const lines = `${stack}`.replace(`${message}`, '').split('\n');
  return { name, code, frames: lines.filter((line) => /^\s+at /.test(line)).map((l) => l.trim()) };
}

function classify(error: unknown): Failure {
  if (error instanceof AttestaError) {
    const { code: reason, message } = error;
    const isRefusal = error instanceof RefusedError;
    return { status: isRefusal ? 400 : (STATUS[reason] ?? 400), reason, message, isRefusal };
  }
  const { code, statusCode: status = 500, message = '' } = Object(error) as Partial<FastifyError>;
  // Other libraries' errors have a statusCode too, and their messages are not for the subject.
  if (status < 500 && /^(FST_|ECONNRESET$)/.test(`${code}`)) {
    return { status, reason: HTTP_REASONS[status] ?? 'FORMAT_INVALID', message, isRefusal: false };
  }
  const apology = 'the issuer failed; try again later';
  return { status: 500, reason: 'ISSUER_FAILED', message: apology, isRefusal: false };
}
