import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';

const source = (path: string): string => fileURLToPath(new URL(`../src/${path}`, import.meta.url));

// o1js comes as one minified file of 16 MB. Served as it is, the page and the worker share one
// download, and no minifier touches the functions that o1js turns into its threads' source.
const o1jsRoot = join(dirname(createRequire(import.meta.url).resolve('o1js')), '..');
const o1js = readFileSync(join(o1jsRoot, 'web/index.js'));
const o1jsFile = `assets/o1js-${createHash('sha256').update(o1js).digest('hex').slice(0, 8)}.js`;

const importO1js = (): Plugin => ({
  name: 'import-o1js',
  enforce: 'pre',
  resolveId: (id) => (id === 'o1js' ? { id: `/${o1jsFile}`, external: 'absolute' } : undefined),
});

const emitO1js: Plugin = {
  name: 'emit-o1js',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: o1jsFile, source: o1js });
  },
};

export default defineConfig({
  plugins: [importO1js(), emitO1js],
  worker: { format: 'es', plugins: () => [importO1js()] },
  resolve: {
    alias: {
      'attesta/wallet': source('wallet/index.ts'),
      '#platform': source('platform/browser.ts'),
    },
  },
  // The page's policy allows no data: URLs.
  build: {
    target: 'es2022',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1_000,
    reportCompressedSize: false,
  },
});
