/** Rewrites contracts/pinned-keys.ts from the compiled programs. Run it from the project's root. */
import { compileBatch, compileSettlement, compileSmallSettlement } from '../contracts/index.js';
import { writeFileSync } from 'node:fs';

const FILE = 'contracts/pinned-keys.ts';

async function pinKeys(): Promise<void> {
  const settlement = await compileSettlement();
  const small = await compileSmallSettlement();
  const batch = await compileBatch();
  writeFileSync(
    FILE,
    `// Written by scripts/pin-keys.ts. Run it after any change to these programs or to o1js.
export const PINNED_KEY_HASHES = {
  settlement: '${settlement.hash}',
  smallSettlement: '${small.hash}',
  batch: '${batch.hash}',
} as const;
`,
  );
  console.log(`Wrote ${FILE}. Build again; the CredentialVerifier's key follows these hashes.`);
}

void pinKeys();
