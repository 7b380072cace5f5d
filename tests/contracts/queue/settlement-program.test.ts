import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { Bool, Field, IndexedMerkleMap, Provable } from 'o1js';
import { applyEntries, mergeSettlements, NULLIFIER_MAP_HEIGHT } from '../../../contracts/index.js';
import { planSettlement, proveSettlement, proveStep } from '../../../contracts/index.js';
import {
  sliceOf,
  witnessMap,
  writeFirstIf,
  writeIf,
} from '../../../contracts/gadgets/map-slice.js';
import { Actions } from '../../../contracts/queue/entries.js';
import { SettlementRange } from '../../../contracts/queue/settlement-program.js';
import { MODULUS } from '../../../src/core/field.js';
import { hash } from '../../../src/core/hash.js';
import { IndexedMap } from '../../../src/core/indexed-map.js';
import '../../support/chain-speed.js';

const OFF = { proofsEnabled: false };
const EMPTY = Actions.emptyActionState().toBigInt();
const entry = (key: bigint, message = 0n) => ({ policyId: 1n, key, message });
const scattered = (seed: number) => entry(hash([BigInt(seed)]));
const emptyMap = () => IndexedMap.from(NULLIFIER_MAP_HEIGHT);
const planOf = (keys: bigint[], map = emptyMap()) =>
  planSettlement({ map, actionState: EMPTY, pending: keys.map((key) => [entry(key)]) });

afterEach(() => void jest.restoreAllMocks());

describe('a plan', () => {
  test('drains 1,000 actions in bounded rounds while more arrive', () => {
    // Updates of 1 to 4 actions, of which 300 repeat an earlier key.
    const actions = Array.from({ length: 1000 }, (_, index) => scattered(index % 700));
    const pending = Array.from({ length: 400 }, (_, index) => actions.splice(0, 1 + (index % 4)));
    const all = pending.flat();
    let state = { map: emptyMap(), actionState: EMPTY };
    let rounds = 0;
    for (; pending.length > 0; rounds++) {
      const plan = planSettlement({ ...state, pending });
      expect(plan.steps.length).toBeLessThanOrEqual(12);
      if (rounds === 0) expect(plan.counted.length).toBeGreaterThanOrEqual(256);
      pending.splice(0, plan.updates);
      state = plan;
      if (rounds >= 3) continue;
      pending.push([scattered(1000 + rounds)]);
      all.push(scattered(1000 + rounds));
    }
    const expected = emptyMap();
    expect(applyEntries(expected, all)).toHaveLength(703);
    expect([rounds, state.map.root]).toEqual([4, expected.root]);
  });

  test('is proved from JSON, with a long update split and a long backlog linked', async () => {
    const map = emptyMap();
    applyEntries(
      map,
      Array.from({ length: 300 }, (_, seed) => scattered(seed)),
    );
    const long = Array.from({ length: 26 }, (_, index) => scattered(290 + index));
    const pending = [long, ...Array(1001).fill([entry(1n)])];
    const plan = planSettlement({ map, actionState: EMPTY, pending, maxActions: 1 });
    expect(plan.steps.map(({ actions, links }) => [actions.length, links.length])).toEqual([
      [24, 0],
      [2, 1000],
      [0, 1],
    ]);
    const { proof } = await proveSettlement(JSON.parse(JSON.stringify(plan.steps)), OFF);
    const { from, to } = SettlementRange.fromFields(proof.publicInput.map((field) => Field(field)));
    expect([from.root, to.root].map((root) => root.toBigInt())).toEqual([map.root, plan.map.root]);
    expect([map.length, plan.map.length]).toEqual([301, 317]);
  });

  test('needs something to settle', () => {
    expect(() => planOf([])).toThrow(/needs updates that have actions/);
  });
});

describe('a step', () => {
  test('takes keys at the edges of the field once each, and skips key 0', async () => {
    const keys = [MODULUS - 1n, 0n, 1n, 2n ** 254n, 2n ** 254n - 1n, 2n ** 254n + 1n];
    const first = planOf(keys);
    await proveStep(first.steps[0], OFF);
    expect(first.map.length).toBe(6);
    const again = planOf(keys, first.map);
    await proveStep(again.steps[0], OFF);
    expect([again.counted, again.map.root]).toEqual([[], first.map.root]);
  });

  test('refuses a map with the right leaves and another length', async () => {
    const [step] = planOf([5n]).steps;
    const map = { ...step.map, length: 2 };
    await expect(proveStep({ ...step, map }, OFF)).rejects.toThrow(/map is not the one/);
  });

  test('refuses any other end than its own', async () => {
    const [step] = planOf([5n]).steps;
    for (const index of [4, 5, 6, 7]) {
      await expect(proveStep({ ...step, range: step.range.with(index, '1') }, OFF)).rejects.toThrow(
        /does not end where it claims/,
      );
    }
  });

  test('cannot count a key again by hiding its leaf', async () => {
    const [step] = planOf([5n], planOf([3n, 5n, 9n]).map).steps;
    const leaves = step.map.leaves.filter(({ key }) => key !== '5');
    await expect(proveStep({ ...step, map: { ...step.map, leaves } }, OFF)).rejects.toThrow(
      /Invalid leaf \(root\)/,
    );
  });

  test('merges only with the one that follows it', async () => {
    const [a, b] = await Promise.all([5n, 6n].map((key) => proveStep(planOf([key]).steps[0], OFF)));
    await expect(mergeSettlements(a, b, OFF)).rejects.toThrow(/do not meet/);
  });
});

describe('a dishonest prover', () => {
  const HEIGHT = 4;
  const map = IndexedMap.from(
    HEIGHT,
    [3n, 5n, 9n].map((key) => [key, 1n] as const),
  );
  const witnessed = () => witnessMap(HEIGHT, () => sliceOf(map, [3n, 5n, 9n]));

  test("corrupts the map with o1js's skipped write, but not with ours", async () => {
    const prototype = Object.getPrototypeOf(IndexedMerkleMap(HEIGHT).prototype);
    const honest = prototype._findLeaf;
    // Offers the leaf of key 3, rather than the last, as the one before key 0.
    jest.spyOn(prototype, '_findLeaf').mockImplementation(function (this: unknown) {
      return honest.call(this, 4n);
    });
    const rootAfter = async (skip: (inCircuit: IndexedMerkleMap) => unknown) => {
      let root = 0n;
      await Provable.runAndCheck(() => {
        const inCircuit = witnessed();
        skip(inCircuit);
        const after = inCircuit.root;
        Provable.asProver(() => void (root = after.toBigInt()));
      });
      return root;
    };
    expect(await rootAfter((it) => it.setIf(false, 7n, 1n))).not.toBe(map.root);
    expect(await rootAfter((it) => writeIf(it, Bool(false), Field(7), Field(1)))).toBe(map.root);
    expect(await rootAfter((it) => writeIf(it, Bool(true), Field(0), Field(1)))).toBe(map.root);
  });

  test("cannot replace a key's first value", () => {
    const inCircuit = witnessed();
    // The first witness is the value that the key is said to have.
    jest.spyOn(Provable, 'witness').mockReturnValueOnce(Field(0));
    expect(() => writeFirstIf(inCircuit, Bool(true), Field(5), Field(2))).toThrow(/first use/);
  });
});
