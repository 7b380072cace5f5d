import { nativePermutation } from '#platform';
import { bytesToNumberLE } from '@noble/curves/utils.js';
import { Field, Poseidon } from 'o1js';
import type { Domain } from './domains.js';
import { MODULUS } from './field.js';

type State = readonly [bigint, bigint, bigint];

export const BYTES_PER_FIELD = 31;
export const LENGTH_BYTES = 4;
const ZERO_STATE: State = [0n, 0n, 0n];
const domainStates = new Map<Domain, State>();
const scratch = new DataView(new ArrayBuffer(96));

/** `Poseidon.hash` on plain integers, natively where the platform can. */
export function hash(elements: readonly bigint[]): bigint {
  return absorb(ZERO_STATE, elements)[0];
}

/** `Poseidon.hashWithPrefix` on plain integers. */
export function hashIn(domain: Domain, elements: readonly bigint[]): bigint {
  let state = domainStates.get(domain);
  if (state === undefined) {
    state = absorb(ZERO_STATE, [domainTag(domain)]);
    domainStates.set(domain, state);
  }
  return absorb(state, elements)[0];
}

/** `Poseidon.hashWithPrefix`, inside or outside a circuit; outside, it takes the fast way. */
export function hashFieldsIn(domain: Domain, fields: Field[]): Field {
  return fields.every((field) => field.isConstant())
    ? Field(hashIn(domain, toBigInts(fields)))
    : Poseidon.hashWithPrefix(domain, fields);
}

/** A domain as a field element. Signed messages start with one. */
export function domainTag(domain: Domain): bigint {
  return bytesToNumberLE(new TextEncoder().encode(domain));
}

/** Hashes the length, then the bytes, 31 to a field. mina-attestations hashes text the same way. */
export function hashBytes(bytes: Uint8Array): bigint {
  const framed = new Uint8Array(LENGTH_BYTES + bytes.length);
  new DataView(framed.buffer).setUint32(0, bytes.length, true);
  framed.set(bytes, LENGTH_BYTES);
  const limbs: bigint[] = [];
  for (let start = 0; start < framed.length; start += BYTES_PER_FIELD) {
    limbs.push(bytesToNumberLE(framed.subarray(start, start + BYTES_PER_FIELD)));
  }
  return hash(limbs);
}

export function hashText(text: string): bigint {
  return hashBytes(new TextEncoder().encode(text.normalize('NFC')));
}

export function toBigInts(fields: readonly Field[]): bigint[] {
  return fields.map((field) => field.toBigInt());
}

export function toFields(elements: readonly bigint[]): Field[] {
  return elements.map((element) => Field(element));
}

function absorb(initial: State, elements: readonly bigint[]): State {
  let state = initial;
  let next = 0;
  do {
    const [first = 0n, second = 0n] = elements.slice(next, next + 2);
    state = permute([(state[0] + first) % MODULUS, (state[1] + second) % MODULUS, state[2]]);
    next += 2;
  } while (next < elements.length);
  return state;
}

function permute(state: State): State {
  if (nativePermutation === undefined) {
    const [a, b, c] = Poseidon.update([Field(state[0]), Field(state[1]), Field(state[2])], []);
    return [a.toBigInt(), b.toBigInt(), c.toBigInt()];
  }
  state.forEach((element, index) => {
    for (let word = 0; word < 4; word++) {
      scratch.setBigUint64(index * 32 + word * 8, element >> BigInt(word * 64), true);
    }
  });
  const bytes = nativePermutation(new Uint8Array(scratch.buffer));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return [readElement(view, 0), readElement(view, 32), readElement(view, 64)];
}

function readElement(view: DataView, offset: number): bigint {
  let element = 0n;
  for (let word = 3; word >= 0; word--) {
    element = (element << 64n) | view.getBigUint64(offset + word * 8, true);
  }
  return element;
}
