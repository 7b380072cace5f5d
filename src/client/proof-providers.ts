import { utf8ToBytes } from '@noble/hashes/utils.js';
import { base64, hex } from '@scure/base';
import { RefusedError } from '../errors.js';
import { decodeEthereumSignature } from '../formats/zcred/wallet-signature.js';
import type { SubjectProof } from './sybil.js';

export interface Eip1193Provider {
  request(call: { method: string; params?: unknown[] }): Promise<unknown>;
}

/** Phantom's provider, as far as signing needs it. */
export interface SolanaProvider {
  connect(): Promise<{ publicKey: { toString(): string } }>;
  signMessage(message: Uint8Array, display?: 'utf8'): Promise<{ signature: Uint8Array }>;
}

/** Both kinds of wallet report a declined prompt with this code. */
const USER_REJECTED = 4001;

export class EthProofProvider {
  constructor(private readonly provider: Eip1193Provider) {
    // Callers pass `sign` around on its own.
    this.sign = this.sign.bind(this);
  }

  async getAddress(): Promise<string> {
    const accounts = await prompt(this.provider.request({ method: 'eth_requestAccounts' }));
    if (Array.isArray(accounts) && typeof accounts[0] === 'string') return accounts[0];
    throw new RefusedError('WALLET_NOT_CONNECTED', 'the wallet has no Ethereum account');
  }

  /** An EIP-191 signature, in base64. */
  async sign({ message }: { message: string }): Promise<string> {
    const params = [`0x${hex.encode(utf8ToBytes(message))}`, await this.getAddress()];
    const signature = await prompt(this.provider.request({ method: 'personal_sign', params }));
    return base64.encode(decodeEthereumSignature(signature as string));
  }

  async proof(): Promise<SubjectProof> {
    return { subjectId: `ethereum:${await this.getAddress()}`, signFn: this.sign };
  }
}

export class SolanaProofProvider {
  constructor(private readonly provider: SolanaProvider) {
    this.sign = this.sign.bind(this);
  }

  async getAddress(): Promise<string> {
    return (await prompt(this.provider.connect())).publicKey.toString();
  }

  /** An Ed25519 signature, in base64. */
  async sign({ message }: { message: string }): Promise<string> {
    await this.getAddress();
    const { signature } = await prompt(this.provider.signMessage(utf8ToBytes(message), 'utf8'));
    return base64.encode(Uint8Array.from(signature));
  }

  async proof(): Promise<SubjectProof> {
    return { subjectId: `solana:${await this.getAddress()}`, signFn: this.sign };
  }
}

async function prompt<T>(answer: Promise<T>): Promise<T> {
  try {
    return await answer;
  } catch (error) {
    if ((error as { code?: unknown } | null)?.code !== USER_REJECTED) throw error;
    throw new RefusedError('WALLET_DECLINED', "the wallet's prompt was declined");
  }
}
