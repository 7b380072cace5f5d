import type { JsonProof } from 'o1js';

const CHALLENGES = '(old_bulletproof_challenges(';

/**
 * Pickles' constant for a missing list of challenges. It is written out here because the only way
 * to ask o1js for it, `Proof.dummy`, changes the keys of contracts that are compiled afterwards.
 */
const MISSING_CHALLENGES = [
  '3382b3c9ace6bf6f 79974358f9761863',
  'dd3a2b06e9888797 dd7ae6402944a1c7',
  'c6e8e530f49c9fcb 07ddbb65cda09cdd',
  '532c59a287691a13 a921bcb02a656f7b',
  'e29c77b18f10078b f85c5f00df6b0cee',
  '1dbda72d07b09c87 4d1b97e2e95f26a0',
  '9c75747c56805f11 a1fe6369facef1e8',
  '5c2b8adfdbe9604d 5a8c718cf210f79b',
  '22c0b35c51e06b48 a6888b7340a96ded',
  '9007d7b55e76646e c1c68b39db4e8e12',
  '4445e35e373f2bc9 9d40c715fc8ccde5',
  '429882844bbcaa4e 97a927d7d0afb7bc',
  '99ca3d5bfffd6e77 efe66a55155c4294',
  '4b7db27121979954 951fa2e06193c840',
  '2cd1ccbeb20747b3 5bd1de3cf264021d',
];

/**
 * Gives a proof the shape of one that verified two others. Pickles has already hashed a constant
 * in place of each missing list of challenges, so writing the constant out leaves the proof valid.
 * Mina does the same to the proofs in a transaction; o1js does not expose that step.
 */
export function widen(json: JsonProof): JsonProof {
  if (json.maxProofsVerified === 2) return json;
  const list = `(${MISSING_CHALLENGES.map((limbs) => `((prechallenge((inner(${limbs})))))`).join('')})`;
  const padded = CHALLENGES + list.repeat(2 - json.maxProofsVerified);
  return {
    ...json,
    maxProofsVerified: 2,
    proof: btoa(atob(json.proof).replace(CHALLENGES, padded)),
  };
}
