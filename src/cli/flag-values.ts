import { InputError } from '../errors.js';

/** Commander's parser for a flag that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function parseCount(text: string, name: string, least = 1, most = 1_000_000): number {
  const count = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
  if (least <= count && count <= most) return count;
  throw new InputError('VALUE_INVALID', `${name} must be a whole number from ${least} to ${most}`);
}

export function wholeNumber(text: string | undefined, name: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InputError('USAGE', `${name} must be a whole number`);
}

export function oneOf<T extends string>(
  text: string | undefined,
  choices: readonly T[],
  name: string,
): T | undefined {
  if (text === undefined || choices.includes(text as T)) return text as T | undefined;
  throw new InputError('USAGE', `${name} must be one of ${choices.join(', ')}`);
}
