/** Random well-typed Specs over one pool of inputs, and values at the edges of their types. */
import fc from 'fast-check';
import { Field, Signature } from 'o1js';
import { MODULUS } from '../../src/core/field.js';
import { claimToJson, toClaim } from '../../src/credential/claims.js';
import type { InputDeclarations, Node } from '../../src/spec/data.js';
import { MerkleSet } from '../../src/spec/merkle-set.js';
import { CheckedSpec } from '../../src/spec/spec.js';
import { NUMERIC_TYPES, type ValueType } from '../../src/spec/types/value-type.js';
import { addressOf, issuer, owner } from './people.js';

const exact = (text: string) => ({ $number: text });
const addresses = [addressOf(owner), addressOf(issuer)];
const largest = `${'9'.repeat(48)}.${'9'.repeat(18)}`;
const numbers = [0, 1, -1, 2, 18, 0.1, -2.5, 1e-18, 255, 10n ** 18n, 10n ** 36n, 10n ** 48n - 1n];
const dates = ['2024-02-29', '2025-02-28', '1969-12-31T23:59:59.999Z', '1970-01-01', '1900-03-01'];

export const sets = [
  MerkleSet.from([1, 18, -2.5, MODULUS - 1n]),
  MerkleSet.from(['AT', '', dates[0], addresses[0], true]),
  MerkleSet.from([]),
];

const signatures = [owner, issuer].map((key) => toClaim(Signature.create(key, [Field(1)])));

const POOL = {
  number: ['number', [...numbers, exact(largest), exact(`-${largest}`)]],
  field: ['field', [0, 1, 18, 2n ** 128n, 10n ** 48n - 1n, 10n ** 48n, MODULUS - 1n]],
  uint8: ['uint8', [0, 1, 18, 255]],
  uint32: ['uint32', [0, 1, 255, 2 ** 32 - 1]],
  uint64: ['uint64', [0, 18, 2n ** 64n - 1n]],
  int64: ['int64', [0, 1, -1, 2n ** 64n - 1n, 1n - 2n ** 64n]],
  boolean: ['boolean', [true, false]],
  string: ['string', ['', 'AT', 'Zoë "\\\n\u202e', 'credential.age', '18', dates[0], addresses[0]]],
  date: ['date', [...dates, '0000-01-01', '9999-12-31T23:59:59.999Z']],
  publicKey: ['publicKey', addresses],
  signature: ['signature', signatures],
  list: [
    'list',
    [
      [],
      [1, 18],
      ['AT', dates[0], ''],
      [1, 'AT'],
      [18n, dates[0], null, [1]],
      [addresses[0], true, { a: 1 }],
    ],
  ],
  any: ['any', [null, 18, 18n, -2.5, 'AT', true, dates[0], '2024-02-29T00:00Z', { b: [1] }]],
  bytes: [{ bytes: 3 }, ['', 'AT', Uint8Array.of(0, 255, 1)]],
  fields: [{ fields: 2 }, [{ $fields: ['0', '1'] }, { $fields: [`${MODULUS - 1n}`, '1'] }]],
  array: [
    { array: 'uint8', length: 2 },
    [
      [0, 18],
      [255, 1],
    ],
  ],
  record: [
    {
      record: [
        ['a.b c', 'number'],
        ['0', 'string'],
      ],
    },
    [
      { 'a.b c': 1, 0: 'AT' },
      { 'a.b c': 1, 0: '' },
    ],
  ],
} satisfies Record<string, [ValueType, unknown[]]>;

type Sort = keyof typeof POOL;
const SORTS = Object.keys(POOL) as Sort[];

// Some names are words of the command language, which its printer has to cope with.
export const poolInputs: InputDeclarations = {
  ...Object.fromEntries(
    SORTS.flatMap((sort) => [
      [`${sort}A`, { role: 'private', type: POOL[sort][0] }],
      [`${sort}B`, { role: 'public', type: POOL[sort][0] }],
    ]),
  ),
  IF: { role: 'constant', type: 'number', value: -2.5 },
  owner: {
    role: 'attestation',
    kind: 'signature',
    type: { record: [['age', 'number']] },
    options: { type: 'Id' },
  },
};

const valueOf = (sort: Sort) => fc.constantFrom<unknown>(...POOL[sort][1]);

/** A value for each public and private input. */
export const arbitraryValues = fc.record(
  Object.fromEntries(SORTS.flatMap((sort) => ['A', 'B'].map((n) => [sort + n, valueOf(sort)]))),
);

type Nodes = fc.Arbitrary<Node>;
const fixed = (op: string, param?: string): Nodes => fc.constant({ op, param });
const literalNode = (type: ValueType, value: unknown): Node => ({
  op: 'literal',
  param: { type, value: claimToJson(toClaim(value)) },
});
const apply = (ops: string, args: Nodes[], param?: Node['param']): Nodes =>
  fc
    .tuple(fc.constantFrom(...ops.split(' ')), ...args)
    .map(([op, ...nodes]) => ({ op, args: nodes, param }) as Node);

const made = new Map<string, Nodes>();

export function arbitraryNode(sort: Sort, depth: number): Nodes {
  const key = `${sort} ${depth}`;
  if (!made.has(key)) {
    const leaf = fc.oneof(
      fixed('input', `${sort}A`),
      fixed('input', `${sort}B`),
      valueOf(sort).map((value) => literalNode(POOL[sort][0], value)),
    );
    const branches = depth === 0 ? [] : operations(sort, (each) => arbitraryNode(each, depth - 1));
    made.set(key, fc.oneof(leaf, ...branches));
  }
  return made.get(key)!;
}

function operations(sort: Sort, of: (sort: Sort) => Nodes): Nodes[] {
  const anyOf = (sorts: readonly Sort[]) => fc.oneof(...sorts.map(of));
  const numeric = anyOf(NUMERIC_TYPES);
  const single = anyOf(SORTS.filter((each) => !['array', 'record', 'bytes'].includes(each)));
  const alike = (ops: string, count: number, sorts: readonly Sort[]) =>
    fc.oneof(
      { weight: 3, arbitrary: apply(ops, Array(count).fill(numeric)) },
      ...sorts.map((each) => apply(ops, Array(count).fill(of(each)))),
    );
  const [condition, credential] = [of('boolean'), fixed('input', 'owner')];
  const root = fc.constantFrom(...sets.map((set) => literalNode('field', set.root)));
  const signer = fc.oneof(of('publicKey'), fixed('owner'));
  const bySort: Partial<Record<Sort, () => Nodes[]>> = {
    boolean: () => [
      alike('equals notEquals oneOf', 2, SORTS),
      alike('oneOf notOneOf', 3, SORTS),
      alike('lessThan lessThanOrEqual greaterThan greaterThanOrEqual', 2, ['date', 'any', 'field']),
      alike('between', 3, ['date', 'any']),
      ...[2, 3].map((count) => apply('and or', Array(count).fill(condition))),
      apply('not and or', [condition]),
      fc.oneof(apply('contains', [of('list'), single]), apply('contains', [of('array'), numeric])),
      apply('inSet notInSet', [single, root]),
      apply('strictContains', [of('list'), single], 3),
      ...[2, 3].map((count) => apply('strictOneOf strictNotOneOf', Array(count).fill(of('any')))),
      fc.oneof(
        apply('verifySignature', [anyOf(['field', 'uint8', 'record']), of('signature'), signer]),
        ...['age', 'a\\.b.c'].map((path) => apply('exists', [credential], path)),
      ),
    ],
    number: () => [
      apply('add sub', [numeric, numeric]),
      apply('mul div', [numeric, numeric]),
      apply('age', [of('date')]),
      apply('ifThenElse', [condition, of('uint8'), anyOf(['field', 'int64'])]),
      fc.oneof(
        apply('property', [of('record')], 'a.b c'),
        apply('property', [credential], 'age'),
        fixed('input', 'IF'),
      ),
    ],
    field: () => [apply('hash', [anyOf(SORTS)]), apply('hash', [single, single])],
    uint8: () => [apply('property', [of('array')], '1')],
    any: () => [apply('textOrNumber', [of('any')])],
    signature: () => [apply('canonical', [of('signature')])],
    date: () => [fixed('now')],
    publicKey: () => [fixed('owner'), apply('issuer', [credential])],
    record: () => [apply('record', [of('number'), of('string')], ['a.b c', '0'])],
  };
  return [apply('ifThenElse', [condition, of(sort), of(sort)]), ...(bySort[sort]?.() ?? [])];
}

/** Mostly conditions and numbers, where the operations are. */
export const arbitraryValueNode = (depth: number): Nodes =>
  fc.oneof(
    { weight: 24, arbitrary: arbitraryNode('boolean', depth) },
    { weight: 10, arbitrary: arbitraryNode('number', depth) },
    ...SORTS.map((sort) => arbitraryNode(sort, depth)),
  );

export const arbitrarySpec = fc
  .tuple(arbitraryNode('boolean', 3), arbitraryValueNode(2))
  .map(([assert, data]) => new CheckedSpec({ inputs: poolInputs, assert, data }));
