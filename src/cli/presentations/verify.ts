import { toTime } from '../../core/time.js';
import type { Claim } from '../../credential/claims.js';
import { naming, readJsonFile } from '../../io/files.js';
import { openNullifierStore } from '../../presentation/stores/file-nullifier-store.js';
import { Presentation } from '../../presentation/presentation.js';
import { verify as verifyPresentation } from '../../presentation/verify.js';
import { report, withProgress, type JsonFlag } from '../output.js';
import { chainStateFor } from './chain-state.js';
import { readRequest, type MessageFlags } from './request-file.js';
import { plainJson, revealedLines } from '../values.js';
import { readVerificationKey } from './verification-key-file.js';

interface VerifyFlags extends JsonFlag, MessageFlags {
  request: string;
  presentation: string;
  nullifiers?: string;
  verificationKey?: string;
  network?: string;
  at?: string;
}

export async function verify(flags: VerifyFlags): Promise<void> {
  const at = flags.at === undefined ? undefined : toTime(flags.at, '--at');
  const request = await readRequest(flags.request, flags);
  const presentation = await readJsonFile(flags.presentation, Presentation.fromJSON);
  const verificationKey =
    flags.verificationKey === undefined
      ? undefined
      : await readVerificationKey(flags.verificationKey, request);
  const chain = await chainStateFor(request, flags.network, presentation);
  const nullifiers =
    flags.nullifiers === undefined ? undefined : await openNullifierStore(flags.nullifiers);
  const options = { verificationKey, nullifiers, registry: chain.registry, at: at ?? chain.at };
  const verified = await withProgress('Verifying', () =>
    naming(flags.presentation, () => verifyPresentation(request, presentation, options)),
  );

  const outputs = verified.outputs as Claim;
  const { nullifier } = verified;
  const lines = ['The presentation is valid.', ...revealedLines('Outputs', outputs)];
  if (nullifier !== null) {
    lines.push(`Nullifier: ${nullifier}`);
    if (!nullifiers) lines.push('Without --nullifiers, a second use is not noticed.');
  }
  report(flags, { valid: true, outputs: plainJson(outputs), nullifier }, lines.join('\n'));
}
