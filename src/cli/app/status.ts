import { compileOn, unexpectedPermissions } from '../../chain/expected.js';
import { GatedReader } from '../../chain/gated/reader.js';
import { countsIn } from '../../chain/queue-replay.js';
import { isSetUp } from '../../chain/replica.js';
import { notDeployed, type ContractStatus } from '../../chain/status.js';
import { formatTime } from '../../core/time.js';
import { InputError } from '../../errors.js';
import { describeContract, reportNullifier } from '../deployment/describe.js';
import { addressOf, connection } from '../deployment/open.js';
import { report, type JsonFlag } from '../output.js';
import { readRequest } from '../presentations/request-file.js';
import { readPresentation, type PresentationFlags } from '../settlement/submit.js';
import { loadClass, type AppClass } from './contract-class.js';
import { appNamed } from './open.js';

interface AppDetails {
  /** In nanomina. */
  balance: string;
  clockMatches: boolean;
  admin: string | null;
  /** In seconds. */
  changeDelay: number;
  grace: number;
  /** The ids of the policy in force, of the one announced, and of the one in its grace period. */
  policy: string;
  waiting: { policy: string; since: string } | null;
  previous: { policy: string; until: string } | null;
  checkpoints: { time: string; expires: string; revocations: number }[];
  queued: number;
  settled: number;
  skipped: number;
}

interface AppStatus {
  network: string;
  height: number;
  slot: number;
  healthy: boolean;
  contract: string;
  app: ContractStatus<AppDetails>;
}

export async function appStatus(
  alias: string,
  flags: JsonFlag & Partial<PresentationFlags>,
): Promise<void> {
  const config = await appNamed(alias);
  const address = await addressOf(config.app);
  const reader = new GatedReader({ address, ...(await connection(config)) });
  const { request, presentation } = flags;
  if (request !== undefined && presentation !== undefined) {
    const read = await readPresentation({ ...flags, request, presentation });
    await reader.policyOf(read.request, await reader.state());
    return reportNullifier(flags, read.presentation, (nullifier) => reader.lookUp(nullifier));
  }
  if (request !== undefined) {
    const accepted = await reader.acceptedPolicy(await readRequest(request), await reader.state());
    const policy = accepted.id().toString();
    return report(
      flags,
      { policy },
      `The zkApp accepts this request now, as the policy ${policy}.`,
    );
  }
  if (presentation !== undefined) throw new InputError('USAGE', '--presentation needs --request');
  const status = await readAppStatus(reader, await loadClass(config));
  report(flags, status, describeApp(status));
  if (!status.healthy) process.exitCode = 1;
}

export async function readAppStatus(reader: GatedReader, contract: AppClass): Promise<AppStatus> {
  const { source, network } = reader;
  const account = await source.account(reader.address);
  const app = notDeployed<AppDetails>(reader.address.toBase58());
  if (account?.zkapp?.verificationKey !== undefined) {
    const hash = await compileOn(source, contract, contract.name, reader.progress);
    const isExpected = hash?.equals(account.zkapp.verificationKey.hash).toBoolean();
    if (hash) app.verificationKey = isExpected ? 'expected' : 'unexpected';
    // The permissions are locked only by `setUp`.
    app.unexpectedPermissions = unexpectedPermissions('zkApp', account);
    app.stage = isSetUp(account.zkapp, 'zkApp') ? 'set up' : 'deployed';
    if (app.stage === 'set up' && isExpected !== false) {
      app.details = { balance: account.balance.toString(), ...(await detailsOf(reader)) };
    }
  }
  const healthy = Boolean(app.details?.clockMatches) && app.unexpectedPermissions.length === 0;
  const { height, slot } = await source.tip();
  return { network, height, slot, healthy, contract: contract.name, app };
}

async function detailsOf(reader: GatedReader): Promise<Omit<AppDetails, 'balance'>> {
  const state = await reader.state();
  const { now, since, grace, policy, previousPolicy } = state;
  const { genesisTime, slotDuration } = await reader.source.clock();
  const counts = countsIn((await reader.syncQueue()).state);
  const isWaiting = now < since;
  const isInGrace = previousPolicy !== undefined && !isWaiting && now < since + grace;
  return {
    clockMatches: state.slotZero === genesisTime && state.slotLength === slotDuration,
    admin: state.admin?.toBase58() ?? null,
    changeDelay: state.changeDelay / 1000,
    grace: grace / 1000,
    policy: String(isWaiting ? previousPolicy : policy),
    waiting: isWaiting ? { policy: String(policy), since: formatTime(since) } : null,
    previous: isInGrace
      ? { policy: String(previousPolicy), until: formatTime(since + grace) }
      : null,
    checkpoints: state.checkpoints
      .filter(({ expires }) => expires > now)
      .map(({ time, expires, length }) => ({
        time: formatTime(time),
        expires: formatTime(expires),
        revocations: length - 1,
      })),
    ...counts,
  };
}

export function describeApp({ network, height, slot, contract, app }: AppStatus): string {
  const lines = [`${network}: block ${height}, slot ${slot}`, ...describeContract(contract, app)];
  if (app.details === null) return lines.join('\n');
  const { admin, changeDelay, grace, waiting, previous, checkpoints, ...rest } = app.details;
  const details = [
    !rest.clockMatches && "UNEXPECTED: its slot times are not the chain's",
    `balance ${Number(rest.balance) / 1e9} MINA`,
    admin ? `admin ${admin}, with ${changeDelay} s of notice and ${grace} s of grace` : 'no admin',
    `policy ${rest.policy}`,
    waiting && `next policy ${waiting.policy}, from ${waiting.since}`,
    previous && `previous policy ${previous.policy}, until ${previous.until}`,
    ...checkpoints.map(
      ({ time, expires, revocations }) =>
        `checkpoint of ${time} with ${revocations} revocation(s), until ${expires}`,
    ),
    `${rest.queued} queued, ${rest.settled} settled, ${rest.skipped} skipped as duplicates`,
  ];
  return [...lines, ...details.filter(Boolean).map((line) => `  ${line}`)].join('\n');
}
