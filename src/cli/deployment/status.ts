import { Policy } from '../../../contracts/policy/policy.js';
import type { ChainClient } from '../../chain/client.js';
import type { ChainStatus, ContractStatus } from '../../chain/status.js';
import { specKeyOf } from '../../chain/submit.js';
import { InputError } from '../../errors.js';
import { report, type JsonFlag } from '../output.js';
import { readNetworkConfig } from './config.js';
import { openReader } from './open.js';
import { readPresentation, type PresentationFlags } from '../settlement/submit.js';

export async function status(
  alias: string,
  flags: JsonFlag & Partial<PresentationFlags>,
): Promise<void> {
  const { request, presentation } = flags;
  if ((request === undefined) !== (presentation === undefined)) {
    throw new InputError('USAGE', '--request and --presentation go together');
  }
  const client = await openReader(await readNetworkConfig(alias));
  if (request !== undefined && presentation !== undefined) {
    return reportNullifier(client, { ...flags, request, presentation });
  }
  const result = await client.status();
  report(flags, result, describeStatus(result));
  if (!result.healthy) process.exitCode = 1;
}

async function reportNullifier(
  client: ChainClient,
  flags: JsonFlag & PresentationFlags,
): Promise<void> {
  const { request, presentation } = await readPresentation(flags);
  const { nullifier } = presentation;
  if (nullifier === null) throw new InputError('REQUEST_INVALID', 'this request has no scope');
  const policy = Policy.fromRequest(request, await specKeyOf(request), 'queue');
  const found = await client.lookUp(policy, nullifier);
  const message = 'message' in found ? String(found.message) : null;
  const text = `The nullifier is ${found.status}${message === null ? '' : `, with the message ${message}`}.`;
  report(flags, { nullifier, status: found.status, message }, text);
}

export function describeStatus({ network, height, slot, registry, verifier }: ChainStatus): string {
  const lines = [`${network}: block ${height}, slot ${slot}`];
  lines.push(...describeContract('Registry', registry));
  if (registry.details !== null) {
    const { admin, nextAdmin, issuers, revocations } = registry.details;
    lines.push(`  admin ${admin}${nextAdmin === null ? '' : `, offered to ${nextAdmin}`}`);
    for (const { address, typeHashes } of issuers) {
      const types = typeHashes.includes('*') ? 'every type' : `${typeHashes.length} type(s)`;
      lines.push(`  issuer ${address}, ${types}`);
    }
    lines.push(`  ${issuers.length} issuer(s), ${revocations} revocation(s)`);
  }
  lines.push(...describeContract('Verifier', verifier));
  if (verifier.details !== null) {
    const { nameMatches, clockMatches, queued, settled, skipped } = verifier.details;
    if (!nameMatches) lines.push('  UNEXPECTED: it was set up under another network name');
    if (!clockMatches) lines.push("  UNEXPECTED: its slot times are not the chain's");
    lines.push(`  ${queued} queued, ${settled} settled, ${skipped} skipped as duplicates`);
  }
  return lines.join('\n');
}

function describeContract(title: string, contract: ContractStatus<unknown>): string[] {
  const { address, stage, verificationKey, unexpectedPermissions } = contract;
  const heading = `${title} ${address}: ${stage}`;
  if (stage === 'not deployed') return [heading];
  const keys = {
    expected: 'as expected',
    unexpected: "UNEXPECTED, not this release's",
    unchecked: 'unchecked, as this chain checks no proofs',
  };
  const permissions =
    unexpectedPermissions.length === 0
      ? 'as expected'
      : `UNEXPECTED ${unexpectedPermissions.join(', ')}`;
  return [heading, `  verification key: ${keys[verificationKey]}`, `  permissions: ${permissions}`];
}
