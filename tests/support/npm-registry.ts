/** An npm registry on loopback that serves this project's locked packages out of npm's own cache. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';

// The `node` package fetches its binary by an install of its own.
const LOCKS = ['package-lock.json', 'node_modules/node/node_modules/.package-lock.json'];

export async function startRegistry() {
  const cache = execFileSync('npm', ['config', 'get', 'cache'], { encoding: 'utf8' }).trim();
  const locked = LOCKS.filter(existsSync)
    .flatMap((lock) => Object.entries<any>(JSON.parse(readFileSync(lock, 'utf8')).packages))
    .filter(([, { integrity }]) => integrity !== undefined)
    .map(([path, entry]) => ({ name: path.split('node_modules/').at(-1), ...entry }));

  const server = createServer((request, response) => {
    const name = decodeURIComponent(request.url!.slice(1));
    const digest = /\/-\/([0-9a-f]{128})\.tgz$/.exec(name)?.[1];
    if (digest !== undefined) {
      const parts = [digest.slice(0, 2), digest.slice(2, 4), digest.slice(4)];
      const tarball = join(cache, '_cacache/content-v2/sha512', ...parts);
      return existsSync(tarball)
        ? createReadStream(tarball).pipe(response)
        : response.writeHead(404).end();
    }
    const versions = locked
      .filter((entry) => entry.name === name)
      .map(({ integrity, ...manifest }) => {
        const hex = Buffer.from(integrity.replace('sha512-', ''), 'base64').toString('hex');
        return [
          manifest.version,
          { ...manifest, dist: { integrity, tarball: `${url}/${name}/-/${hex}.tgz` } },
        ];
      });
    response.writeHead(versions.length > 0 ? 200 : 404, {
      'content-type': 'application/json',
      'cache-control': 'no-store',
    });
    response.end(JSON.stringify({ name, 'dist-tags': {}, versions: Object.fromEntries(versions) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, close: () => server.close().closeAllConnections() };
}
