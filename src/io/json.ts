import { printParseErrorCode, visit, type JSONPath } from 'jsonc-parser';
import { survivesAsDouble } from '../core/decimal.js';
import { InputError } from '../errors.js';
import { excerpt } from './text.js';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const MAX_LENGTH = 8 * 1024 * 1024;
// A Spec of 1,000 nodes in one chain nests two JSON levels for each.
const MAX_DEPTH = 2_100;

/** `JSON.parse` that refuses what it would silently change: a duplicate key, a rounded number. */
export function parseJson(source: string, maxLength = MAX_LENGTH): Json {
  const text = source.replace(/^\uFEFF/, '');
  if (text.length > maxLength) {
    throw new InputError('LIMIT_EXCEEDED', `JSON is larger than ${maxLength / 2 ** 20} MiB`);
  }
  if (text.trim() === '') throw new InputError('JSON_INVALID', 'not valid JSON: it is empty');
  const open: Set<string>[] = [];
  const enter = (): void => {
    if (open.push(new Set()) > MAX_DEPTH) {
      throw new InputError('LIMIT_EXCEEDED', `JSON is nested more than ${MAX_DEPTH} levels deep`);
    }
  };
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(key, _offset, _length, _line, _column, path) {
        const keys = open[open.length - 1];
        if (keys.has(key)) {
          throw new InputError('JSON_DUPLICATE_KEY', `duplicate key ${show([...path(), key])}`);
        }
        keys.add(key);
      },
      onLiteralValue(value, offset, length, _line, _column, path) {
        if (typeof value !== 'number') return;
        const written = text.slice(offset, offset + length);
        if (survivesAsDouble(written)) return;
        throw new InputError(
          'JSON_NUMBER_ROUNDED',
          `JSON would round the number at ${show(path())}; write it as {"$number": "${excerpt(written, 80)}"}`,
        );
      },
      onError(code, offset, _length, line, column) {
        const problem = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        throw new InputError(
          'JSON_INVALID',
          `not valid JSON: ${commonMistake(text, offset) ?? problem} at line ${line + 1}, column ${column + 1}`,
        );
      },
    },
    { disallowComments: true },
  );
  try {
    return JSON.parse(text) as Json;
  } catch {
    throw new InputError('JSON_INVALID', 'not valid JSON: it holds a stray invisible character');
  }
}

/** JSON with sorted keys, so that equal data has equal text. */
export function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const members = Object.keys(value)
    .filter((key) => value[key] !== undefined)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${canonicalJson(value[key])}`);
  return `{${members.join(',')}}`;
}

/** True for an object literal from any realm; false for arrays and class instances. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** An own property, so that `constructor` and `__proto__` are keys like any other. */
export function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

function show(path: JSONPath): string {
  return path.length === 0 ? 'the top level' : excerpt(path.join('.'));
}

/** Names mistakes that look right on the screen. */
function commonMistake(text: string, offset: number): string | undefined {
  const character = text.charAt(offset);
  if (/[\]}]/.test(character) && text.slice(0, offset).trimEnd().endsWith(',')) {
    return `a comma before the closing ${character}`;
  }
  if (text.startsWith('```', offset)) return 'a Markdown fence';
  if (/[‘’“”„]/.test(character)) return 'a curly quote in place of "';
  if (!/[\p{Z}\p{Cf}\p{Cc}]/u.test(character) || /[ \t\n\r]/.test(character)) return undefined;
  const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return `the invisible character U+${code}`;
}
