// The built package in the working directory, which is what a release is frozen from and held to.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
export const load = (file) => import(pathToFileURL(resolve(file)).href);

/** Each import path, and each browser variant of one, with its file. */
export const entryPoints = Object.entries(readJson('package.json').exports)
  .flatMap(([path, target]) => [
    [`attesta${path.slice(1)}`, target.default ?? target],
    [`attesta${path.slice(1)}:browser`, target.browser],
  ])
  .filter(([, file]) => file?.endsWith('.js'));

/** An internal export, wherever its file is. Only files with a source count, as build/ keeps old ones. */
export async function internal(name) {
  const declaration = new RegExp(`^export (async )?(function|const|class) ${name}\\b`, 'm');
  for (const root of ['src', 'contracts']) {
    for (const file of readdirSync(root, { recursive: true })) {
      if (file.endsWith('.ts') && declaration.test(readFileSync(`${root}/${file}`, 'utf8')))
        return (await load(`build/${root}/${file.replace(/ts$/, 'js')}`))[name];
    }
  }
  throw new Error(`nothing exports ${name}`);
}
