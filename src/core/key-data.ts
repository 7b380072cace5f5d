/** Reads a verification key before native code does, as proof-text.ts reads a proof. */
import { bytesToNumberLE, hexToBytes } from '@noble/curves/utils.js';
import { Field, Poseidon } from 'o1js';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { isOnCurve, strictBase64 } from './encodings.js';
import { hashText } from './hash.js';

export interface KeyData {
  data: string;
  hash: Field | string;
}

const MAX_CHARACTERS = 8_000;
const MAX_DOMAIN_LOG2 = 16;

/** Throws `KEY_INVALID` unless this is a ZkProgram's or a contract's key, with its own hash. */
export function checkPicklesKey(key: KeyData): void {
  checkKey(key, (text) => {
    // Two sizes, then 7, 15 and 6 points. A zero byte ends each of the first two lists.
    const parts = /^([^])([^])([^]{448})\0([^]{960})\0([^]{384})$/.exec(text);
    if (parts === null) throw new Error('wrong layout');
    const [proofs, domain] = [text.charCodeAt(0), text.charCodeAt(1)];
    if (proofs > 2 || domain > 2) throw new Error('a size is out of range');
    const bytes = Uint8Array.from(parts.slice(3).join(''), (byte) => byte.charCodeAt(0));
    const coordinates: Field[] = [];
    for (let offset = 0; offset < bytes.length; offset += 64) {
      const [x, y] = [offset, offset + 32].map((at) => bytesToNumberLE(bytes.slice(at, at + 32)));
      if (!isOnCurve(x, y, Field.ORDER)) throw new Error('not on the curve');
      coordinates.push(Field(x), Field(y));
    }
    // Mina hashes each size as three bits, of which one is set.
    const sizes = Field((0b100_000 >> proofs) | (0b100 >> domain));
    return Poseidon.hashWithPrefix('MinaSideLoadedVk****', [...coordinates, sizes]);
  });
}

const hex = (bytes: number): z.ZodString =>
  z.string().regex(new RegExp(`^[0-9a-f]{${2 * bytes}}$`));
const commitment = z.strictObject({ chunks: z.tuple([hex(33)]) });

/** Without optional gates, for which an offChainOnly proof has no place. */
const kimchiKey = z.strictObject({
  domain: hex(236),
  max_poly_size: z.literal(2 ** MAX_DOMAIN_LOG2),
  zk_rows: z.literal(3),
  public: z.number(),
  prev_challenges: z.literal(0),
  sigma_comm: z.array(commitment).length(7),
  coefficients_comm: z.array(commitment).length(15),
  generic_comm: commitment,
  psm_comm: commitment,
  complete_add_comm: commitment,
  mul_comm: commitment,
  emul_comm: commitment,
  endomul_scalar_comm: commitment,
  range_check0_comm: z.null(),
  range_check1_comm: z.null(),
  foreign_field_add_comm: z.null(),
  foreign_field_mul_comm: z.null(),
  xor_comm: z.null(),
  rot_comm: z.null(),
  shift: z.array(hex(32)).length(7),
  lookup_index: z.null(),
});

/** The same for the key of an offChainOnly circuit with this many public inputs. */
export function checkKimchiKey(key: KeyData, publicInputs: number): void {
  checkKey(key, (text) => {
    const json: unknown = JSON.parse(text);
    if (JSON.stringify(json) !== text) throw new Error('not canonical JSON');
    const index = kimchiKey.parse(json);
    if (index.public !== publicInputs) throw new Error('another number of public inputs');
    const domain = hexToBytes(index.domain);
    const [size, log2] = [domain.slice(0, 8), domain.slice(8, 12)].map(bytesToNumberLE);
    if (log2 < 3 || log2 > MAX_DOMAIN_LOG2 || size !== 1n << log2)
      throw new Error('a size is out of range');
    return Field(hashText(key.data));
  });
}

function checkKey(key: KeyData, readAndHash: (text: string) => Field): void {
  try {
    const hash = readAndHash(strictBase64(key.data, MAX_CHARACTERS));
    if (hash.toBigInt() !== BigInt(key.hash.toString())) throw new Error('wrong hash');
  } catch (cause) {
    throw new InputError(
      'KEY_INVALID',
      'the verification key is damaged, or is for another kind of proof; compile it again',
      { cause },
    );
  }
}
