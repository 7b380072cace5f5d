import { UInt64 } from 'o1js';
import { watch } from '../../chain/settler.js';
import { assertFunded, type Receipt } from '../../chain/transactions.js';
import { formatTime, toTime } from '../../core/time.js';
import { messageOf } from '../../errors.js';
import { readKeyFile } from '../../io/key-file.js';
import { parseFee } from '../deployment/config.js';
import { payment, warn, type PayFlags } from '../deployment/open.js';
import { parseCount } from '../flag-values.js';
import { report } from '../output.js';
import { readRequest } from '../presentations/request-file.js';
import { appAdminKeyPath, openApp } from './open.js';

export async function deposit(alias: string, flags: PayFlags & { amount: string }): Promise<void> {
  const amount = parseFee(flags.amount, '--amount');
  const { client, config } = await openApp(alias, flags);
  const { feePayer, fee } = await payment(config.app, flags);
  client.argumentsOf('deposit');
  await assertFunded(client.source, feePayer, amount + fee);
  const receipt = await client.call((app) => app.deposit(UInt64.from(amount)));
  report(flags, receipt, `Deposited ${flags.amount} MINA ${inBlock(receipt)}`);
}

export async function checkpoint(
  alias: string,
  flags: PayFlags & { request: string; watch?: boolean; interval: string },
): Promise<void> {
  const interval = parseCount(flags.interval, '--interval') * 1000;
  const request = await readRequest(flags.request);
  const { client } = await openApp(alias, flags);
  const round = async (): Promise<void> => {
    const receipt = await client.checkpoint(request);
    if (receipt)
      report(flags, { taken: true, ...receipt }, `Took a checkpoint ${inBlock(receipt)}`);
    else if (!flags.watch) report(flags, { taken: false }, 'No checkpoint is due.');
  };
  // A wrong request or an empty account ends the service now; later errors are waited out.
  await round();
  if (flags.watch) await watch(round, { interval, onError: (error) => warn(messageOf(error)) });
}

export async function changePolicy(
  alias: string,
  flags: PayFlags & { request: string; since?: string; key?: string },
): Promise<void> {
  const since = flags.since === undefined ? undefined : toTime(flags.since, '--since');
  const request = await readRequest(flags.request);
  const { client, config } = await openApp(alias, flags);
  client.argumentsOf('changePolicy');
  const admin = await readKeyFile(flags.key ?? appAdminKeyPath(config));
  const receipt = await client.changePolicy(admin, request, { since });
  const time = formatTime(receipt.since);
  report(
    flags,
    { ...receipt, since: time },
    `Announced ${inBlock(receipt)}\nIt takes force at ${time}.`,
  );
}

function inBlock({ height, hash }: Receipt): string {
  return `in block ${height}: ${hash}`;
}
