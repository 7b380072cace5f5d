/** Builds the page in web/, and serves it with an issuer and a verifier behind it. */
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'vite';
import { InputError, messageOf } from '../src/errors.js';
import { startWebDemo } from './web/server.js';

const USAGE = `Usage: npm run web -- [--port 5173] [--data .attesta/web]

  --port  0 takes any free port
  --data  holds the issuer's database and the nullifiers that were used`;

async function serve(): Promise<void> {
  const { values } = parseArgs({
    options: {
      port: { type: 'string', default: '5173' },
      data: { type: 'string', default: '.attesta/web' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return console.log(USAGE);
  if (!/^\d{1,5}$/.test(values.port) || Number(values.port) > 65_535) {
    throw new InputError('USAGE', '--port must be 0 to 65535');
  }

  const root = fileURLToPath(new URL('../../web', import.meta.url));
  console.log("Building the page and the verifier's key…");
  await build({ root, logLevel: 'warn' });
  const demo = await startWebDemo({
    pages: `${root}/dist`,
    port: Number(values.port),
    data: values.data,
  });
  console.log(`Open ${demo.origin} (Ctrl+C stops it). Its issuer signs whatever it is told.`);
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => void demo.close().finally(() => process.exit()));
  }
}

serve().catch((error: NodeJS.ErrnoException) => {
  const hint = error.code === 'EADDRINUSE' ? '; choose another with: npm run web -- --port N' : '';
  console.error(`error: ${messageOf(error)}${hint}`);
  process.exit(2);
});
