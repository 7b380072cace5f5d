import { readJsonFile } from '../../io/files.js';
import { readKeyFile } from '../../io/key-file.js';
import { Presentation } from '../../presentation/presentation.js';
import { readRequest, type MessageFlags, type Request } from '../presentations/request-file.js';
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
  const sender = flags.senderKey === undefined ? undefined : await readKeyFile(flags.senderKey);
  const { client } = await openClient(alias, 'verifier', flags);
  const { policy: _policy, ...receipt } = await client.submit(request, presentation, { sender });
  const text = `Queued in block ${receipt.height}: ${receipt.hash}\nIt is not accepted yet. It counts once it is settled, if it is its nullifier's first use.`;
  report(flags, receipt, text);
}

export async function readPresentation(
  flags: PresentationFlags,
): Promise<{ request: Request; presentation: Presentation }> {
  return {
    request: await readRequest(flags.request, flags),
    presentation: await readJsonFile(flags.presentation, (json) => Presentation.fromJSON(json)),
  };
}
