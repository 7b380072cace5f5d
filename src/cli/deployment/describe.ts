import type { NullifierStatus } from '../../chain/queue-replay.js';
import type { ContractStatus } from '../../chain/status.js';
import { InputError } from '../../errors.js';
import type { Presentation } from '../../presentation/presentation.js';
import { report, type JsonFlag } from '../output.js';

export async function reportNullifier(
  flags: JsonFlag,
  { nullifier }: Presentation,
  lookUp: (nullifier: string) => Promise<NullifierStatus>,
): Promise<void> {
  if (nullifier === null) throw new InputError('REQUEST_INVALID', 'this request has no scope');
  const found = await lookUp(nullifier);
  const message = 'message' in found ? String(found.message) : null;
  const text = `The nullifier is ${found.status}${message === null ? '' : `, with the message ${message}`}.`;
  report(flags, { nullifier, status: found.status, message }, text);
}

export function describeContract(title: string, contract: ContractStatus<unknown>): string[] {
  const { address, stage, verificationKey, unexpectedPermissions } = contract;
  const heading = `${title} ${address}: ${stage}`;
  if (stage === 'not deployed') return [heading];
  const keys = {
    expected: 'as expected',
    unexpected: 'UNEXPECTED, not that of the code here',
    unchecked: 'unchecked, as this chain checks no proofs',
  };
  const permissions =
    unexpectedPermissions.length === 0
      ? 'as expected'
      : `UNEXPECTED ${unexpectedPermissions.join(', ')}`;
  return [heading, `  verification key: ${keys[verificationKey]}`, `  permissions: ${permissions}`];
}
