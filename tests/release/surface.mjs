// What users reach without TypeScript: commands, flags, HTTP routes and error codes.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readFileSync } from 'node:fs';
import { internal, load, entryPoints } from './built.mjs';

export async function readSurface() {
  const { startIssuer } = await import('attesta/issuer');
  const { startLocalnet } = await import('attesta/localnet');
  const exports = [];
  for (const [name, file] of entryPoints)
    exports.push(...Object.keys(await load(file)).map((key) => `${name} ${key}`));
  return {
    commands: describeCommands(await (await internal('createCommands'))()),
    exports,
    routes: [
      ...(await routesOf('issuer', () =>
        startIssuer({ port: 0, database: ':memory:', logger: false }),
      )),
      ...(await routesOf('localnet', () => startLocalnet({ port: 0 }))),
    ],
    errorCodes: readFileSync('src/error-codes.ts', 'utf8').match(/(?<=\| ')[A-Z_\d]+(?=')/g),
  };
}

async function routesOf(name, start) {
  const routes = [];
  const watch = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) => {
      for (const verb of [method].flat())
        routes.push(`${name} ${verb} ${url.replace(/:\w+/g, ':')}`);
    });
  subscribe('fastify.initialization', watch);
  await (await start()).close();
  unsubscribe('fastify.initialization', watch);
  return routes;
}

/** One entry for each command, positional argument and flag, named as a user would type it. */
export function describeCommands(command, parent = '') {
  const path = `${parent} ${command.name()}`.trim();
  const valueOf = (input) => ({
    variadic: input.variadic || undefined,
    choices: input.argChoices,
    // Most defaults are applied by the command's body, and only stated in its help.
    default: input.defaultValue ?? /\(default: (\S+)\)/.exec(input.description)?.[1],
  });
  const entries = { [path]: {} };
  command.registeredArguments.forEach((argument, index) => {
    entries[`${path} <${index + 1}>`] = { ...valueOf(argument), required: argument.required };
  });
  for (const option of command.options) {
    for (const flag of [option.short, option.long].filter(Boolean)) {
      entries[`${path} ${flag}`] = {
        ...valueOf(option),
        required: option.mandatory,
        value: option.required ? 'required' : option.optional ? 'optional' : 'none',
        env: option.envVar,
        conflicts: option.conflictsWith.length > 0 ? option.conflictsWith : undefined,
      };
    }
  }
  return Object.assign(entries, ...command.commands.map((child) => describeCommands(child, path)));
}

export function surfaceBreaks(frozen, current) {
  const breaks = ['exports', 'routes', 'errorCodes'].flatMap((list) =>
    frozen[list].filter((it) => !current[list].includes(it)).map((it) => `${it} was removed`),
  );
  return [...breaks, ...commandBreaks(frozen.commands, current.commands)];
}

export function commandBreaks(frozen, current) {
  const breaks = [];
  const commandOf = (name) => name.replace(/ [-<]\S*$/, '');
  const flagOf = (key) => `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  for (const [name, now] of Object.entries(current)) {
    if (now.required && frozen[commandOf(name)] && !frozen[name]?.required)
      breaks.push(`${name} is newly required`);
  }
  for (const [name, was] of Object.entries(frozen)) {
    const now = current[name];
    if (!now) {
      breaks.push(`${name} was removed`);
      continue;
    }
    const faults = {
      'takes its value differently': was.value !== now.value && now.value !== 'optional',
      'takes fewer values': was.variadic && !now.variadic,
      'has fewer choices': now.choices && !was.choices?.every((it) => now.choices.includes(it)),
      'has another default':
        was.default !== undefined && String(was.default) !== String(now.default),
      'reads another variable': was.env && was.env !== now.env,
      'has a new conflict': now.conflicts?.some(
        (key) => !was.conflicts?.includes(key) && frozen[`${commandOf(name)} ${flagOf(key)}`],
      ),
    };
    for (const [fault, found] of Object.entries(faults)) if (found) breaks.push(`${name} ${fault}`);
  }
  return breaks;
}
