import { Policy } from '../../../contracts/policy/policy.js';
import type { ChainClient } from '../../chain/client.js';
import type { ChainStatus } from '../../chain/status.js';
import { specKeyOf } from '../../chain/submit.js';
import { InputError } from '../../errors.js';
import { report, type JsonFlag } from '../output.js';
import { appStatus } from '../app/status.js';
import { aliasOf, readAppConfig, readNetworkConfig } from './config.js';
import { describeContract, reportNullifier } from './describe.js';
import { openReader } from './open.js';
import { isGated } from '../presentations/request-file.js';
import { readPresentation, type PresentationFlags } from '../settlement/submit.js';

type NetworkStatus = Omit<ChainStatus, 'verifier'> & Partial<ChainStatus>;

export async function status(
  alias: string,
  flags: JsonFlag & Partial<PresentationFlags>,
): Promise<void> {
  if (await readAppConfig(alias)) return appStatus(alias, flags);
  const { request, presentation } = flags;
  if ((request === undefined) !== (presentation === undefined)) {
    throw new InputError('USAGE', '--request and --presentation go together');
  }
  const config = await readNetworkConfig(alias);
  const client = await openReader(config);
  if (request !== undefined && presentation !== undefined) {
    aliasOf(config, 'verifier');
    return lookUp(client, { ...flags, request, presentation });
  }
  const result = await statusOf(client);
  report(flags, result, describeStatus(result));
  if (!result.healthy) process.exitCode = 1;
}

export async function statusOf(client: ChainClient): Promise<NetworkStatus> {
  const { verifier, ...status } = await client.status();
  return client.hasVerifier ? { ...status, verifier } : status;
}

async function lookUp(client: ChainClient, flags: JsonFlag & PresentationFlags): Promise<void> {
  const { request, presentation } = await readPresentation(flags);
  if (isGated(request)) {
    throw new InputError('USAGE', "this request is for a zkApp's method; name the zkApp's alias");
  }
  await reportNullifier(flags, presentation, async (nullifier) => {
    const key = request.keyHash ? { hash: request.keyHash } : await specKeyOf(request);
    return client.lookUp(Policy.fromRequest(request, key, 'queue'), nullifier);
  });
}

export function describeStatus({
  network,
  height,
  slot,
  registry,
  verifier,
}: NetworkStatus): string {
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
  if (verifier === undefined) return lines.join('\n');
  lines.push(...describeContract('Verifier', verifier));
  if (verifier.details !== null) {
    const { nameMatches, clockMatches, queued, settled, skipped } = verifier.details;
    if (!nameMatches) lines.push('  UNEXPECTED: it was set up under another network name');
    if (!clockMatches) lines.push("  UNEXPECTED: its slot times are not the chain's");
    lines.push(`  ${queued} queued, ${settled} settled, ${skipped} skipped as duplicates`);
  }
  return lines.join('\n');
}
