import { z } from 'zod';
import { InputError } from '../../errors.js';
import { isRecord, parseJson, type Json } from '../../io/json.js';
import type { JsonObject } from '../session.js';

const MAX_LEVELS = 32;

/** Any JSON object, passed on untouched. */
export const jsonObject = z
  .custom<JsonObject>(isRecord, 'expected an object')
  .meta({ type: 'object' });

export const token = z.string().min(1).max(512);

export const nativeFields = {
  format: z.literal('attesta').nullish().describe('Issue a native Attesta credential instead'),
  claims: jsonObject.nullish().describe('Proposed to the credential type, which decides'),
};

export const issueBody = z.object({ sessionId: token, signature: token });
export const canIssueReply = z.object({ canIssue: z.boolean() });

export function parseBody(bytes: Uint8Array): Json {
  let text: string;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new InputError('ENCODING_UNKNOWN', 'the body is not UTF-8');
  }
  const body = parseJson(text);
  assertHarmless(body, 1);
  return body;
}

function assertHarmless(value: Json, level: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (level > MAX_LEVELS) {
    throw new InputError(
      'LIMIT_EXCEEDED',
      `the body is nested more than ${MAX_LEVELS} levels deep`,
    );
  }
  // An operator's function might merge the claims into another object.
  if (Object.hasOwn(value, '__proto__')) {
    throw new InputError('FORMAT_INVALID', 'the body may not have a key named __proto__');
  }
  for (const member of Object.values(value)) assertHarmless(member, level + 1);
}
