/**
 * Runs the unit tests in band, a few files to a process. Jest keeps every file's copy of o1js, and
 * after about 60 their compiled code fills V8's code space, so that it does little but collect.
 */
import { spawnSync, type SpawnSyncReturns, type StdioOptions } from 'node:child_process';

const FILES_PER_PROCESS = 20;

function jest(flag: string, stdio: StdioOptions): SpawnSyncReturns<string> {
  const npm = process.env.npm_execpath;
  if (npm === undefined) throw new Error('run this as `npm test`');
  const args = ['--selectProjects', 'unit', flag, ...process.argv.slice(2)];
  return spawnSync(process.execPath, [npm, 'run', '-s', 'jest', '--', ...args], {
    stdio,
    encoding: 'utf8',
  });
}

const fileCount = jest('--listTests', 'pipe').stdout.match(/\.test\.ts\b/g)?.length ?? 0;
// With no file, one run still starts, so that jest says what is wrong.
const shardCount = Math.max(1, Math.ceil(fileCount / FILES_PER_PROCESS));
const failed: number[] = [];
for (let shard = 1; shard <= shardCount; shard++) {
  if (jest(`--shard=${shard}/${shardCount}`, 'inherit').status !== 0) failed.push(shard);
}
if (failed.length > 0) {
  console.error(`Failed: run ${failed.join(', ')} of ${shardCount}.`);
  process.exitCode = 1;
}
