import type { WalletAdapter } from './adapters/adapter.js';
import { AttestationApi } from './attestation.js';
import { audienceCheck, type AllowedZkApp } from './audience.js';
import { inProcessProver, type WalletProver } from './proving/prover.js';
import { DEFAULT_LOG_N } from './store/sealed.js';
import type { WalletStorage } from './store/storage.js';
import { openVault } from './store/vault.js';

export interface WalletOptions {
  adapter: WalletAdapter;
  storage: WalletStorage;
  /** Unlocks the store. If there is none yet, one is made with it. */
  passphrase: string;
  /** Default: this thread. A page wants `workerProver`. */
  prover?: WalletProver;
  /** Which sites may ask for which zkApps. Without an entry, a zkApp's request is refused. */
  zkApps?: readonly AllowedZkApp[];
  /** @internal Lowers scrypt's cost, for tests. */
  logN?: number;
}

export interface Wallet {
  readonly adapter: WalletAdapter;
  readonly attestation: AttestationApi;
  /** Other tabs and processes must then open the wallet again. */
  changePassphrase(passphrase: string): Promise<void>;
}

export async function openWallet(options: WalletOptions): Promise<Wallet> {
  const { adapter, storage, passphrase, prover = inProcessProver(), zkApps = [] } = options;
  const checkAudience = audienceCheck(zkApps);
  const vault = await openVault(storage, passphrase, options.logN ?? DEFAULT_LOG_N);
  return {
    adapter,
    attestation: new AttestationApi({ adapter, vault, prover, checkAudience }),
    changePassphrase: vault.changePassphrase,
  };
}
