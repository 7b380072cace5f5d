import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Each import path of the package, with the file that Node loads for it. */
export const entryPoints: [string, string][] = Object.entries<any>(manifest.exports)
  .map(([path, target]): [string, string] => [
    `attesta${path.slice(1)}`,
    resolve(target.default ?? target),
  ])
  .filter(([, file]) => file.endsWith('.js'));
