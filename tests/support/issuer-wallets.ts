import { ed25519 } from '@noble/curves/ed25519.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { base58, bech32, createBase58check } from '@scure/base';
import Client from 'mina-signer';
import { PrivateKey } from 'o1js';
import { encodeEthereumSignature, encodeMinaSignature } from '../../src/client/index.js';

type Message = { message: string };

const secretOf = (seed: number) => new Uint8Array(32).fill(seed);
const join = (...parts: ArrayLike<number>[]) =>
  Uint8Array.from(parts.flatMap((p) => Array.from(p)));
const hash160 = (bytes: Uint8Array) => ripemd160(sha256(bytes));
const utf8 = (text: string) => Uint8Array.from(Buffer.from(text));

export function minaWallet(seed: number, chainId = 'mina:devnet') {
  const key = PrivateKey.fromBigInt(BigInt(seed));
  const address = key.toPublicKey().toBase58();
  const client = new Client({ network: chainId === 'mina:mainnet' ? 'mainnet' : 'testnet' });
  const id = { type: 'mina:publickey', key: address };
  const sign = async ({ message }: Message) =>
    encodeMinaSignature(client.signMessage(message, key.toBase58()).signature);
  return {
    key,
    address,
    challengeReq: { subject: { id }, options: { chainId } },
    getSubjectId: async () => id,
    getChainId: async () => chainId,
    sign,
    signFn: async (request: Message) =>
      Buffer.from(base58.decode(await sign(request)).subarray(2, 66)).toString('base64'),
  };
}

export function ethereumWallet(seed: number) {
  const secret = secretOf(seed);
  const publicKey = secp256k1.getPublicKey(secret, false).subarray(1);
  const address = `0x${Buffer.from(keccak_256(publicKey).subarray(12)).toString('hex')}`;
  const personalSign = (bytes: Uint8Array) => {
    const digest = keccak_256(join(utf8(`\x19Ethereum Signed Message:\n${bytes.length}`), bytes));
    const [recovery, ...rs] = signDigest(digest, secret);
    return Buffer.from([...rs, 27 + recovery]);
  };
  const signHex = ({ message }: Message) => `0x${personalSign(utf8(message)).toString('hex')}`;
  return {
    address,
    challengeReq: { subject: { id: { type: 'ethereum:address', key: address } } },
    signHex,
    sign: async (request: Message) => encodeEthereumSignature(signHex(request)),
    signFn: async ({ message }: Message) => personalSign(utf8(message)).toString('base64'),
    /** EIP-1193. */
    async request({ method, params }: { method: string; params?: any[] }) {
      if (method === 'eth_requestAccounts') return [address];
      if (method !== 'personal_sign' || params?.[1] !== address) throw { code: 4200 };
      return `0x${personalSign(Buffer.from(params[0].slice(2), 'hex')).toString('hex')}`;
    },
  };
}

export function solanaWallet(seed: number) {
  const address = base58.encode(ed25519.getPublicKey(secretOf(seed)));
  const sign = (bytes: Uint8Array) => ed25519.sign(bytes, secretOf(seed));
  return {
    address,
    signFn: async ({ message }: Message) => Buffer.from(sign(utf8(message))).toString('base64'),
    connect: async () => ({ publicKey: { toString: () => address } }),
    signMessage: async (bytes: Uint8Array) => ({ signature: sign(bytes) }),
  };
}

const BITCOIN_HEADERS = { uncompressed: 27, p2pkh: 31, p2sh: 35, bech32: 39 };

export function bitcoinWallet(seed: number, kind: keyof typeof BITCOIN_HEADERS = 'p2pkh') {
  const keyHash = hash160(secp256k1.getPublicKey(secretOf(seed), kind !== 'uncompressed'));
  const payload = kind === 'p2sh' ? join([5], hash160(join([0, 20], keyHash))) : join([0], keyHash);
  return {
    address:
      kind === 'bech32'
        ? bech32.encode('bc', [0, ...bech32.toWords(keyHash)])
        : createBase58check(sha256).encode(payload),
    async signFn({ message }: Message) {
      const { length } = utf8(message);
      const size = length < 253 ? [length] : [253, length & 255, length >> 8];
      const framed = join(utf8('\x18Bitcoin Signed Message:\n'), size, utf8(message));
      const [recovery, ...rs] = signDigest(sha256(sha256(framed)), secretOf(seed));
      return Buffer.from([BITCOIN_HEADERS[kind] + recovery, ...rs]).toString('base64');
    },
  };
}

function signDigest(digest: Uint8Array, secret: Uint8Array): Uint8Array {
  return secp256k1.sign(digest, secret, { prehash: false, format: 'recovered' });
}
