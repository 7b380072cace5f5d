import { PrivateKey } from 'o1js';

/** Throwaway keys. */
export const issuer = PrivateKey.fromBigInt(11n);
export const otherIssuer = PrivateKey.fromBigInt(12n);
export const owner = PrivateKey.fromBigInt(21n);
export const otherOwner = PrivateKey.fromBigInt(22n);

export const addressOf = (key: PrivateKey) => key.toPublicKey().toBase58();
export const audience = 'https://verifier.example';
