import { splitPath } from '../credential/path.js';
import { call, type Expression } from './expression.js';
import { MerkleSet } from './merkle-set.js';
import type { Given, Numeric, NumericShape } from './types/infer.js';

type Operand<S> = Expression<S> | Given<S>;
type Condition = Operand<'boolean'>;
type Quantity = Operand<NumericShape>;
/** What may be compared with a value of shape `S`. */
type Like<S> = S extends NumericShape ? Quantity : Operand<S>;
type Ordered = NumericShape | 'date' | 'any';
type Test = Expression<'boolean'>;
type Key<S> = keyof S & string;

/** Every dotted path into a shape. */
type Path<S> = S extends string
  ? never
  : S extends readonly (infer Item)[]
    ? `${number}` | `${number}.${Path<Item>}`
    : { [K in Key<S>]: K | `${K}.${Path<S[K]>}` }[Key<S>];

type Member<S, K> = K extends keyof S ? S[K] : S extends readonly (infer Item)[] ? Item : never;
type At<S, P> = P extends keyof S
  ? S[P]
  : P extends `${infer K}.${infer Rest}`
    ? At<Member<S, K>, Rest>
    : Member<S, P>;

/** The shape of an expression, a literal, or an object of those. */
export type ShapeOfOperand<O> =
  O extends Expression<infer S>
    ? S
    : O extends Numeric
      ? 'number'
      : O extends boolean
        ? 'boolean'
        : O extends string
          ? 'string'
          : { -readonly [K in keyof O]: ShapeOfOperand<O[K]> };

interface Comparison<Allowed> {
  <S extends Allowed>(a: Expression<S>, b: Like<NoInfer<S>>): Test;
  <S extends Allowed>(a: Like<NoInfer<S>>, b: Expression<S>): Test;
}

interface Conditional {
  <S>(condition: Condition, yes: Expression<S>, no: Expression<NoInfer<S>>): Expression<S>;
  (condition: Condition, yes: Quantity, no: Quantity): Expression<'number'>;
  <S>(condition: Condition, yes: Expression<S>, no: Given<NoInfer<S>>): Expression<S>;
  <S>(condition: Condition, yes: Given<NoInfer<S>>, no: Expression<S>): Expression<S>;
  (condition: Condition, yes: string, no: string): Expression<'string'>;
  (condition: Condition, yes: boolean, no: boolean): Test;
  <const R extends Record<string, unknown>>(
    condition: Condition,
    yes: R,
    no: Record<keyof NoInfer<R>, unknown>,
  ): Expression<ShapeOfOperand<R>>;
}

type Arithmetic = (a: Quantity, b: Quantity) => Expression<'number'>;
type Choice = <S>(value: Expression<S>, options: readonly Like<NoInfer<S>>[]) => Test;
type SetTest = (value: Expression, set: MerkleSet | Operand<'field'>) => Test;

export interface OperationBuilders {
  /** A member of an attestation or a record, by its dotted path. */
  property<S, const P extends Path<S>>(parent: Expression<S>, path: P): Expression<At<S, P>>;
  record<const R extends Record<string, unknown>>(members: R): Expression<ShapeOfOperand<R>>;
  equals: Comparison<unknown>;
  notEquals: Comparison<unknown>;
  lessThan: Comparison<Ordered>;
  lessThanOrEqual: Comparison<Ordered>;
  greaterThan: Comparison<Ordered>;
  greaterThanOrEqual: Comparison<Ordered>;
  /** Includes both ends. */
  between<S extends Ordered>(
    value: Expression<S>,
    low: Like<NoInfer<S>>,
    high: Like<NoInfer<S>>,
  ): Test;
  and(...conditions: Condition[]): Test;
  or(...conditions: Condition[]): Test;
  not(condition: Condition): Test;
  ifThenElse: Conditional;
  add: Arithmetic;
  sub: Arithmetic;
  /** Cut toward zero after 18 decimal places, as is `div`. */
  mul: Arithmetic;
  div: Arithmetic;
  oneOf: Choice;
  notOneOf: Choice;
  /** The set may be given by its root, as an input. */
  inSet: SetTest;
  notInSet: SetTest;
  contains(list: Expression<'list' | readonly unknown[]>, item: unknown): Test;
  /** `contains`, for a list of at most `most` items (default 64), all of the item's kind. */
  strictContains(list: Expression<'list'>, item: unknown, most?: number): Test;
  /** Whether a credential has an attribute, which its shape need not name. */
  exists(credential: Expression<object>, path: string): Test;
  /** Whole calendar years at the presentation's checked time. */
  age(birthDate: Operand<'date'>): Expression<'number'>;
  now: Expression<'date'>;
  owner: Expression<'publicKey'>;
  issuer(credential: Expression<object>): Expression<'publicKey'>;
  /** Poseidon over the values' fields; see `fieldsOf`. */
  hash(...values: unknown[]): Expression<'field'>;
  verifySignature(
    message: unknown,
    signature: Operand<'signature'>,
    publicKey: Operand<'publicKey'>,
  ): Test;
  /** Whether an `Input.proof`, which is always verified, has this public input. */
  verifyProof<S>(proof: Expression<{ publicInput: S }>, publicInput: Like<NoInfer<S>>): Test;
}

const plain =
  <S>(op: string) =>
  (...operands: unknown[]): Expression<S> =>
    call(op, operands);

const choice =
  (op: string): Choice =>
  (value, options) =>
    call(op, [value, ...options]);

const setTest =
  (op: string): SetTest =>
  (value, set) =>
    call(op, [value, set instanceof MerkleSet ? set.root : set]);

export const Operation: OperationBuilders = {
  property: (parent, path) =>
    splitPath(path as string).reduce<Expression>(
      (node, key) => call('property', [node], key),
      parent,
    ) as never,
  record: (members) => call('record', Object.values(members), Object.keys(members)),
  equals: plain('equals'),
  notEquals: plain('notEquals'),
  lessThan: plain('lessThan'),
  lessThanOrEqual: plain('lessThanOrEqual'),
  greaterThan: plain('greaterThan'),
  greaterThanOrEqual: plain('greaterThanOrEqual'),
  between: plain('between'),
  and: plain('and'),
  or: plain('or'),
  not: plain('not'),
  ifThenElse: plain<never>('ifThenElse'),
  add: plain('add'),
  sub: plain('sub'),
  mul: plain('mul'),
  div: plain('div'),
  oneOf: choice('oneOf'),
  notOneOf: choice('notOneOf'),
  inSet: setTest('inSet'),
  notInSet: setTest('notInSet'),
  contains: plain('contains'),
  strictContains: (list, item, most) => call('strictContains', [list, item], most),
  exists: (credential, path) => call('exists', [credential], path),
  age: plain('age'),
  now: call('now', []),
  owner: call('owner', []),
  issuer: plain('issuer'),
  hash: plain('hash'),
  verifySignature: plain('verifySignature'),
  verifyProof: plain('verifyProof'),
};
