import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PrivateKey } from 'o1js';
import { createKeyFile, readKeyFile } from '../../io/key-file.js';
import type { NetworkConfig } from './config.js';

/** Where `deploy` puts the admin's key, and where the admin's commands look by default. */
export function adminKeyPath({ name, registry }: NetworkConfig): string {
  return join(dirname(registry.keyPath), `${name}-admin.json`);
}

export function readOrCreateKey(path: string): Promise<PrivateKey> {
  return existsSync(path) ? readKeyFile(path) : createKeyFile(path);
}
