import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { AccountUpdate, Bool, Field, PrivateKey, Provable } from 'o1js';
import { issuerRoots } from '../../../contracts/registry/state.js';
import { nullifierRoots } from '../../../contracts/verifier/state.js';

const ROOT = 7n;
const NEW_ROOT = 8n;
const NOT_ONE_SLOT = 'the root must be in one slot of the ring';
const address = PrivateKey.random().toPublicKey();

afterEach(() => void jest.restoreAllMocks());

type Options = { isSome: Bool; value: Field }[];

/** The state fields that are set, by position. */
function setFields(options: Options): Record<number, bigint> {
  return Object.fromEntries(
    options.flatMap(({ isSome, value }, index) =>
      isSome.toField().toBigInt() === 0n ? [] : [[index, value.toBigInt()]],
    ),
  );
}

/** Runs a circuit whose one hint is `hint`. The hint's type still adds its own constraints. */
async function runWithHint(hint: bigint[], circuit: (update: AccountUpdate, root: Field) => void) {
  const { witness } = Provable;
  let result = { requires: {}, writes: {} };
  await Provable.runAndCheck(() => {
    const update = AccountUpdate.default(address);
    const root = witness(Field, () => ROOT);
    jest
      .spyOn(Provable, 'witness')
      .mockImplementationOnce(((type: typeof Field) =>
        witness(type, () => type.fromFields(hint.map((x) => Field(x))))) as never);
    circuit(update, root);
    Provable.asProver(() => {
      result = {
        requires: setFields(update.body.preconditions.account.state),
        writes: setFields(update.update.appState),
      };
    });
  });
  return result;
}

describe.each([
  ['issuer', issuerRoots],
  ['nullifier', nullifierRoots],
])('the ring of %s roots', (_name, ring) => {
  const last = ring.size - 1;

  const requireRecent = (flags: Record<number, bigint>, isNeeded = true) =>
    runWithHint(
      Array.from({ length: ring.size }, (_, slot) => flags[slot] ?? 0n),
      (update, root) => ring.requireRecent(update, root, Bool(isNeeded)),
    );

  const advance = (newest: number) =>
    runWithHint([BigInt(newest)], (update, root) => ring.advance(update, root, Field(NEW_ROOT)));

  test.each([0, 1, last])('flag %i requires the root in that slot alone', async (slot) => {
    const { requires } = await requireRecent({ [slot]: 1n });
    expect(requires).toEqual({ [1 + slot]: ROOT });
  });

  test.each([true, false])('no flag is refused when isNeeded is %s', async (isNeeded) => {
    await expect(requireRecent({}, isNeeded)).rejects.toThrow(NOT_ONE_SLOT);
  });

  test('two flags are refused', async () => {
    await expect(requireRecent({ 0: 1n, [last]: 1n })).rejects.toThrow(NOT_ONE_SLOT);
  });

  test.each([0, last - 1])('flags 2 and -1 from slot %i are refused', async (slot) => {
    // They sum to one. The gate that refuses them has no message, so the stack must name it.
    await expect(requireRecent({ [slot]: 2n, [slot + 1]: -1n })).rejects.toMatchObject({
      message: expect.stringContaining('Constraint unsatisfied'),
      stack: expect.stringContaining('assertBool'),
    });
  });

  test.each([
    [0, 1],
    [last, 0],
  ])('an advance from slot %i requires it and writes slot %i', async (newest, next) => {
    expect(await advance(newest)).toEqual({
      requires: { 0: BigInt(newest), [1 + newest]: ROOT },
      writes: { 0: BigInt(next), [1 + next]: NEW_ROOT },
    });
  });

  test.each([-1, ring.size])('an advance from slot %i is refused', async (newest) => {
    await expect(advance(newest)).rejects.toThrow(NOT_ONE_SLOT);
  });
});
