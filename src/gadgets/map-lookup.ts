import { Poseidon, Provable, type Bool, type Field } from 'o1js';
import type { MapOpening } from '../core/indexed-map.js';
import { limbsLess, toLimbs } from './range.js';

export interface MapQuery {
  height: number;
  root: Field;
  key: Field;
  /** Run by the prover only. Nothing it returns is trusted. */
  opening: () => MapOpening;
  message: string;
}

/** The value at a key that must be in an `IndexedMap`. */
export function readEntry(query: MapQuery): Field {
  const leaf = provenLeaf(query);
  leaf.key.assertEquals(query.key, query.message);
  return leaf.value;
}

/** Whether a key is in an `IndexedMap`. Either answer is proved. */
export function hasEntry(query: MapQuery): Bool {
  const leaf = provenLeaf(query);
  const found = leaf.key.equals(query.key);
  const key = toLimbs(query.key);
  const isAfterLeaf = limbsLess(toLimbs(leaf.key), key);
  const isBeforeNext = limbsLess(key, toLimbs(leaf.nextKey)).or(leaf.nextKey.equals(0));
  found.or(isAfterLeaf.and(isBeforeNext)).assertTrue(query.message);
  return found;
}

function provenLeaf(query: MapQuery): Record<'key' | 'value' | 'nextKey', Field> {
  const depth = query.height - 1;
  const [key, value, nextKey, length, ...path] = Provable.witnessFields(4 + 2 * depth, () => {
    const { key, value, nextKey, length, index, siblings } = query.opening();
    const steps = siblings.flatMap((sibling, level) => [BigInt((index >> level) & 1), sibling]);
    return [key, value, nextKey, BigInt(length), ...steps];
  }) as Field[];
  let node = Poseidon.hash([key, value, nextKey]);
  for (let level = 0; level < depth; level++) {
    const isRight = path[2 * level].assertBool().toField();
    const sibling = path[2 * level + 1];
    const swap = isRight.mul(sibling.sub(node));
    node = Poseidon.hash([node.add(swap), sibling.sub(swap)]);
  }
  Poseidon.hash([node, length]).assertEquals(query.root, query.message);
  return { key, value, nextKey };
}
