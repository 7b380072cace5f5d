import type { Claim } from '../../credential/claims.js';
import { Credential } from '../../credential/credential.js';
import { AttestaError, InputError } from '../../errors.js';
import { readJsonFile, writeJsonFile } from '../../io/files.js';
import { isRecord, type Json } from '../../io/json.js';
import { readKeyFile } from '../../io/key-file.js';
import { printable } from '../../io/text.js';
import { describeAnswer, type Explanation } from '../../presentation/request/explain.js';
import { revealedValues } from '../../presentation/request/revealed.js';
import { createProgram } from '../../presentation/program.js';
import { preview, prove as provePresentation } from '../../presentation/prove.js';
import { inputsOf } from '../../spec/spec.js';
import { withProgress, type JsonFlag } from '../output.js';
import { chainStateFor } from './chain-state.js';
import { parseInputs } from './inputs.js';
import { checkOut } from '../out-file.js';
import { readRequest, type MessageFlags } from './request-file.js';
import { readSet, setWarnings } from './sets.js';
import { anyWarnings, plainJson } from '../values.js';

interface ProveFlags extends JsonFlag, MessageFlags {
  request: string;
  credential?: string[];
  key: string;
  input?: string[];
  set?: string[];
  network?: string;
  out: string;
}

const ABOUT_A_CREDENTIAL =
  /^(?:CREDENTIAL_UNFIT|OWNER_MISMATCH|EXPIRED|NOT_YET_VALID|REVOKED|ISSUER_UNTRUSTED|(?:FORMAT|SIGNATURE)_\w+)$/;

export async function prove(flags: ProveFlags): Promise<void> {
  const { credential: credentialPaths = [], set: setPaths = [], out } = flags;
  await checkOut(out, [flags.request, flags.key, ...credentialPaths, ...setPaths]);
  const request = await readRequest(flags.request, flags);
  const needsCredential = inputsOf(request.spec, 'attestation').some(
    ([, { kind }]) => kind !== 'none',
  );
  if (needsCredential && credentialPaths.length === 0) {
    throw new InputError('USAGE', 'this request needs a credential; give it with --credential');
  }
  const key = await readKeyFile(flags.key);
  const inputs = parseInputs(request.spec, 'owner', flags.input);
  const credentials = await Promise.all(
    credentialPaths.map((path) => readJsonFile(path, toEvidence)),
  );
  const sets = [];
  for (const path of setPaths) sets.push(await readSet(path));
  const evidence = { inputs, credentials, sets, ...(await chainStateFor(request, flags.network)) };

  const owner = key.toPublicKey();
  let previewed: Claim;
  try {
    previewed = preview(request, { ...evidence, owner }) as Claim;
  } catch (error) {
    if (error instanceof AttestaError && ABOUT_A_CREDENTIAL.test(error.code)) {
      error.message = `${credentialPaths.join(', ')}: ${error.message}`;
    }
    throw error;
  }
  const explanation = describeAnswer(request, owner.toBase58(), previewed);
  const warnings = [
    ...explanation.warnings,
    ...sets.flatMap((set, index) => setWarnings(setPaths[index], set)),
  ];
  if (process.stderr.isTTY) announce(explanation, previewed);
  warnings.forEach(warn);
  await withProgress('Compiling', () =>
    createProgram(request.spec).compile({ offChainOnly: request.offChainOnly }),
  );
  const presentation = await withProgress('Proving', () =>
    provePresentation(request, {
      ...evidence,
      owner: key,
      onWarning(warning) {
        warnings.push(warning);
        if (process.stderr.isTTY) process.stderr.write('\n');
        warn(warning);
      },
    }),
  );
  await writeJsonFile(out, presentation);

  const outputs = presentation.outputs as Claim;
  const result = { file: out, outputs: plainJson(outputs), nullifier: presentation.nullifier };
  const lines = [`Wrote ${out}`, ...(process.stderr.isTTY ? [] : revealing(outputs))];
  const json = JSON.stringify({ ...result, ...anyWarnings(warnings) });
  console.log(flags.json ? json : lines.join('\n'));
}

/** Warns at once, where `report` would wait until the proof is made. */
function warn(warning: string): void {
  console.error(`attesta: warning: ${printable(warning)}`);
}

/** Our own format is checked here, once; the request's attestation kinds read any other. */
function toEvidence(json: Json): unknown {
  return isRecord(json) && typeof json.format === 'string' && json.format.startsWith('attesta-')
    ? Credential.recreate(json)
    : json;
}

function revealing(outputs: Claim): string[] {
  const lines = revealedValues(outputs).map(({ path, value }) => `  ${path}: ${value}`);
  return lines.length === 0 ? ['Revealing: nothing'] : ['Revealing:', ...lines];
}

/** Comes before the slow work, while the owner can still stop it. */
function announce({ asker, proves, recognition }: Explanation, outputs: Claim): void {
  const lines = [
    `Proving to ${asker}:`,
    ...proves.map((line) => `  - ${line}`),
    ...revealing(outputs),
    recognition,
  ];
  console.error(lines.join('\n'));
}
