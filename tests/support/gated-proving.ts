/** The world of `gated.ts` with real proofs. Compile first: its set-up makes dummy proofs. */
import type { GatedClient } from '../../src/chain/index.js';
import { prove, type PresentationRequest } from '../../src/index.js';
import { gatedWorld, memberSpec, type Person } from './gated.js';
import { keyOf } from './proving-chain.js';

export async function provingWorld() {
  const verificationKey = await keyOf(memberSpec);
  const world = await gatedWorld();
  world.blockchain.setProofsEnabled(true);

  /** For the registry, whose methods tests/contracts proves. */
  async function unproved<T>(work: () => Promise<T>): Promise<T> {
    world.blockchain.setProofsEnabled(false);
    return work().finally(() => world.blockchain.setProofsEnabled(true));
  }

  return { ...world, unproved, verificationKey, terms: { keyHash: `${verificationKey.hash}` } };
}

export async function proveFor(
  client: GatedClient<any>,
  base: PresentationRequest<any>,
  { key, credential }: Person,
  message: any,
) {
  const request = base.withMessage(message);
  const context = await client.context(request);
  const presentation = await prove(request, { owner: key, credentials: [credential], ...context });
  return { request, presentation, message };
}
