import { runCli } from '../src/cli/run.js';

void runCli(['demo', ...process.argv.slice(2)]);
