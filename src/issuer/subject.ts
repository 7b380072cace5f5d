import { sha256 } from '@noble/hashes/sha2.js';
import { base58, bech32, createBase58check } from '@scure/base';
import { addressIn } from '../core/keys.js';
import { InputError } from '../errors.js';
import type { Identifier } from '../formats/zcred/credential.js';
import { own } from '../io/json.js';

export type Family = 'mina' | 'ethereum' | 'solana' | 'bitcoin';

/** The account that a credential is for. */
export interface Subject {
  /** The kind of key: Polygon and Celo are `ethereum`. */
  family: Family;
  /** CAIP-2. */
  chainId: string;
  address: string;
}

const MINA_CHAINS = ['mina:mainnet', 'mina:devnet', 'mina:testnet', 'mina:berkeley'];
const CHAINS: Record<string, [Family, string]> = {
  ethereum: ['ethereum', 'eip155:1'],
  polygon: ['ethereum', 'eip155:137'],
  celo: ['ethereum', 'eip155:42220'],
  solana: ['solana', 'solana:4sGjMW1sUnHzSxGspuhpqLDx6wiyjNtZ'],
  bitcoin: ['bitcoin', 'bip122:000000000019d6689c085ae165831e93'],
  mina: ['mina', 'mina:mainnet'],
};
const FAMILIES = new Map<string, Family>([
  ...Object.values(CHAINS).map(([family, chainId]): [string, Family] => [chainId, family]),
  ...MINA_CHAINS.map((chainId): [string, Family] => [chainId, 'mina']),
]);

const IS_ADDRESS: Record<Family, (address: string) => boolean> = {
  mina: (address) => addressIn(address) !== undefined,
  ethereum: (address) => /^0x[0-9a-fA-F]{40}$/.test(address),
  solana: (address) => base58.decode(address).length === 32,
  bitcoin: (address) => bitcoinAddress(address) !== undefined,
};

/** Reads `<prefix>:<address>`: a chain's name, its CAIP-2 id, or `did:pkh:` and that id. */
export function subjectOfSybilId(id: string): Subject {
  const cut = id.lastIndexOf(':');
  const prefix = id.slice(0, Math.max(cut, 0));
  const chainId = own(CHAINS, prefix)?.[1] ?? prefix.replace(/^did:pkh:/, '');
  const family = FAMILIES.get(chainId);
  if (family === undefined) {
    const names = Object.keys(CHAINS).join(', ');
    throw invalid(`subjectId is <chain>:<address>, with one of ${names} or its CAIP-2 id`);
  }
  return checked({ family, chainId, address: id.slice(cut + 1) });
}

export function subjectOfZcredId({ type, key }: Identifier, chainId?: string): Subject {
  if (type === 'ethereum:address') {
    return checked({ family: 'ethereum', chainId: 'eip155:1', address: key.toLowerCase() });
  }
  if (type !== 'mina:publickey') {
    throw invalid('subject.id.type is mina:publickey or ethereum:address');
  }
  if (chainId === undefined || !MINA_CHAINS.includes(chainId)) {
    throw invalid(`a Mina subject needs options.chainId: one of ${MINA_CHAINS.join(', ')}`);
  }
  return checked({ family: 'mina', chainId, address: key });
}

export function didOf({ chainId, address }: Subject): string {
  return `did:pkh:${chainId}:${address}`;
}

/** The hash in a mainnet P2PKH, P2SH or P2WPKH address, and whether it is of a script. */
export function bitcoinAddress(text: string): { isScript: boolean; hash: Uint8Array } | undefined {
  if (/^bc1/i.test(text)) {
    const { prefix, words } = bech32.decode(text as `${string}1${string}`);
    const hash = bech32.fromWords(words.slice(1));
    const isKeyHash = prefix === 'bc' && words[0] === 0 && hash.length === 20;
    return isKeyHash ? { isScript: false, hash } : undefined;
  }
  const bytes = createBase58check(sha256).decode(text);
  const isKnown = bytes.length === 21 && (bytes[0] === 0 || bytes[0] === 5);
  return isKnown ? { isScript: bytes[0] === 5, hash: bytes.subarray(1) } : undefined;
}

function checked(subject: Subject): Subject {
  try {
    if (subject.address.length < 100 && IS_ADDRESS[subject.family](subject.address)) return subject;
  } catch {
    // Reported below.
  }
  throw invalid(`the subject's address is not a valid ${subject.family} address`);
}

function invalid(message: string): InputError {
  return new InputError('SUBJECT_INVALID', message);
}
