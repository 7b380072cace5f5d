import { bytesToNumberLE } from '@noble/curves/utils.js';
import { Field, Poseidon, Provable, type Bool } from 'o1js';
import { Domain } from '../core/domains.js';

export interface ListQuery {
  /** The list's signed payload. */
  payload: Field;
  capacity: number;
  /** Run by the prover only. Nothing it returns is trusted. */
  opening: () => { items: readonly (readonly bigint[])[]; membersRoot: bigint };
  message: string;
}

/** The tag of every item of a list of at most `capacity` items. Slots past its end are unused. */
export function itemTags(query: ListQuery): { tag: Field; isUsed: Bool }[] {
  const { payload, capacity, message } = query;
  const [length, root, ...fields] = Provable.witnessFields(2 + 3 * capacity, () => {
    const { items, membersRoot } = query.opening();
    const padded = Array.from({ length: capacity }, (_, at) => items[at] ?? [0n, 0n, 0n]);
    return [BigInt(items.length), membersRoot, ...padded.flat()];
  }) as Field[];
  let hasEnded = length.equals(0);
  const slots = Array.from({ length: capacity }, (_, at) => {
    const attribute = fields.slice(3 * at, 3 * at + 3);
    const isUsed = hasEnded.not();
    hasEnded = hasEnded.or(length.equals(at + 1));
    return { tag: attribute[0], isUsed, hash: Poseidon.hash(attribute).mul(isUsed.toField()) };
  });
  hasEnded.assertTrue(`a list has more than ${capacity} items`);

  // The sponge takes two fields a block, padded with zero; the digest follows the last used block.
  const prefix = Field(bytesToNumberLE(new TextEncoder().encode(Domain.list)));
  let state = Poseidon.update(Poseidon.initialState(), [prefix]);
  state = Poseidon.update(state, [length, slots[0].hash]);
  let [contents] = state;
  for (let at = 1; at < capacity; at += 2) {
    state = Poseidon.update(state, [slots[at].hash, slots[at + 1]?.hash ?? Field(0)]);
    contents = Provable.if(slots[at].isUsed, state[0], contents);
  }
  Poseidon.hash([contents, root]).assertEquals(payload, message);
  return slots;
}
