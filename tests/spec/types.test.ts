import { expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';

// In a process of its own: the compiler is several times slower inside jest's sandbox.
const CHECK = `
  const ts = require('typescript');
  const file = 'tests/spec/typed-usage.ts';
  const { options } = ts.getParsedCommandLineOfConfigFile('tests/tsconfig.json', {}, ts.sys);
  const program = ts.createProgram([file], options);
  const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
  process.stdout.write(ts.formatDiagnostics(errors, ts.createCompilerHost(options)));
`;

test('wrong inputs do not compile, and outputs are inferred', () => {
  expect(execFileSync(process.execPath, ['-e', CHECK], { encoding: 'utf8' })).toBe('');
});
