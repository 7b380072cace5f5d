import { proverFor } from '../../presentation/provers/prover-for.js';
import { specWarnings } from '../../spec/warnings.js';
import { report, withProgress, type JsonFlag } from '../output.js';
import { checkOut } from '../out-file.js';
import { anyWarnings } from '../values.js';
import { readRequest } from './request-file.js';
import { writeVerificationKey } from './verification-key-file.js';

export async function compile(flags: JsonFlag & { request: string; out: string }): Promise<void> {
  await checkOut(flags.out, [flags.request]);
  const request = await readRequest(flags.request);
  const prover = proverFor(request.spec, request.offChainOnly);
  const key = await withProgress('Compiling', () => prover.verificationKey());
  await writeVerificationKey(flags.out, request, key);
  const hash = key.hash.toString();
  report(
    flags,
    { file: flags.out, hash, ...anyWarnings(specWarnings(request.spec)) },
    `Wrote ${flags.out}: the key whose hash is ${hash}`,
  );
}
