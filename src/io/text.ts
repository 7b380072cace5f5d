import { hex } from '@scure/base';
import { InputError } from '../errors.js';

// Controls, line separators, and the invisible characters that reorder or hide text.
const UNSAFE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u115f\u1160\u2800\u3164\uffa0]/gu;

// Joiners and variation selectors belong to the spelling of some scripts, and of emoji.
const SPELLING_MARKS = /(?<=[^\p{ASCII}\p{sc=Latin}\s])(?:\u200c|\u200d|\p{VS})/gu;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{DI}\u2800\ufffd]|[^\S ]/u;

const PRIVATE_KEY = /\bEK[1-9A-HJ-NP-Za-km-z]{30,}/g;

const NOT_TEXT = new Map([
  ['504b0304', 'a workbook, document or zip archive, not text; export it as CSV or plain text'],
  ['d0cf11e0', 'an Office file, not text; export it as CSV or plain text'],
  ['7b5c7274', 'rich text (RTF); save it as plain text'],
  ['fffe0000', 'UTF-32 text; save it as UTF-8'],
  ['0000feff', 'UTF-32 text; save it as UTF-8'],
]);

/** Someone else's text, made unable to start a line or steer a terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** `printable` in double quotes, as a JSON string. Padding shows, so it cannot lay out a false line. */
export function quoted(text: string): string {
  return printable(JSON.stringify(text)).replace(/\s{3,}/g, escaped);
}

function escaped(text: string): string {
  return text
    .split('')
    .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .join('');
}

/** What keeps text from matching the text that it looks like, if anything does. */
export function unseenIn(text: string): string | undefined {
  const code = INVISIBLE.exec(text.replace(SPELLING_MARKS, ''))?.[0].codePointAt(0);
  if (code !== undefined)
    return `the invisible or damaged character U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return /^ | $| {2}/.test(text) ? 'a stray space' : undefined;
}

/** `printable`, cut short enough for an error message. */
export function excerpt(text: string, length = 120): string {
  return printable(text.length > length ? `${text.slice(0, length)}…` : text);
}

/** Hides whatever looks like a Mina private key, even one cut short or mistyped. */
export function withoutKeys(text: string): string {
  return text.replace(PRIVATE_KEY, '<a private key>');
}

/** Decodes a saved file: UTF-8 or UTF-16, with or without a byte-order mark, any line ending. */
export function decodeText(bytes: Uint8Array): string {
  assertIsText(bytes);
  const encoding = detectUnicode(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    throw new InputError(
      'ENCODING_UNKNOWN',
      `not valid ${encoding.toUpperCase()} text; it may use a legacy code page, so save it as UTF-8`,
    );
  }
}

/** Names the kinds of file that people give by mistake, from their first bytes. */
export function assertIsText(bytes: Uint8Array): void {
  const start = hex.encode(bytes.subarray(0, 4));
  const problem = NOT_TEXT.get(start);
  if (problem !== undefined) throw new InputError('ENCODING_UNKNOWN', problem);
}

/** Without a mark, UTF-16 shows as a zero byte beside the first character. */
export function detectUnicode(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [first, second] = bytes;
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return first === 0 ? 'utf-16be' : 'utf-8';
}
