import { createKeyFile } from '../../io/key-file.js';
import { report, type JsonFlag } from '../output.js';

export async function keygen(flags: JsonFlag & { out: string }): Promise<void> {
  const publicKey = (await createKeyFile(flags.out)).toPublicKey().toBase58();
  report(flags, { publicKey, file: flags.out }, publicKey);
}
