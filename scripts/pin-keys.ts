/** Rewrites contracts/pinned-keys.ts from the compiled circuits. Run it from the project's root. */
import { writeFileSync } from 'node:fs';
import * as contracts from '../contracts/index.js';
import { PINNED_KEY_HASHES } from '../contracts/pinned-keys.js';

const FILE = 'contracts/pinned-keys.ts';

async function pinKeys(): Promise<void> {
  // The verifier's circuit holds the programs' hashes, so they come first.
  const hashes = Object.assign(PINNED_KEY_HASHES, {
    settlement: (await contracts.compileSettlement()).hash.toString(),
    smallSettlement: (await contracts.compileSmallSettlement()).hash.toString(),
    batch: (await contracts.compileBatch()).hash.toString(),
  });
  Object.assign(hashes, {
    registry: (await contracts.IssuerRegistry.compile()).verificationKey.hash.toString(),
    verifier: (await contracts.CredentialVerifier.compile()).verificationKey.hash.toString(),
  });
  const lines = Object.entries(hashes).map(([name, hash]) => `  ${name}: '${hash}',\n`);
  writeFileSync(
    FILE,
    '// Written by scripts/pin-keys.ts. Run it after any change to a circuit or to o1js.\n' +
      "// The contracts' hashes are those of the test networks; mainnet's differ.\n" +
      `export const PINNED_KEY_HASHES = {\n${lines.join('')}} as const;\n`,
  );
  console.log(`Wrote ${FILE}; build again.`);
}

void pinKeys();
