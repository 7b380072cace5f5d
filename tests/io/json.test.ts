import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { canonicalJson, parseJson } from '../../src/io/json.js';
import { decodeText, printable, withoutKeys } from '../../src/io/text.js';
import { issuer } from '../support/people.js';

const sample = '{\n  "name": "Zoë 🙂"\n}\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(sample)],
  ['a byte-order mark', Buffer.from(`\uFEFF${sample}`)],
  ['UTF-16 LE', utf16(`\uFEFF${sample}`)],
  ['UTF-16 BE', utf16(`\uFEFF${sample}`).swap16()],
  ['UTF-16 LE with no mark', utf16(sample)],
  ['UTF-16 BE with no mark', utf16(sample).swap16()],
  ['CRLF', Buffer.from(sample.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(sample.replaceAll('\n', '\r'))],
])('%s decodes to the same text', (_name, bytes) => {
  expect(decodeText(bytes)).toBe(sample);
});

test.each([
  [Buffer.from('"Zoë"', 'latin1'), /legacy code page/],
  [Buffer.from('PK\x03\x04'), /workbook/],
  [Buffer.from('{\\rtf1'), /rich text/],
  [Buffer.from('fffe00007b000000', 'hex'), /UTF-32/],
])('a file that cannot be decoded names the cause (%#)', (bytes, message) => {
  expect(() => decodeText(bytes)).toThrow(message);
});

test.each(
  [
    ['{"a": {"b": 1, "\\u0062": 2}}', 'JSON_DUPLICATE_KEY', 'duplicate key a.b'],
    ['{"a": [0, 9007199254740993]}', 'JSON_NUMBER_ROUNDED', 'at a.1'],
    [
      '{"a": 0.12345678901234567890}',
      'JSON_NUMBER_ROUNDED',
      '{"$number": "0.12345678901234567890"}',
    ],
    ['{"a": 1e999}', 'JSON_NUMBER_ROUNDED', 'at a'],
    ['{\n"a": 1,\n}', 'JSON_INVALID', 'a comma before the closing } at line 3, column 1'],
    ['{} // note', 'JSON_INVALID', 'comment'],
    ['{“a”: 1}', 'JSON_INVALID', 'curly quote'],
    ['{"a":\u00a01}', 'JSON_INVALID', 'U+00A0'],
    [' \n', 'JSON_INVALID', 'empty'],
    ['['.repeat(1_000_000), 'LIMIT_EXCEEDED', 'nested'],
    [`"${'x'.repeat(9 * 2 ** 20)}"`, 'LIMIT_EXCEEDED', '8 MiB'],
  ].map(([text, code, cause]) => ({ text, code, cause })),
)('bad JSON: $cause', ({ text, code, cause }) => {
  expect(() => parseJson(text)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(cause) }),
  );
});

test('good JSON reads as JSON.parse reads it, and canonicalJson keeps its value', () => {
  fc.assert(
    fc.property(fc.json(), (text) => {
      expect(parseJson(text)).toEqual(JSON.parse(text));
      expect(JSON.parse(canonicalJson(JSON.parse(text)))).toEqual(JSON.parse(text));
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(canonicalJson({ b: [{ d: 1, c: 2 }], a: 0 })).toBe('{"a":0,"b":[{"c":2,"d":1}]}');
});

test('text for a terminal holds no control character and no key', () => {
  expect(printable('a\n\x1b[2J\u202eé')).toBe('a\\u000a\\u001b[2J\\u202eé');
  expect(withoutKeys(`cannot read ${issuer.toBase58().slice(0, 45)}: gone`)).toBe(
    'cannot read <a private key>: gone',
  );
});
