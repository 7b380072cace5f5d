export { AttestaError, InputError, RefusedError, type ErrorCode } from '../errors.js';
export type { W3cCredential } from '../formats/w3c/credential.js';
export type { ZcredCredential } from '../formats/zcred/credential.js';
export { encodeEthereumSignature, encodeMinaSignature } from '../formats/zcred/wallet-signature.js';
export {
  HttpIssuer,
  type Challenge,
  type ChallengeReq,
  type IssuerInfo,
  type IssuingWallet,
} from './http-issuer.js';
export { IssuerError } from './http.js';
export { EthProofProvider, SolanaProofProvider } from './proof-providers.js';
export { Sybil, type AccountCredential, type CredentialKind, type SubjectProof } from './sybil.js';
export type { WaitOptions } from './wait.js';
