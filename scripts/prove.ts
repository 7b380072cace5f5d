import { runCli } from '../src/cli/run.js';

void runCli(['prove', ...process.argv.slice(2)]);
