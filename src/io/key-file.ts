import { PrivateKey } from 'o1js';
import { z } from 'zod';
import { toPrivateKey } from '../core/keys.js';
import { InputError } from '../errors.js';
import { readJsonFile, writeJsonFile } from './files.js';
import { isRecord } from './json.js';
import { assertVersion, parseWith } from './versioned.js';

// zkapp-cli writes the same file without a version.
const schema = z.object({ privateKey: z.string(), publicKey: z.string().optional() });

export function readKeyFile(path: string): Promise<PrivateKey> {
  return readJsonFile(path, (json) => {
    if (isRecord(json) && 'version' in json) assertVersion('key file', json.version, 1);
    const { privateKey, publicKey } = parseWith(schema, json, 'key file');
    const key = toPrivateKey(privateKey, 'privateKey');
    if (publicKey !== undefined && publicKey.trim() !== key.toPublicKey().toBase58()) {
      throw new InputError('KEY_MISMATCH', 'publicKey does not belong to privateKey');
    }
    return key;
  });
}

/** Writes a new key, readable by this user alone. Never replaces a file. */
export async function createKeyFile(path: string): Promise<PrivateKey> {
  const key = PrivateKey.random();
  const json = { version: 1, privateKey: key.toBase58(), publicKey: key.toPublicKey().toBase58() };
  await writeJsonFile(path, json, { secret: true, exclusive: true });
  return key;
}
