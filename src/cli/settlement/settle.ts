import type { SettlementReceipt } from '../../chain/settler.js';
import { messageOf } from '../../errors.js';
import { report } from '../output.js';
import { withRunner } from './runner.js';
import { parseCount } from '../flag-values.js';
import { openClient, warn, type PayFlags } from '../deployment/open.js';

export interface SettleFlags extends PayFlags {
  watch?: boolean;
  interval: string;
  maxActions: string;
}

export async function settle(alias: string, flags: SettleFlags): Promise<void> {
  const maxActions = parseCount(flags.maxActions, '--max-actions');
  const interval = parseCount(flags.interval, '--interval') * 1000;
  const { client } = await openClient(alias, 'verifier', flags);
  const onSettled = (receipt: SettlementReceipt): void => report(flags, receipt, describe(receipt));
  if (flags.watch) {
    // A wrong alias or an empty account ends the service now; later errors are waited out.
    await client.verifierState();
    await client.prepare('verifier');
    const onError = (error: unknown): void => warn(messageOf(error));
    return withRunner((runner) =>
      client.watch({ maxActions, interval, runner, onSettled, onError }),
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
