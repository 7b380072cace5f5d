import { Bool, Poseidon, Provable } from 'o1js';
import { Domain } from '../../core/domains.js';
import { hash, hashText } from '../../core/hash.js';
import { IndexedMap, type MapOpening } from '../../core/indexed-map.js';
import { attributeOf, commitmentOf, MEMBER_MAP_HEIGHT, Tag } from '../../credential/attribute.js';
import { claimAt, type Claim } from '../../credential/claims.js';
import { InputError } from '../../errors.js';
import { ONE_BLOCK_BYTES } from '../../gadgets/bytes.js';
import { hasEntry } from '../../gadgets/map-lookup.js';
import type { TypedNode } from '../data.js';
import { isNumberTag, SET_MAP_HEIGHT, type MerkleSet } from '../merkle-set.js';
import { rowsToHash } from '../rows.js';
import { codecOf } from '../types/leaf-codecs.js';
import { isArrayType, membersOfType, type LeafType } from '../types/value-type.js';
import { nounOf, splitMembers } from '../types/values.js';
import {
  requireType,
  undefinedResult,
  wrongType,
  type Definitions,
  type OperationDefinition,
  type Value,
  type World,
} from './definition.js';
import { comparable, fieldsEqual, rowsToCompare, valuesEqual } from './equality.js';

export const membershipOperations: Definitions = {
  contains: {
    arity: [2, 2],
    takes: ['list', (list) => (isArrayType(list) ? list.array : undefined)],
    gives: 'boolean',
    type([list, item]) {
      if (isArrayType(list.type)) {
        const { array } = list.type;
        if (!comparable(array, item.type))
          wrongType(`cannot compare ${nounOf(array)} with ${nounOf(item.type)}`);
      } else {
        requireType(list, 'list');
        requireSingle(item);
      }
      return 'boolean';
    },
    evaluate([list, item]) {
      if (list.type === 'list')
        return (
          commitmentOf(list.value as Claim[]).members.get(hash(identityOf(item))) !== undefined
        );
      return (membersOfType(list.type) ?? []).some(([key, type]) =>
        valuesEqual({ type, value: claimAt(list.value, [key]) as Claim }, item),
      );
    },
    circuit([list, item]) {
      if (list.type !== 'list') {
        const matches = splitMembers(list.type, list.fields).map(({ type, fields }) =>
          fieldsEqual({ type, value: fields }, { type: item.type, value: item.fields }),
        );
        return [Bool.anyTrue(matches).toField()];
      }
      const message = 'the list does not open this way';
      let members: IndexedMap;
      const [contents, root] = Provable.witnessFields(2, () => {
        const commitment = commitmentOf(list.plain() as Claim[]);
        members = commitment.members;
        return [commitment.contents, members.root];
      });
      Poseidon.hash([contents, root]).assertEquals(list.fields[0], message);
      const key = Poseidon.hash(codecOf(item.type as LeafType).identify(item.fields));
      const opening = (): MapOpening => members.open(key.toBigInt());
      return [hasEntry({ height: MEMBER_MAP_HEIGHT, root, key, opening, message }).toField()];
    },
    words: ([list, item]) => `${list} contains ${item}`,
    rows: ({ args: [list, item] }) =>
      isArrayType(list.type)
        ? list.type.length * rowsToCompare(list.type.array, item.type)
        : 520 + rowsToHash(item.type),
  },

  inSet: setMembership(true),
  notInSet: setMembership(false),
};

function setMembership(wanted: boolean): OperationDefinition {
  const message = 'the set does not open this way';
  const mismatch = 'a set of numbers holds no text, and a set of text no numbers';
  return {
    arity: [2, 2],
    takes: ['free', 'field'],
    gives: 'boolean',
    type([item, root]) {
      requireSingle(item);
      requireType(root, 'field');
      return 'boolean';
    },
    evaluate([item, root], _node, world) {
      const set = setWithRoot(world, root.value as bigint);
      const identity = identityOf(item);
      if (!set.isEmpty && isNumberTag(identity[0]) !== set.holdsNumbers) undefinedResult(mismatch);
      return (set.map.get(hash(identity)) !== undefined) === wanted;
    },
    circuit(
      [
        item,
        {
          fields: [setRoot],
        },
      ],
      _node,
      world,
    ) {
      const set = (): MerkleSet => setWithRoot(world.plain(), setRoot.toBigInt());
      const [holdsNumbers, root] = Provable.witnessFields(2, () => [
        BigInt(set().holdsNumbers),
        set().map.root,
      ]);
      Poseidon.hashWithPrefix(Domain.set, [holdsNumbers, root]).assertEquals(setRoot, message);
      const [tag, payload] = codecOf(item.type as LeafType).identify(item.fields);
      const isNumber = tag.equals(Tag.number).or(tag.equals(Tag.field));
      const isEmpty = root.equals(IndexedMap.from(SET_MAP_HEIGHT).root);
      isNumber.toField().equals(holdsNumbers).or(isEmpty).assertTrue(mismatch);
      const key = Poseidon.hash([tag, payload]);
      const opening = (): MapOpening => set().map.open(key.toBigInt());
      const found = hasEntry({ height: SET_MAP_HEIGHT, root, key, opening, message });
      return [(wanted ? found : found.not()).toField()];
    },
    words: ([item, root]) => `${item} is ${wanted ? '' : 'not '}in the set with root ${root}`,
    rows: ({ args: [item] }) => 700 + rowsToHash(item.type),
  };
}

function requireSingle({ type }: TypedNode): void {
  if (membersOfType(type) !== undefined) wrongType(`looks for a single value, not ${nounOf(type)}`);
  // Such bytes may have been signed as text, and would then seem absent from where the text is.
  if (typeof type !== 'string' && 'bytes' in type && type.bytes <= ONE_BLOCK_BYTES) {
    wrongType(`cannot look for ${nounOf(type)}; declare the value as string or any`);
  }
}

/** The plain twin of a codec's `identify`. */
function identityOf({ type, value }: Value): bigint[] {
  return type === 'string' ? [Tag.text, hashText(value as string)] : attributeOf(value).slice(0, 2);
}

function setWithRoot(world: World, root: bigint): MerkleSet {
  const set = world.sets.find((candidate) => candidate.root === root);
  if (set === undefined)
    throw new InputError('SET_MISSING', `the set with root ${root} was not given`);
  return set;
}
