/**
 * Most of a proofs-off transaction's time is o1js's JavaScript Poseidon. This gives o1js its own
 * native permutation instead. The ledger hashes by itself, so a wrong result would fail every test.
 */
import { nativePermutation } from '#platform';
import { bytesToNumberLE, concatBytes, numberToBytesLE } from '@noble/curves/utils.js';
import { Poseidon } from '../../node_modules/o1js/dist/node/bindings/crypto/poseidon.js';
import { mod } from '../../src/core/field.js';

function update(initial: bigint[], input: bigint[]) {
  let state = initial;
  for (let next = 0; next === 0 || next < input.length; next += 2) {
    const added = [input[next] ?? 0n, input[next + 1] ?? 0n, 0n];
    const bytes = state.map((element, index) => numberToBytesLE(mod(element + added[index]), 32));
    const permuted = new Uint8Array(nativePermutation!(concatBytes(...bytes)));
    state = [0, 32, 64].map((offset) => bytesToNumberLE(permuted.subarray(offset, offset + 32)));
  }
  return state;
}

if (nativePermutation !== undefined) {
  Object.assign(Poseidon, { update, hash: (input: bigint[]) => update([0n, 0n, 0n], input)[0] });
}
