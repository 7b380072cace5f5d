import { probeEndpoints, type EndpointReport } from '../../chain/probe.js';
import type { ChainSource } from '../../chain/source.js';
import { CLOCK_ALLOWANCE_MS } from '../../core/time.js';
import { excerpt } from '../../io/text.js';
import type { ChainConfig } from '../deployment/config.js';
import {
  failed,
  ok,
  OTHER_ARCHIVE,
  OTHER_DAEMON,
  skipped,
  type Checklist,
  type Finding,
} from './checklist.js';

/** An archive always trails its daemon a little. */
const MOST_BLOCKS_APART = 5;
/** Not every slot has a block. */
const MOST_EMPTY_SLOTS = 10;

/** Says which of the two servers the other checks can rely on. */
export async function checkEndpoints(
  list: Checklist,
  config: ChainConfig,
): Promise<{ daemon: boolean; archive: boolean }> {
  const report = await probeEndpoints(config);
  const { daemon, archive } = report;
  const silent = skipped('the daemon does not answer');
  const findings = {
    daemon: daemon.answers ? ok('it answers') : failed(daemon.problem, OTHER_DAEMON),
    sync: daemon.answers ? checkSync(daemon.syncStatus) : silent,
    network: daemon.answers ? checkNetwork(daemon) : silent,
    archive: archive.answers ? ok('it answers') : failed(archive.problem, OTHER_ARCHIVE),
    heights: checkHeights(report),
  };
  for (const [name, finding] of Object.entries(findings)) list.add(name, finding);
  return {
    daemon: findings.sync.status === 'ok' && findings.network.status === 'ok',
    archive: findings.heights.status === 'ok',
  };
}

function checkSync(syncStatus: string): Finding {
  return syncStatus === 'SYNCED'
    ? ok('the daemon is synced')
    : failed(
        `the daemon is not synced, and says ${excerpt(syncStatus)}`,
        'Wait, or use another "url".',
      );
}

function checkNetwork({
  networkID,
  mismatch,
}: {
  networkID: string;
  mismatch: string | null;
}): Finding {
  return mismatch === null
    ? ok(`the daemon is on ${excerpt(networkID)}`)
    : failed(mismatch, 'Both are in config.json.');
}

function checkHeights({ daemon, archive }: EndpointReport): Finding {
  if (!daemon.answers || daemon.height === null || !archive.answers) {
    return skipped('it needs the height of both the daemon and the archive');
  }
  const detail = `the daemon is at block ${daemon.height} and the archive at ${archive.height}`;
  if (Math.abs(daemon.height - archive.height) <= MOST_BLOCKS_APART) return ok(detail);
  const late = archive.height < daemon.height ? 'archive' : 'daemon';
  return failed(
    detail,
    `Wait for the ${late}, and check that "url" and "archiveUrl" serve one network.`,
  );
}

export async function checkClock(source: ChainSource): Promise<Finding> {
  const { genesisTime, slotDuration } = await source.clock();
  const { slot } = await source.tip();
  const age = Date.now() - (genesisTime + slot * slotDuration);
  const seconds = Math.round(Math.abs(age) / 1000);
  if (age < -CLOCK_ALLOWANCE_MS) {
    return failed(
      `this machine is at least ${seconds} s behind the chain`,
      "Set this machine's clock.",
    );
  }
  if (age > (MOST_EMPTY_SLOTS + 1) * slotDuration + CLOCK_ALLOWANCE_MS) {
    return failed(
      `by this machine's clock, the newest block is ${seconds} s old`,
      'Set the clock if it is ahead; if it is right, the node has stalled, so use another "url".',
    );
  }
  return ok(`this machine's time fits the newest block, of slot ${slot}`);
}
