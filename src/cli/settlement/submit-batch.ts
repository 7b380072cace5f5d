import { existsSync } from 'node:fs';
import { submitBatch as aggregate, type BatchReceipt } from '../../chain/batch/aggregate.js';
import type { BatchEntry } from '../../chain/batch/screen.js';
import { GatedClient } from '../../chain/gated/client.js';
import { AttestaError, RefusedError } from '../../errors.js';
import { readJsonFile } from '../../io/files.js';
import { Presentation } from '../../presentation/presentation.js';
import { openApp } from '../app/open.js';
import { readAppConfig } from '../deployment/config.js';
import { isGated, readRequest } from '../presentations/request-file.js';
import { parseCount } from '../flag-values.js';
import { openClient, warn, type PayFlags } from '../deployment/open.js';
import { report } from '../output.js';
import { withRunner } from './runner.js';
import { keyOption } from './submit.js';

export interface BatchFlags extends PayFlags {
  request: string;
  presentation: string[];
  margin?: string;
}

interface RefusedFile {
  file: string;
  code: string;
  reason: string;
}

export async function submitBatch(alias: string, flags: BatchFlags): Promise<void> {
  const request = await readRequest(flags.request);
  const margin = flags.margin === undefined ? undefined : parseCount(flags.margin, '--margin');
  const { entries, unreadable } = await readEntries(flags.presentation, isGated(request));
  const isApp = isGated(request) || (await readAppConfig(alias)) !== undefined;
  const { client } = await (isApp ? openApp(alias, flags) : openClient(alias, 'verifier', flags));
  const onQueued = ({ queued, height, hash }: BatchReceipt): void => {
    if (!flags.json) console.log(`Queued ${queued.length} in block ${height}: ${hash}`);
  };
  const result = await withRunner((runner) => {
    const options = { runner, margin, onQueued, ...keyOption(client, request) };
    return client instanceof GatedClient
      ? client.submitBatch(request, entries, options)
      : aggregate(client, request, entries, options);
  });

  const refused = [
    ...unreadable,
    ...result.refused.map(({ index, ...why }) => ({ file: entries[index].file, ...why })),
  ];
  for (const { file, reason } of refused)
    warn(reason.includes(file) ? reason : `${file}: ${reason}`);
  if (result.transactions.length === 0)
    throw new RefusedError('BATCH_EMPTY', 'every presentation was turned away');
  const transactions = result.transactions.map(({ queued, ...receipt }) => ({
    ...receipt,
    queued: queued.map((index) => entries[index].file),
  }));
  report(
    flags,
    { transactions, refused },
    'They are not accepted yet. Each counts once it is settled, if it is a first use.',
  );
}

async function readEntries(
  args: string[],
  isTyped: boolean,
): Promise<{ entries: (BatchEntry & { file: string })[]; unreadable: RefusedFile[] }> {
  const withMessage = isTyped ? /^(.+?)=(.+)$/s : /^(.+)=(\d+)$/;
  const entries = [];
  const unreadable = [];
  for (const arg of args) {
    const [, file = arg, message] = (!existsSync(arg) && withMessage.exec(arg)) || [];
    try {
      entries.push({
        file,
        message,
        presentation: await readJsonFile(file, (json) => Presentation.fromJSON(json)),
      });
    } catch (error) {
      if (!(error instanceof AttestaError)) throw error;
      unreadable.push({ file, code: error.code, reason: error.message });
    }
  }
  return { entries, unreadable };
}
