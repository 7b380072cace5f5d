/**
 * Operations that have no result for a value of another kind than the one sought, so that "no match"
 * can be relied on. `faults.ts` puts them into a Spec wherever that answer helps the owner.
 */
import { Bool, Field } from 'o1js';
import { attributeOf, commitmentOf, Tag } from '../../credential/attribute.js';
import { CLAIM_LIMITS, type Claim } from '../../credential/claims.js';
import { assertCanonicalScalar } from '../../gadgets/curve.js';
import { itemTags } from '../../gadgets/list-items.js';
import { codecOf } from '../types/leaf-codecs.js';
import type { LeafType } from '../types/value-type.js';
import {
  MANY,
  requireType,
  undefinedResult,
  wrongType,
  type Definitions,
  type OperationDefinition,
} from './definition.js';
import { equalityOperations } from './equality.js';
import { membershipOperations } from './membership.js';

const DEFAULT_CAPACITY = 64;
const NOT_SINGLE =
  'a value of another kind than text or a number cannot be shown absent from a set';
const UNLIKE = 'a value of another kind, a list or an object cannot be shown to differ';
const UNLIKE_ITEM = 'the list holds an item of another kind than the single value sought';

const { contains } = membershipOperations;

export const strictOperations: Definitions = {
  textOrNumber: {
    arity: [1, 1],
    takes: ['any'],
    gives: 'any',
    atomic: true,
    type([value]) {
      requireType(value, 'any');
      return 'any';
    },
    evaluate: ([{ value }]) =>
      [Tag.text, Tag.number].some((kind) => kind === kindOfClaim(value))
        ? value
        : undefinedResult(NOT_SINGLE),
    circuit([{ fields }]) {
      const kind = kindOfTag(fields[0]);
      kind.equals(Tag.text).or(kind.equals(Tag.number)).assertTrue(NOT_SINGLE);
      return fields;
    },
    words: ([value]) => `${value} (text or a number)`,
    rows: () => 18,
  },

  strictOneOf: strictly(equalityOperations.oneOf, true),
  strictNotOneOf: strictly(equalityOperations.notOneOf, false),

  // A list's member map says nothing of its items' kinds, so every item is opened.
  strictContains: {
    ...contains,
    param(capacity = DEFAULT_CAPACITY) {
      const most = CLAIM_LIMITS.values;
      const isValid = typeof capacity === 'number' && Number.isInteger(capacity);
      return isValid && capacity >= 1 && capacity <= most
        ? capacity
        : wrongType(`the most items in the list must be 1 to ${most}`);
    },
    type(args, ...rest) {
      requireType(args[0], 'list');
      return contains.type(args, ...rest);
    },
    evaluate(args, node, world) {
      const [items, kind] = [args[0].value as Claim[], kindOfClaim(args[1].value)];
      if (items.length > (node.param as number)) {
        undefinedResult(
          `a list has more than ${node.param} items; the Spec can allow more with strictContains(list, item, most)`,
        );
      }
      if (!isSingle(kind) || items.some((item) => kindOfClaim(item) !== kind))
        undefinedResult(UNLIKE_ITEM);
      return contains.evaluate(args, node, world);
    },
    circuit(args, node, world) {
      const [list, item] = args;
      const result = contains.circuit(args, node, world);
      const kind = kindOfTag(codecOf(item.type as LeafType).identify(item.fields)[0]);
      isSingleKind(kind).assertTrue(UNLIKE_ITEM);
      const slots = itemTags({
        payload: list.fields[0],
        capacity: node.param as number,
        opening() {
          const items = list.plain() as Claim[];
          return { items: items.map(attributeOf), membersRoot: commitmentOf(items).members.root };
        },
        message: 'the list does not open this way',
      });
      for (const { tag, isUsed } of slots)
        isUsed.implies(kindOfTag(tag).equals(kind)).assertTrue(UNLIKE_ITEM);
      return result;
    },
    words: ([list, item], { param }) =>
      `${list} (at most ${param} items, of the kind sought) contains ${item}`,
    rows: (node) => contains.rows(node) + 160 + 60 * (node.param as number),
  },

  /** Adding the group order to `s` gives other fields that verify as well. */
  canonical: {
    arity: [1, 1],
    takes: ['signature'],
    gives: 'signature',
    atomic: true,
    type([signature]) {
      requireType(signature, 'signature');
      return 'signature';
    },
    // The type's own cast admits no other form.
    evaluate: ([{ value }]) => value,
    circuit([{ fields }]) {
      assertCanonicalScalar(fields[1], fields[2]);
      return fields;
    },
    words: ([signature]) => signature,
    rows: () => 110,
  },
};

/** `loose`, for a value that matches an option or is a single value of some option's kind. */
function strictly(loose: OperationDefinition, wanted: boolean): OperationDefinition {
  return {
    arity: [2, MANY],
    takes: ['any'],
    gives: 'boolean',
    type(args) {
      args.forEach((arg) => requireType(arg, 'any'));
      return 'boolean';
    },
    evaluate(args, node, world) {
      const result = loose.evaluate(args, node, world);
      const [kind, ...others] = args.map(({ value }) => kindOfClaim(value));
      const isAlike = isSingle(kind) && others.includes(kind);
      return result === wanted || isAlike ? result : undefinedResult(UNLIKE);
    },
    circuit(args, node, world) {
      const [result] = loose.circuit(args, node, world);
      const [kind, ...others] = args.map(({ fields }) => kindOfTag(fields[0]));
      const isAlike = isSingleKind(kind).and(Bool.anyTrue(others.map((it) => it.equals(kind))));
      result.equals(Number(wanted)).or(isAlike).assertTrue(UNLIKE);
      return [result];
    },
    words: (args, ...rest) =>
      (args.length > 2 ? loose : equalityOperations[wanted ? 'equals' : 'notEquals']).words(
        args,
        ...rest,
      ),
    rows: (node) => loose.rows(node) + 14 * node.args.length + 12,
  };
}

/** A kind is a tag, but that a date or an address is text, and a large Field a number. */
const KINDS = new Map<bigint, bigint>([
  [Tag.field, Tag.number],
  [Tag.date, Tag.text],
  [Tag.address, Tag.text],
]);

function kindOfClaim(claim: Claim): bigint {
  const [tag] = attributeOf(claim);
  return KINDS.get(tag) ?? tag;
}

function kindOfTag(tag: Field): Field {
  const shifts = [...KINDS].map(([from, to]) => Field(from - to).mul(tag.equals(from).toField()));
  return shifts.reduce((kind, shift) => kind.sub(shift), tag).seal();
}

function isSingle(kind: bigint): boolean {
  return kind !== Tag.list && kind !== Tag.record;
}

function isSingleKind(kind: Field): Bool {
  return kind.equals(Tag.list).or(kind.equals(Tag.record)).not();
}
