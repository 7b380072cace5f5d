// Prints every command with its arguments and flags.
import { createCommands } from '../../build/src/cli/run.js';

function print(command, parents) {
  const path = [...parents, command.name()];
  const args = command.registeredArguments.map((arg) =>
    arg.required ? `<${arg.name()}>` : `[${arg.name()}]`,
  );
  console.log([...path, ...args].join(' '));
  for (const { flags, mandatory } of command.options)
    console.log(`  ${flags}${mandatory ? ' (required)' : ''}`);
  for (const child of command.commands) print(child, path);
}

print(await createCommands(), []);
