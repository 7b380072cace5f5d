import { afterEach, expect, jest, test } from '@jest/globals';
import { Field, Provable } from 'o1js';
import { MODULUS } from '../../src/core/field.js';
import { IndexedMap } from '../../src/core/indexed-map.js';
import { MerkleSet } from '../../src/index.js';
import type { ValueType } from '../../src/spec/types/value-type.js';
import { checkValue } from '../../src/spec/types/values.js';
import { Trial } from './harness.js';

afterEach(() => void jest.restoreAllMocks());

type Lie = (honest: bigint[], index: number) => bigint[];

/** Runs a circuit whose hints pass through `lie`. Later hints are worked out from the lie. */
function runLying(trial: Trial, lie: Lie) {
  const { witness, witnessFields } = Provable;
  let index = 0;
  return trial.run((circuit) => {
    jest.spyOn(Provable, 'witnessFields').mockImplementation((size, compute) =>
      witnessFields(
        size,
        () =>
          lie(
            compute().map((x) => Field(x).toBigInt()),
            index++,
          ) as never,
      ),
    );
    jest.spyOn(Provable, 'witness').mockImplementation(((
      type: typeof Field,
      compute: () => bigint,
    ) =>
      witness(type, () => {
        const honest = type.toFields(type.fromValue(compute())).map((x) => x.toBigInt());
        return type.fromFields(lie(honest, index++).map((x) => Field(x)));
      })) as never);
    try {
      return circuit();
    } finally {
      jest.restoreAllMocks();
    }
  });
}

/** Changes the first hint that is exactly `from`. */
function replacing(from: bigint[], to: bigint[]): Lie {
  let done = false;
  return (honest) => {
    if (done || honest.join() !== from.join()) return honest;
    done = true;
    return to;
  };
}

const division = () => Trial.of('SET INPUT a -7; SET INPUT b 2; OUTPUT a / b;');
const age = () => Trial.of('SET INPUT born 2007-03-01; OUTPUT age(born);');
const fieldOrder = () => Trial.of('SET INPUT a 5 AS field; SET INPUT b 6 AS field; OUTPUT a < b;');

test.each([-1n, 1n])('a quotient that is off by %s is refused', async (error) => {
  const quotient = 35n * 10n ** 17n;
  await expect(runLying(division(), replacing([quotient], [quotient + error]))).rejects.toThrow(
    'wrong quotient',
  );
});

test.each([-1n, 1n])('a birth year that is off by %s is refused', async (error) => {
  await expect(runLying(age(), replacing([2407n], [2407n + error]))).rejects.toThrow('wrong year');
});

test('a Field split as x + p is refused', async () => {
  const alias = [(5n + MODULUS) % 2n ** 128n, (5n + MODULUS) / 2n ** 128n];
  await expect(runLying(fieldOrder(), replacing([5n, 0n], alias))).rejects.toThrow(
    'not split canonically',
  );
});

test('a comparison cannot claim the other answer', async () => {
  const trial = Trial.of('SET INPUT age 17; OUTPUT age >= 18;');
  await expect(runLying(trial, replacing([1n], [0n]))).rejects.toThrow(
    'a comparison is out of range',
  );
});

test.each([
  ['division', division],
  ['age', age],
  ['the order of Fields', fieldOrder],
])('in %s, no single changed hint changes the result', async (_name, make) => {
  let hints = 0;
  const expected = await runLying(make(), (honest) => (hints++, honest));
  expect(expected).toEqual(make().expected());
  expect(hints).toBeGreaterThan(5);
  for (let target = 0; target < hints; target++) {
    for (const error of [-1n, 1n]) {
      const lie: Lie = (honest, index) =>
        index === target ? [honest[0] + error, ...honest.slice(1)] : honest;
      expect(await runLying(make(), lie).catch(() => expected)).toEqual(expected);
    }
  }
});

const banned = MerkleSet.from(['a', 'b', 'c']);
const inSet = (name: string, sets = [banned]) =>
  Trial.of(`SET INPUT name "${name}"; OUTPUT notInSet(name, ${banned.root});`, { sets });
const inList = (name: string) =>
  Trial.of(
    `SET INPUT names ["a", "b", "c"]; SET INPUT name "${name}"; OUTPUT contains(names, name);`,
  );

test.each([
  ['set', 'a', inSet],
  ['set', 'z', inSet],
  ['list', 'a', inList],
  ['list', 'z', inList],
])("a %s opened at another leaf than %s's is refused", async (noun, name, make) => {
  const { open } = IndexedMap.prototype;
  for (const offset of [1, 2, 3]) {
    jest.spyOn(IndexedMap.prototype, 'open').mockImplementation(function (this: IndexedMap, key) {
      const leaves = this.toData().sortedLeaves;
      const honest = leaves.findIndex((leaf) => leaf.key === open.call(this, key).key);
      return open.call(this, leaves[(honest + offset) % leaves.length].key);
    });
    await expect(make(name).run()).rejects.toThrow(`the ${noun} does not open this way`);
  }
});

test('another set cannot stand in for the one with this root', async () => {
  const forged = Object.assign(MerkleSet.from(['b', 'c']), { root: banned.root });
  expect(inSet('a', [forged]).value()).toBe(true);
  await expect(inSet('a', [forged]).run()).rejects.toThrow('the set does not open this way');
});

test('another list cannot stand in for the one that was given', async () => {
  const lie: Lie = (honest, index) => (index === 0 ? [honest[0], honest[1] + 1n] : honest);
  await expect(runLying(inList('z'), lie)).rejects.toThrow('the list does not open this way');
});

test('the number 123 is not absent from a set of text', async () => {
  const set = MerkleSet.from(['123']);
  const trial = Trial.of(`SET INPUT id 123; OUTPUT notInSet(id, ${set.root});`, { sets: [set] });
  await expect(trial.run()).rejects.toThrow('a set of text no numbers');
});

test.each([
  ['uint8', [256n]],
  ['uint32', [2n ** 32n]],
  ['uint64', [MODULUS - 1n]],
  ['int64', [0n, MODULUS - 1n]],
  ['int64', [1n, 2n]],
  ['boolean', [2n]],
  ['number', [10n ** 66n]],
  ['date', [2n ** 60n]],
  ['publicKey', [1n, 2n]],
  [{ bytes: 2 }, [1n, 256n]],
  [{ array: { record: [['a', 'uint8']] }, length: 2 }, [1n, 256n]],
] as [ValueType, bigint[]][])(
  'a witness outside the type %j is refused',
  async (type, elements) => {
    const run = Provable.runAndCheck(() =>
      checkValue(
        type,
        Provable.witnessFields(elements.length, () => elements),
      ),
    );
    await expect(run).rejects.toThrow(/outside its type|out of range/);
  },
);
