import { runCli } from '../src/cli/run.js';

void runCli(['deploy', ...process.argv.slice(2)]);
