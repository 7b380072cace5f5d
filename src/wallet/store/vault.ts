import { serial } from '../../core/serial.js';
import { InputError, RefusedError } from '../../errors.js';
import { emptyContents, parseContents, type Contents } from './contents.js';
import { keyFor, newKey, parseSealed, seal, unseal, type SealingKey } from './sealed.js';
import type { WalletStorage } from './storage.js';

/** An unlocked store. It keeps no copy of the contents, so it always sees what others wrote. */
export interface Vault {
  read(): Promise<Contents>;
  update(change: (contents: Contents) => Contents): Promise<void>;
  changePassphrase(passphrase: string): Promise<void>;
  /** The contents as the text of a file, under a passphrase of its own. */
  export(passphrase: string): Promise<string>;
}

/** Unlocks the store, or creates it if there is none. */
export async function openVault(
  storage: WalletStorage,
  passphrase: string,
  logN: number,
): Promise<Vault> {
  let key = await unlockOrCreate(storage, passphrase, logN);

  const decrypt = (text: string | undefined): Contents => {
    if (text === undefined) {
      throw new InputError('STORE_INVALID', 'the wallet was deleted while it was open');
    }
    const sealed = parseSealed('wallet', text);
    if (sealed.kdf.salt !== key.kdf.salt) {
      throw new RefusedError(
        'PASSPHRASE_WRONG',
        "the wallet's passphrase was changed; open it again",
      );
    }
    return parseContents(unseal(sealed, key));
  };
  // In turn, so that no call falls between a new passphrase being written and being adopted.
  const inTurn = serial();
  const read = (): Promise<Contents> => inTurn(async () => decrypt(await storage.read()));
  await read();
  return {
    read,
    update: (change) =>
      inTurn(() => storage.update((text) => seal('wallet', key, change(decrypt(text))))),
    changePassphrase: (next) =>
      inTurn(async () => {
        const nextKey = await newKey(next, logN);
        await storage.update((text) => seal('wallet', nextKey, decrypt(text)));
        key = nextKey;
      }),
    export: async (own) => seal('wallet-export', await newKey(own, logN), await read()),
  };
}

export async function openExport(text: string, passphrase: string): Promise<Contents> {
  const sealed = parseSealed('wallet-export', text);
  return parseContents(unseal(sealed, await keyFor(sealed, passphrase)));
}

async function unlockOrCreate(
  storage: WalletStorage,
  passphrase: string,
  logN: number,
): Promise<SealingKey> {
  const existing = await storage.read();
  if (existing !== undefined) return keyFor(parseSealed('wallet', existing), passphrase);
  const key = await newKey(passphrase, logN);
  const created = seal('wallet', key, emptyContents());
  let stored = created;
  // Another tab may have created the wallet while the key was being derived.
  await storage.update((current) => (stored = current ?? created));
  return stored === created ? key : keyFor(parseSealed('wallet', stored), passphrase);
}
