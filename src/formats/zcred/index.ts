export { checkZcred } from './check.js';
export { isZcred, parseZcred, type ZcredCredential } from './credential.js';
export { zcredVerifier, type CredentialVerifier } from './proofs.js';
