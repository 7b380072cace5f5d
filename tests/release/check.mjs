// Prints, as JSON, how the built package breaks a frozen release: check.mjs PART api/release-N
import { entryPoints, load, readJson } from './built.mjs';

const [part, directory] = process.argv.slice(2);

const parts = {
  async types() {
    const { typeBreaks } = await import('./compare-types.mjs');
    const { declarationFile } = await import('./declarations.mjs');
    const entries = entryPoints.map(([name, file]) => [name, declarationFile(file)]);
    return typeBreaks(`${directory}/types.d.ts`, Object.fromEntries(entries));
  },
  async surface() {
    const { readSurface, surfaceBreaks } = await import('./surface.mjs');
    return surfaceBreaks(readJson(`${directory}/surface.json`), await readSurface());
  },
  async specs() {
    const { readSpec } = await import('attesta');
    const { specBreaks } = await import('./circuits.mjs');
    const { sources } = await load(`${directory}/corpus.mts`);
    const frozen = readJson(`${directory}/specs.json`);
    for (const [name, ways] of Object.entries(sources))
      ways.printed = () => readSpec({ text: frozen[name].text }).spec;
    return specBreaks(frozen, sources);
  },
  async programs() {
    const { programBreaks } = await import('./circuits.mjs');
    return programBreaks(readJson(`${directory}/programs.json`));
  },
};

console.log(JSON.stringify(await parts[part]()));
