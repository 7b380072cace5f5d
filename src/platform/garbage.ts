import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const TOLERATED_BYTES = 64 * 2 ** 20;
let smallestHeap = Infinity;

/**
 * A proof leaves about 25 MiB behind, which V8 would let pile up for dozens of proofs, along with
 * native memory that it cannot see. This collects after every few.
 */
export function limitGarbage(): void {
  smallestHeap = Math.min(smallestHeap, heapBytes());
  if (heapBytes() - smallestHeap < TOLERATED_BYTES) return;
  (globalThis.gc ?? borrowCollector())();
  smallestHeap = heapBytes();
}

function heapBytes(): number {
  return getHeapStatistics().used_heap_size;
}

function borrowCollector(): () => void {
  setFlagsFromString('--expose-gc');
  try {
    return runInNewContext('gc');
  } finally {
    setFlagsFromString('--no-expose-gc');
  }
}
