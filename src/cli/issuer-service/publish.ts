import { readKeyFile } from '../../io/key-file.js';
import { loadMinaKey } from '../../issuer/identity.js';
import { openClient, type PayFlags } from '../deployment/open.js';
import { report } from '../output.js';
import { withStore, type DatabaseFlags } from './database.js';

/** The database is closed while proving, so that a server can start on it meanwhile. */
export async function publish(
  alias: string,
  flags: DatabaseFlags & PayFlags & { key?: string },
): Promise<void> {
  const given = flags.key === undefined ? undefined : await readKeyFile(flags.key);
  const { client } = await openClient(alias, 'registry', flags);
  const { revoked, issuer } = await withStore(flags, async (store) => {
    const ids = await store.issued.revokedNativeIds();
    return { revoked: ids, issuer: ids.length > 0 ? await loadMinaKey(store, given) : undefined };
  });
  const transactions = issuer === undefined ? [] : await client.revoke(issuer.key, revoked);
  await withStore(flags, ({ issued }) => issued.markPublished(revoked));
  const lines = transactions.map(({ hash, height }) => `Block ${height}: ${hash}`);
  lines.push(`The registry has all ${revoked.length} revocation(s) of this service.`);
  report(flags, { revoked, transactions }, lines.join('\n'));
}
