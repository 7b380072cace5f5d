import type { Connection } from '../../chain/connection.js';
import type { SubmitOptions } from '../../chain/submit.js';
import type { Receipt } from '../../chain/transactions.js';
import { InputError } from '../../errors.js';
import { readJsonFile } from '../../io/files.js';
import { readKeyFile } from '../../io/key-file.js';
import { Presentation } from '../../presentation/presentation.js';
import { openApp } from '../app/open.js';
import { readAppConfig } from '../deployment/config.js';
import {
  isGated,
  readRequest,
  type MessageFlags,
  type Request,
} from '../presentations/request-file.js';
import { report } from '../output.js';
import { openClient, type PayFlags } from '../deployment/open.js';

export interface PresentationFlags extends MessageFlags {
  request: string;
  presentation: string;
}

export async function submit(
  alias: string,
  flags: PayFlags & PresentationFlags & { senderKey?: string },
): Promise<void> {
  const { request, presentation } = await readPresentation(flags);
  if (isGated(request) || (await readAppConfig(alias))) {
    if (flags.senderKey !== undefined) {
      throw new InputError(
        'USAGE',
        "anyone may relay to a zkApp's method, so it takes no --sender-key",
      );
    }
    const { client } = await openApp(alias, flags);
    const receipt = await client.act(request, presentation, keyOption(client, request));
    const accepted = `Accepted in block ${receipt.height}: ${receipt.hash}`;
    return report(flags, receipt, receipt.status === 'accepted' ? accepted : queued(receipt));
  }
  const sender = flags.senderKey === undefined ? undefined : await readKeyFile(flags.senderKey);
  const { client } = await openClient(alias, 'verifier', flags);
  const options = { sender, ...keyOption(client, request) };
  const { policy: _policy, ...receipt } = await client.submit(request, presentation, options);
  report(flags, receipt, queued(receipt));
}

/** A chain that checks no proofs reads only the hash of the Spec's key, so nothing is compiled. */
export function keyOption(
  { source }: Connection,
  { keyHash }: Request,
): Pick<SubmitOptions, 'verificationKey'> {
  return keyHash && !source.proofsEnabled ? { verificationKey: { data: '', hash: keyHash } } : {};
}

function queued({ height, hash }: Receipt): string {
  return `Queued in block ${height}: ${hash}\nIt is not accepted yet. It counts once it is settled, if it is its nullifier's first use.`;
}

export async function readPresentation(
  flags: PresentationFlags,
): Promise<{ request: Request; presentation: Presentation }> {
  return {
    request: await readRequest(flags.request, flags),
    presentation: await readJsonFile(flags.presentation, (json) => Presentation.fromJSON(json)),
  };
}
