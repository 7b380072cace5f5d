import { GatedClient } from '../../chain/gated/client.js';
import type { SettlementReceipt } from '../../chain/settler.js';
import { InputError, messageOf } from '../../errors.js';
import { openApp } from '../app/open.js';
import { readAppConfig } from '../deployment/config.js';
import { readRequest } from '../presentations/request-file.js';
import { report } from '../output.js';
import { withRunner } from './runner.js';
import { parseCount } from '../flag-values.js';
import { openClient, warn, type PayFlags } from '../deployment/open.js';

export interface SettleFlags extends PayFlags {
  watch?: boolean;
  request?: string;
  interval: string;
  maxActions: string;
}

export async function settle(alias: string, flags: SettleFlags): Promise<void> {
  const maxActions = parseCount(flags.maxActions, '--max-actions');
  const interval = parseCount(flags.interval, '--interval') * 1000;
  const isApp = (await readAppConfig(alias)) !== undefined;
  if (flags.request !== undefined && !(isApp && flags.watch)) {
    throw new InputError('USAGE', "--request needs --watch and a zkApp's alias");
  }
  const request = flags.request === undefined ? undefined : await readRequest(flags.request);
  const { client } = await (isApp ? openApp(alias, flags) : openClient(alias, 'verifier', flags));
  const onSettled = (receipt: SettlementReceipt): void => report(flags, receipt, describe(receipt));
  if (flags.watch) {
    // A wrong alias or an empty account ends the service now; later errors are waited out.
    if (client instanceof GatedClient) {
      if (request !== undefined) await client.policyOf(request, await client.state());
      await client.prepare();
    } else {
      await client.verifierState();
      await client.prepare('verifier');
    }
    const onError = (error: unknown): void => warn(messageOf(error));
    return withRunner((runner) =>
      client.watch({ maxActions, interval, runner, onSettled, onError, request }),
    );
  }
  const transactions = await withRunner((runner) =>
    client.settle({ maxActions, runner, ...(!flags.json && { onSettled }) }),
  );
  const total = (key: 'counted' | 'skipped'): number =>
    transactions.reduce((sum, receipt) => sum + receipt[key], 0);
  const result = { counted: total('counted'), skipped: total('skipped'), transactions };
  report(flags, result, transactions.length > 0 ? 'Done.' : 'Nothing was left to settle.');
}

function describe({ counted, skipped, height, hash }: SettlementReceipt): string {
  return `Block ${height}: ${counted} counted, ${skipped} skipped as duplicates (${hash})`;
}
