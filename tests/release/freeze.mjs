// Records the built package as a new release: node tests/release/freeze.mjs api/release-N
import { writeFileSync } from 'node:fs';
import { printSpec, readSpec } from 'attesta';
import { internal, load } from './built.mjs';
import { bundleDeclarations } from './declarations.mjs';
import { readSurface } from './surface.mjs';

const [directory] = process.argv.slice(2);
// `wx` refuses to replace a file, so a released record is never rewritten.
const write = (name, text) => writeFileSync(`${directory}/${name}`, text, { flag: 'wx' });
const lines = (record) =>
  `{\n${Object.entries(record)
    .map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`)
    .join(',\n')}\n}\n`;

write('types.d.ts', bundleDeclarations());
write('surface.json', lines(await readSurface()));

// Before circuits.mjs loads, since that makes every prover answer with a digest.
const composition = await (await internal('compositionChecker')).verificationKey();
const { PROGRAM_DIGESTS, specDigest } = await import('./circuits.mjs');

const { sources, storedOnly } = await load(`${directory}/corpus.mts`);
const specs = {};
for (const [name, ways] of Object.entries({ ...sources, ...storedOnly })) {
  const spec = Object.values(ways)[0]();
  const json = spec.toJSON();
  specs[name] = { hash: `${spec.hash}`, digest: await specDigest(json), json };
  if (name === 'adult') specs[name].offChainDigest = await specDigest(json, true);
  if (name in storedOnly) continue;
  specs[name].text = printSpec(spec);
  if (readSpec({ text: specs[name].text }).spec.hash !== spec.hash)
    throw new Error(`${name} does not print to itself`);
}
write('specs.json', lines(specs));

const keys = { ...(await internal('PINNED_KEY_HASHES')), composition: `${composition.hash}` };
const programs = {};
for (const [name, digestOf] of Object.entries(PROGRAM_DIGESTS))
  programs[name] = { key: keys[name], digest: await digestOf() };
write('programs.json', lines(programs));
