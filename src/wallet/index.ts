export type { TransactionLike, WalletAdapter } from './adapters/adapter.js';
export { auroWallet } from './adapters/auro.js';
export { discoverWallets } from './adapters/discover.js';
export type { MinaProvider } from './adapters/extension.js';
export { localWallet } from './adapters/local.js';
export { palladWallet } from './adapters/pallad.js';

export { openWallet, type Wallet, type WalletOptions } from './wallet.js';
export type { AttestationApi, Composed, Created, HeldProof } from './attestation.js';
export type { HeldCredential } from './held.js';
export type { Matches } from './match.js';
export type { Consent, Proved } from './present.js';

export { indexedDbStorage } from './store/indexed-db.js';
export { memoryStorage, type WalletStorage } from './store/storage.js';

export { inProcessProver, type Progress, type WalletProver } from './proving/prover.js';
export { workerProver } from './proving/worker-client.js';
export { serveProver } from './proving/worker-server.js';
export type { RevealedValue } from '../presentation/request/revealed.js';
