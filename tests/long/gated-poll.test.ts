import { expect, test } from '@jest/globals';
import { tally, WeightedPoll } from '../../contracts/examples/weighted-poll.js';
import { compileGatedBatch, compileSmallSettlement } from '../../contracts/index.js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import { proveFor, provingWorld } from '../support/gated-proving.js';
import { person } from '../support/gated.js';

test('a poll takes a vote and a batch of three, settles them, and weighs them', async () => {
  await WeightedPoll.compile();
  await compileSmallSettlement();
  expect(`${(await compileGatedBatch()).hash}`).toBe(PINNED_KEY_HASHES.gatedBatch);
  const world = await provingWorld();
  const { client, request } = await world.poll(world.terms);
  const ballots = [];
  for (const [weight, answer] of [
    [3, 'yes'],
    [5, 'no'],
    [7, 'no'],
    [11, 'abstain'],
  ]) {
    ballots.push(await proveFor(client, request, person({ weight }), answer));
  }

  const [single, ...batched] = ballots;
  await client.act(single.request, single.presentation);
  expect(await client.submitBatch(request, batched)).toMatchObject({
    transactions: [{ queued: [0, 1, 2] }],
    refused: [],
  });
  expect(await client.settle()).toMatchObject([{ counted: 4, skipped: 0 }]);
  expect(tally(await client.settledEntries())).toEqual({ yes: 3n, no: 12n, abstain: 11n });
}, 1_800_000);
