/** Measures a rebuild, or a restart and one more block: WORK NULLIFIERS DIRECTORY */
import { createHash } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileSnapshots } from '../../src/chain/index.js';
import {
  extended,
  queueReplay,
  settledUpTo,
  type QueueData,
} from '../../src/chain/queue-replay.js';
import type { EmittedBlock } from '../../src/chain/source.js';
import { StateStore } from '../../src/chain/state-store.js';
import { runWithPauses } from '../../src/core/steps.js';
import { rounded, secondsOf, type Row } from './measure.js';
import { address, clientOf, type SyntheticAccount } from './synthetic-chain.js';

const [work, count, directory] = process.argv.slice(2);
const nullifiers = Number(count);
const name = `verifier-${address.toBase58()}`;
const accountsPath = join(directory, 'accounts.json');
const rows: Row[] = [];

const fieldOf = (seed: string): string =>
  String(BigInt(`0x${createHash('sha256').update(seed).digest('hex')}`) >> 2n);
const policyId = fieldOf('policy');

/** One nullifier in each, made as it is read, so that the chain itself takes no memory. */
function* blocks(from: number, to: number): Generator<EmittedBlock> {
  for (let height = from; height <= to; height++) {
    const action = [policyId, fieldOf(`key ${height}`), fieldOf(`message ${height}`)];
    yield { height, slot: height, updates: [[action]] };
  }
}

/** A client's replay without its comparison with the account, whose hashes would cost as much again. */
async function replay(known: QueueData, from: number, to: number): Promise<QueueData> {
  const queue = await runWithPauses(extended(known, from, blocks(from, to)));
  if (typeof queue === 'string') throw new Error(queue);
  return runWithPauses(settledUpTo(known, queue, queue.updates.length));
}

function accountOf({ updates, map }: QueueData): SyntheticAccount {
  const { height, actionState } = updates[updates.length - 1];
  return { height, queued: `${actionState}`, settled: `${actionState}`, root: `${map.root}` };
}

async function measure(label: string, task: () => Promise<unknown>): Promise<void> {
  const before = process.cpuUsage();
  const seconds = await secondsOf(task);
  const { user, system } = process.cpuUsage(before);
  rows.push({
    nullifiers,
    work: label,
    s: rounded(seconds),
    'CPU s': rounded((user + system) / 1e6),
    'peak MiB': Math.round(process.resourceUsage().maxRSS / 1024),
    'snapshot bytes': statSync(join(directory, `${name}.journal`)).size,
  });
}

async function rebuild(): Promise<void> {
  let state = queueReplay.empty();
  await measure('rebuild', async () => {
    state = await replay(state, 1, nullifiers);
    return new StateStore(name, queueReplay, fileSnapshots(directory)).save(state, nullifiers);
  });
  const next = await replay(state, nullifiers + 1, nullifiers + 1);
  writeFileSync(accountsPath, JSON.stringify([state, next].map(accountOf)));
}

async function restart(): Promise<void> {
  const accounts = JSON.parse(readFileSync(accountsPath, 'utf8')) as SyntheticAccount[];
  const client = clientOf(
    () => accounts[0],
    (from) => {
      if (from <= nullifiers) throw new Error('the snapshot was not used');
      return [...blocks(from, accounts[0].height)];
    },
    fileSnapshots(directory),
  );
  await measure('restart', () => client.syncQueue());
  accounts.shift();
  await measure('one more block', () => client.syncQueue());
}

void (work === 'rebuild' ? rebuild() : restart()).then(() => console.log(JSON.stringify(rows)));
