import { createHmac } from 'node:crypto';
import { PrivateKey } from 'o1js';
import { toPrivateKey, type PrivateKeyLike } from '../core/keys.js';
import { InputError } from '../errors.js';
import { jwsSigner, type JwsSigner } from '../formats/jws.js';
import type { MinaIssuer } from '../formats/zcred/proofs.js';
import type { Store } from './store/store.js';
import { randomToken } from './store/tokens.js';

/** The service's keys, the same on every replica. */
export interface Identity {
  mina: MinaIssuer;
  jws: JwsSigner;
  /** A keyed hash, so that the records alone do not show which accounts were used. */
  conceal(value: string): string;
}

export async function loadIdentity(store: Store, given?: PrivateKeyLike): Promise<Identity> {
  const mina = await loadMinaKey(store, given);
  const seed = await store.secret('seed', randomToken());
  // A key kept outside the database goes into the others, so a copy of the database signs nothing.
  const derive = (purpose: string): Buffer =>
    createHmac('sha256', seed).update(`${purpose}:${mina.key.toBase58()}`).digest();
  const concealKey = derive('unique');
  return {
    mina,
    jws: jwsSigner(Uint8Array.from(derive('jws'))),
    conceal: (value) => createHmac('sha256', concealKey).update(value).digest('hex'),
  };
}

/** The database holds the private key that it made, or only the address of one it was given. */
export async function loadMinaKey(store: Store, given?: PrivateKeyLike): Promise<MinaIssuer> {
  const supplied = given === undefined ? undefined : toPrivateKey(given, 'the issuer key');
  const proposal = supplied?.toPublicKey() ?? PrivateKey.random();
  const stored = await store.secret('mina', proposal.toBase58());
  const kept = stored.startsWith('B62') ? undefined : PrivateKey.fromBase58(stored);
  const address = kept?.toPublicKey().toBase58() ?? stored;
  const key = supplied ?? kept;
  if (key?.toPublicKey().toBase58() === address) return { key, address };
  throw new InputError(
    'KEY_MISMATCH',
    `this database belongs to the issuer ${address}: give that key (--key), or use another database`,
  );
}
