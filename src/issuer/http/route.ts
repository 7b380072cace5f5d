import type { FastifyReply, FastifyRequest, FastifySchema } from 'fastify';
import { z } from 'zod';
import { RefusedError } from '../../errors.js';
import type { Context } from '../context.js';
import type { Caller } from '../store/api-keys.js';
import { failureOf } from './failure.js';

interface Description {
  summary: string;
  body?: z.ZodType;
  query?: z.ZodType;
  reply?: z.ZodType;
  bearer?: 'optional' | 'required';
  hide?: boolean;
}

const RANKS: Caller[] = ['anonymous', 'api-key', 'secret-key'];

const errorReply = z.object({
  message: z.string(),
  reason: z.string().describe('A stable name for the cause'),
  code: z.int().optional().describe("zcred's error code, on its routes"),
});

/** A route's entry in the OpenAPI document, from the schemas that its handler parses with. */
export function documented(tag: string, description: Description): { schema: FastifySchema } {
  const { summary, body, query, reply, bearer, hide } = description;
  const convert = (schema: z.ZodType): object =>
    z.toJSONSchema(schema, { io: 'input', target: 'openapi-3.0', unrepresentable: 'any' });
  return {
    schema: {
      summary,
      hide,
      tags: [tag],
      ...(bearer && { security: bearer === 'required' ? [{ bearer: [] }] : [{ bearer: [] }, {}] }),
      ...(body && { body: convert(body) }),
      ...(query && { querystring: convert(query) }),
      ...(reply && { response: { 200: convert(reply), '4xx': convert(errorReply) } }),
    } as FastifySchema,
  };
}

/** Who is calling. A key that is sent must be right, even where none is needed. */
export async function authorize(
  context: Context,
  request: FastifyRequest,
  least: Caller = 'anonymous',
): Promise<Caller> {
  const header = request.headers.authorization;
  if (header === undefined) {
    if (least === 'anonymous') return least;
    throw new RefusedError('API_KEY_MISSING', 'this route needs Authorization: Bearer <key>');
  }
  const token = /^Bearer +(\S+)$/i.exec(header)?.[1];
  const caller = token === undefined ? undefined : await context.store.keys.callerOf(token);
  if (caller === undefined) {
    throw new RefusedError('API_KEY_INVALID', 'the key is unknown or has been revoked');
  }
  if (RANKS.indexOf(caller) < RANKS.indexOf(least)) {
    throw new RefusedError('API_KEY_INVALID', 'this route needs a secret key (sk_…)');
  }
  return caller;
}

/** Errors as SybilCenter sends them, which the service's own routes follow too. */
export function sendFailure(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, reason, message } = failureOf(error, request);
  void reply.code(reason.startsWith('API_KEY_') ? 403 : status).send({ message, reason });
}
