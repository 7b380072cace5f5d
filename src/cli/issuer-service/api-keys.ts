import { report } from '../output.js';
import { withStore, type DatabaseFlags } from './database.js';

export async function createKeys(name: string, flags: DatabaseFlags): Promise<void> {
  const pair = await withStore(flags, ({ keys }) => keys.create(name), { existing: false });
  const lines = [
    `id          ${pair.id}`,
    `API key     ${pair.apiKey}   (may sit in a web page)`,
    `secret key  ${pair.secretKey}   (for back ends only)`,
    'Save them now: only their hashes are kept.',
  ];
  report(flags, pair, lines.join('\n'));
}

export async function listKeys(flags: DatabaseFlags): Promise<void> {
  const keys = await withStore(flags, (store) => store.keys.list());
  const lines = keys.map(({ id, name, createdAt, revokedAt }) =>
    [id, createdAt.slice(0, 10), revokedAt === null ? 'active ' : 'revoked', name].join('  '),
  );
  report(flags, { keys }, lines.join('\n') || 'No keys. Make a pair with: attesta api-key create');
}

export async function revokeKeys(id: string, flags: DatabaseFlags): Promise<void> {
  await withStore(flags, ({ keys }) => keys.revoke(id));
  report(flags, { id, revoked: true }, `Revoked ${id}.`);
}
