import { z } from 'zod';
import { isFieldText } from '../core/field.js';
import { InputError } from '../errors.js';
import { isRecord, parseJson } from './json.js';
import { excerpt } from './text.js';

export const fieldText = z
  .string()
  .refine(isFieldText, 'must be decimal text below the field modulus');

/** Checks `value` against a schema. The error names the first wrong path. */
export function parseWith<T>(schema: z.ZodType<T>, value: unknown, noun: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const place = path.length === 0 ? '' : ` at ${excerpt(path.join('.'))}`;
  throw new InputError('FORMAT_INVALID', `invalid ${noun}${place}: ${excerpt(message, 200)}`);
}

/** Reads JSON text or data that starts `{format: "attesta-<noun>", version}`, and returns the rest. */
export function parseVersioned<T>(
  noun: string,
  version: number,
  schema: z.ZodType<T>,
  json: unknown,
): T {
  const value = typeof json === 'string' ? parseJson(json) : json;
  if (!isRecord(value) || value.format !== `attesta-${noun}`) {
    const format = isRecord(value) ? value.format : undefined;
    const found = typeof format === 'string' ? `; its format is ${excerpt(format, 40)}` : '';
    throw new InputError('FORMAT_UNKNOWN', `not an Attesta ${noun}${found}`);
  }
  const { format: _format, version: found, ...body } = value;
  assertVersion(noun, found, version);
  return parseWith(schema, body, noun);
}

export function assertVersion(noun: string, found: unknown, supported: number): void {
  if (found === supported) return;
  if (typeof found === 'number' && found > supported) {
    throw new InputError(
      'VERSION_UNSUPPORTED',
      `this ${noun} has version ${found}, newer than the version ${supported} that this release reads; upgrade attesta`,
    );
  }
  throw new InputError('FORMAT_INVALID', `invalid ${noun}: its version must be ${supported}`);
}
