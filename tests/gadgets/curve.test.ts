import { expect, test } from '@jest/globals';
import Client from 'mina-signer';
import { Field, Group, Nullifier, PrivateKey, Provable, PublicKey, Signature } from 'o1js';
import { isNullifierValid, isSignatureValid, toCurveKey } from '../../src/gadgets/curve.js';

const client = new Client({ network: 'mainnet' });
const keys = [1n, 2n, 3n, 77n, 1n << 200n].map((scalar) => PrivateKey.fromBigInt(scalar));
const variables = (values: number[]) => values.map((value) => Provable.witness(Field, () => value));

async function answer(circuit: () => { toBoolean(): boolean }) {
  let result: boolean | undefined;
  await Provable.runAndCheck(() => {
    const bool = circuit();
    Provable.asProver(() => (result = bool.toBoolean()));
  });
  return result;
}

test.each(keys.map((key, index) => [index, key]))(
  'signatures agree with o1js (key %i)',
  async (_, key) => {
    const signature = Signature.fromBase58(client.signFields([1n, 2n], key.toBase58()).signature);
    const signer = key.toPublicKey();
    const negated = PublicKey.fromGroup(signer.toGroup().neg());
    const cases: [Signature, PublicKey, number[], boolean][] = [
      [signature, signer, [1, 2], true],
      [signature, signer, [1, 3], false],
      [signature, negated, [1, 2], false],
      [new Signature(signature.r, signature.s.neg()), signer, [1, 2], false],
    ];
    for (const [candidate, publicKey, message, expected] of cases) {
      expect(candidate.verify(publicKey, message.map(Field)).toBoolean()).toBe(expected);
      const inCircuit = await answer(() =>
        isSignatureValid(
          Provable.witness(Signature, () => candidate),
          toCurveKey(Provable.witness(PublicKey, () => publicKey)),
          variables(message),
        ),
      );
      expect(inCircuit).toBe(expected);
    }
  },
);

test.each(keys.map((key, index) => [index, key]))(
  "a wallet's nullifier verifies (key %i)",
  async (_, key) => {
    const json = client.createNullifier([4n, 5n], key.toBase58());
    const check = (message: number[], change = (_: Nullifier) => {}) => {
      const nullifier = Nullifier.fromJSON(json);
      change(nullifier);
      return answer(() =>
        isNullifierValid(
          Provable.witness(Nullifier, () => nullifier) as Nullifier,
          variables(message),
        ),
      );
    };
    expect(await check([4, 5])).toBe(true);
    expect(await check([4, 6])).toBe(false);
    expect(await check([4, 5], (n) => (n.public.nullifier = n.public.nullifier.neg()))).toBe(false);
    await expect(check([4, 5], (n) => (n.public.nullifier = Group.zero))).rejects.toThrow(
      'a point is not on the curve',
    );
  },
);
