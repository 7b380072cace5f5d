import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { GatedContract } from '../../../contracts/gated/gated-contract.js';
import { methodsOf } from '../../../contracts/gated/introspection.js';
import { Submission } from '../../../contracts/policy/submission.js';
import type { GatedClass } from '../../chain/gated/caller.js';
import { InputError, messageOf } from '../../errors.js';
import type { AppConfig } from '../deployment/config.js';

export type AppClass = GatedClass<GatedContract>;

/** Imports the alias's `smartContract`, from its `module` or from the file in `build/` that declares it. */
export async function loadClass(config: AppConfig): Promise<AppClass> {
  const { smartContract: name } = config;
  const path = config.module ?? (await declaringFile(config));
  const file = relative('.', path);
  const exported = await import(pathToFileURL(path).href).catch((cause: unknown) => {
    throw new InputError('FILE_UNUSABLE', `${file} cannot be loaded: ${messageOf(cause)}`, {
      cause,
    });
  });
  if (exported[name]?.prototype instanceof GatedContract) return exported[name];
  throw new InputError(
    'CONTRACT_UNEXPECTED',
    exported[name] === undefined
      ? `${file} does not export ${name}`
      : `${name} does not extend this Attesta's GatedContract; if it extends another copy's, run \`npx attesta\` in its project`,
  );
}

/** The method named, or the only one that takes a presentation, and the type of its message. */
export function methodOf(
  contract: AppClass,
  named: string | undefined,
): { method: string; messageType: unknown } {
  const usable = [...methodsOf(contract)].filter(
    ([, types]) => types[0] === (Submission as unknown) && types.length <= 2,
  );
  const found = usable.filter(([name]) => named === undefined || name === named);
  if (found.length === 1) return { method: found[0][0], messageType: found[0][1][1] };
  const names = usable.map(([name]) => name).join(', ') || 'none';
  const message = `--method names a method of ${contract.name} that takes a Submission and at most a message (it has: ${names})`;
  throw new InputError('USAGE', message);
}

/** Reads the files as text, since importing one runs it. A base that is a call, as a Struct's is, is no contract. */
async function declaringFile({ configPath, smartContract, app }: AppConfig): Promise<string> {
  const build = join(dirname(configPath), 'build');
  const name = smartContract.replaceAll('$', '\\$');
  const declaration = new RegExp(
    `^(?:export |\\w+ ${name} = (?:\\S+ = )?)?class ${name} extends [\\w$.]+ \\{`,
    'm',
  );
  const entries = existsSync(build)
    ? await readdir(build, { recursive: true, withFileTypes: true })
    : [];
  const found = [];
  for (const entry of entries.filter((each) => each.isFile() && each.name.endsWith('.js'))) {
    const path = join(entry.parentPath, entry.name);
    if (declaration.test(await readFile(path, 'utf8'))) found.push(path);
  }
  if (found.length === 1) return found[0];
  const problem =
    found.length === 0
      ? `no file in build/ declares the class ${smartContract}; build the project, or`
      : `${found.map((path) => relative('.', path)).join(' and ')} each declare ${smartContract};`;
  throw new InputError(
    'CONTRACT_UNEXPECTED',
    `${problem} name its file as "module" in ${app.alias}`,
  );
}
