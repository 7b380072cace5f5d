/**
 * The equations of o1js's `Signature.verify` and `Nullifier.verify`, on o1js's own curve and hash
 * gates. They differ in one thing: parity comes from `halve`, which needs no range-check gate.
 * Tests hold them to o1js's answers.
 */
import {
  Field,
  Group,
  Poseidon,
  Provable,
  type PublicKey,
  Scalar,
  type Bool,
  type Nullifier,
  type Signature,
} from 'o1js';
import { halve, isFieldLess } from './range.js';

// `Signature.create` and the wallets' `signFields` use this prefix on every network.
const SIGNATURE_PREFIX = 'CodaSignature*******';
// o1js keeps a scalar s as s - 2^255, split into its low bit and the rest.
const HALF_SCALAR_SHIFT = (((-(1n << 255n) % Scalar.ORDER) + Scalar.ORDER) % Scalar.ORDER) / 2n;

/** A public key with its curve point, which costs rows to recover. */
export interface CurveKey {
  key: PublicKey;
  point: Group;
}

export function toCurveKey(key: PublicKey): CurveKey {
  const y = Provable.witness(Field, () => key.toConstant().toGroup().y);
  const point = new Group({ x: key.x, y });
  assertOnCurve(point);
  halve(y).isOdd.assertEquals(key.isOdd, 'a public key does not match its point');
  return { key, point };
}

export function isSignatureValid(signature: Signature, signer: CurveKey, message: Field[]): Bool {
  const { point } = signer;
  const challenge = Poseidon.hashWithPrefix(SIGNATURE_PREFIX, [
    ...message,
    point.x,
    point.y,
    signature.r,
  ]);
  const r = Group.generator.scale(signature.s).sub(point.scale(toScalar(challenge)));
  return r.x.equals(signature.r).and(halve(r.y).isOdd.not()).and(r.isZero().not());
}

/** Asserts that a scalar's two fields, `lowBit + 2 × high`, are below the group order. */
export function assertCanonicalScalar(lowBit: Field, high: Field): void {
  const limit = Field((Scalar.ORDER + 1n) / 2n).sub(lowBit);
  isFieldLess(high, limit).assertTrue('a signature is not in its canonical form');
}

/** Whether `nullifier` was made for `message` with the private key of its own `publicKey`. */
export function isNullifierValid(nullifier: Nullifier, message: Field[]): Bool {
  const { publicKey } = nullifier;
  const { nullifier: point, s } = nullifier.public;
  assertOnCurve(publicKey);
  assertOnCurve(point);
  const base = hashToEvenPoint([...message, publicKey.x, publicKey.y]);
  const c = toScalar(nullifier.private.c);
  const transcript = [
    Group.generator,
    publicKey,
    base,
    point,
    Group.generator.scale(s).sub(publicKey.scale(c)),
    base.scale(s).sub(point.scale(c)),
  ];
  return Poseidon.hash(transcript.flatMap(({ x, y }) => [x, y])).equals(nullifier.private.c);
}

// A square root has two values; leaving the sign open would give an owner two nullifiers.
function hashToEvenPoint(input: Field[]): Group {
  const { x, y } = Poseidon.Unsafe.hashToGroup(input);
  return new Group({ x, y: Provable.if(halve(y).isOdd, y.neg(), y) });
}

function toScalar(x: Field): Scalar {
  const { isOdd, half } = halve(x);
  return Scalar.fromShiftedScalar({ lowBit: isOdd, high254: half.add(HALF_SCALAR_SHIFT).seal() });
}

// Unlike `Group.check`, this refuses the zero point.
function assertOnCurve({ x, y }: Group): void {
  x.square().mul(x).add(5).assertEquals(y.square(), 'a point is not on the curve');
}
