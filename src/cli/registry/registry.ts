import type { PrivateKey } from 'o1js';
import type { ChainClient } from '../../chain/client.js';
import type { Receipt } from '../../chain/transactions.js';
import { parseField } from '../../core/field.js';
import { Credential } from '../../credential/credential.js';
import { InputError } from '../../errors.js';
import { readJsonFile } from '../../io/files.js';
import { readKeyFile } from '../../io/key-file.js';
import { report } from '../output.js';
import { adminKeyPath } from '../deployment/keys.js';
import { openClient, type PayFlags } from '../deployment/open.js';

interface AdminFlags extends PayFlags {
  key?: string;
}

interface IssuerFlags extends AdminFlags {
  issuer: string;
}

export function register(alias: string, flags: IssuerFlags & { type: string[] }): Promise<void> {
  return withKey(alias, flags, `Registered ${flags.issuer}`, (client, admin) =>
    client.register(admin, flags.issuer, flags.type),
  );
}

export function remove(alias: string, flags: IssuerFlags): Promise<void> {
  return withKey(alias, flags, `Removed ${flags.issuer}`, (client, admin) =>
    client.remove(admin, flags.issuer),
  );
}

export function rotate(alias: string, flags: IssuerFlags & { to: string }): Promise<void> {
  return withKey(alias, flags, `Replaced ${flags.issuer} with ${flags.to}`, (client, admin) =>
    client.rotate(admin, flags.issuer, flags.to),
  );
}

export async function offerAdmin(
  alias: string,
  flags: AdminFlags & { to?: string; withdraw?: boolean },
): Promise<void> {
  const { to = null, withdraw = false } = flags;
  if (withdraw === (to !== null)) throw new InputError('USAGE', 'give either --to or --withdraw');
  const done = withdraw ? 'Withdrew the offer' : `Offered the admin role to ${to}`;
  return withKey(alias, flags, done, (client, admin) => client.offerAdmin(admin, to));
}

export function acceptAdmin(alias: string, flags: AdminFlags): Promise<void> {
  return withKey(alias, flags, 'Took over as admin', (client, next) => client.acceptAdmin(next));
}

export async function revoke(
  alias: string,
  flags: PayFlags & { issuer: string; id?: string[]; credential?: string[] },
): Promise<void> {
  const issuer = await readKeyFile(flags.issuer);
  const ids = new Set((flags.id ?? []).map((id) => parseField(id.trim(), '--id')));
  for (const path of flags.credential ?? []) ids.add(await idOfOwnCredential(path, issuer));
  if (ids.size === 0)
    throw new InputError('USAGE', 'name what to revoke with --id or --credential');
  const { client } = await openClient(alias, 'registry', flags);
  const transactions = await client.revoke(issuer, ids);
  const lines = transactions.map(({ hash, height }) => `Block ${height}: ${hash}`);
  const summary = `${ids.size} credential(s) ${lines.length > 0 ? 'are' : 'were already'} revoked.`;
  report(flags, { revoked: [...ids].map(String), transactions }, [...lines, summary].join('\n'));
}

/** The contract would take another issuer's id, and revoke nothing by it. */
function idOfOwnCredential(path: string, issuer: PrivateKey): Promise<bigint> {
  return readJsonFile(path, (json) => {
    const credential = Credential.recreate(json);
    if (credential.issuer.equals(issuer.toPublicKey()).toBoolean()) return credential.id;
    const message = `its issuer is ${credential.issuer.toBase58()}, and only that key can revoke it`;
    throw new InputError('ISSUER_MISMATCH', message);
  });
}

async function withKey(
  alias: string,
  flags: AdminFlags,
  done: string,
  change: (client: ChainClient, key: PrivateKey) => Promise<Receipt>,
): Promise<void> {
  const { client, config } = await openClient(alias, 'registry', flags);
  const receipt = await change(client, await readKeyFile(flags.key ?? adminKeyPath(config)));
  report(flags, receipt, `${done} in block ${receipt.height}: ${receipt.hash}`);
}
