import { InputError } from '../../errors.js';
import type { IssuedRecord } from '../../issuer/store/issued.js';
import { report } from '../output.js';
import { oneOf, wholeNumber } from '../flag-values.js';
import { withStore, type DatabaseFlags } from './database.js';

interface Flags extends DatabaseFlags {
  type?: string;
  owner?: string;
  status?: string;
  limit?: string;
}

export async function listIssued(flags: Flags): Promise<void> {
  const status = oneOf(flags.status, ['active', 'due', 'revoked'] as const, '--status');
  const limit = wholeNumber(flags.limit, '--limit') ?? 100;
  const filter = { type: flags.type, owner: flags.owner, status, limit: limit + 1 };
  const found = await withStore(flags, ({ issued }) => issued.list(filter));
  const credentials = found.slice(0, limit);
  const more = found.length > limit;
  const lines = [...credentials.map(lineOf), ...(more ? ['There are more: raise --limit.'] : [])];
  report(flags, { credentials, more }, lines.join('\n') || 'Nothing matches.');
}

export async function revokeIssued(ids: string[], flags: Flags): Promise<void> {
  const { owner, type } = flags;
  const byId = ids.length > 0;
  if (byId ? owner !== undefined || type !== undefined : owner === undefined) {
    throw new InputError('USAGE', 'give either credential ids, or --owner with an optional --type');
  }
  const credentials = await withStore(flags, ({ issued }) =>
    owner === undefined ? issued.revoke(ids) : issued.revokeOwner(owner, type),
  );
  const lines = credentials.map(lineOf);
  if (credentials.some(({ status }) => status === 'due')) {
    lines.push('Verifiers accept a due credential until you run: attesta issued publish <alias>');
  }
  report(flags, { credentials }, lines.join('\n'));
}

function lineOf({ issuedAt, status, format, type, owner, id }: IssuedRecord): string {
  const columns = [status.padEnd(7), format.padEnd(7), type.padEnd(16), owner, id];
  return [new Date(issuedAt).toISOString(), ...columns].join('  ');
}
