// Preloaded into `zk deploy`, which will not run without asking npm for its own latest version.
import { readFileSync } from 'node:fs';

const { version } = JSON.parse(readFileSync('node_modules/zkapp-cli/package.json', 'utf8'));
const realFetch = globalThis.fetch;

globalThis.fetch = async (url, options) => {
  const { hostname, pathname } = new URL(url);
  if (pathname.endsWith('/-/package/zkapp-cli/dist-tags'))
    return Response.json({ latest: version });
  if (hostname !== '127.0.0.1') throw new Error(`a test must not contact ${hostname}`);
  return realFetch(url, options);
};
