import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@jest/globals';

test('each error code is documented once, and is in use', () => {
  const codesIn = (text: string) => text.match(/(?<=['` ])[A-Z][A-Z_]{3,}(?=['`:])/g) ?? [];
  const catalogue = resolve('src/error-codes.ts');
  const declared = codesIn(readFileSync(catalogue, 'utf8'));
  expect(codesIn(readFileSync('docs/errors.md', 'utf8'))).toEqual(declared);

  const used = ['src', 'contracts']
    .flatMap((root) =>
      readdirSync(root, { recursive: true }).map((name) => resolve(root, `${name}`)),
    )
    .filter((file) => file.endsWith('.ts') && file !== catalogue)
    .flatMap((file) => codesIn(readFileSync(file, 'utf8')));
  expect(declared.filter((code) => !used.includes(code))).toEqual([]);
});
