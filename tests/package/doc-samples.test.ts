// The ```ts blocks of one page are one program, which is type-checked against the package and run.
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  existsSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { runNode, scratchDirectory } from '../support/cli.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const programs = pages
  .map((page) => ({
    page,
    code: [...readFileSync(page, 'utf8').matchAll(/^```ts\n([^]*?)^```/gm)]
      .map(([, block]) => block)
      .join('\n'),
  }))
  .filter(({ code }) => code !== '');

// Inside the package, so that `import 'attesta'` resolves to it.
mkdirSync('.attesta', { recursive: true });
const directory = resolve(mkdtempSync('.attesta/samples-'));
const scratch = scratchDirectory();
afterAll(() => rmSync(directory, { recursive: true }));

test('the samples compile', async () => {
  for (const { page, code } of programs)
    writeFileSync(join(directory, `${basename(page, '.md')}.mts`), code);
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    target: 'ES2022',
    module: 'NodeNext',
    types: ['node'],
    useDefineForClassFields: false,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  writeFileSync(join(directory, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(await runNode(['node_modules/typescript/bin/tsc', '-p', directory])).toMatchObject({
    stdout: '',
    code: 0,
  });
});

test.each(programs)('the samples of $page run', async ({ page }) => {
  const cwd = mkdtempSync(join(scratch, 'page-'));
  expect(await runNode([join(directory, `${basename(page, '.md')}.mjs`)], { cwd })).toMatchObject({
    stderr: '',
    code: 0,
  });
});

test.each(pages)('the links of %s lead to files', (page) => {
  const targets = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
    ([, target]) => target,
  );
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});
