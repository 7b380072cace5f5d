import { expect, test } from '@jest/globals';
import { deployInProcess } from '../chain/support.js';

test('a backlog of 1,000 actions drains, with duplicates inside and across transactions', async () => {
  const { client, queue, entriesOf, newClient } = await deployInProcess();
  // Every tenth repeats the one before it, and the last hundred repeat the first hundred.
  const nullifierAt = (index: number) => 1 + ((index - Number(index % 10 === 9)) % 900);
  const backlog = Array.from({ length: 1000 }, (_, index): [number, number] => [
    nullifierAt(index),
    index,
  ]);
  for (let start = 0; start < backlog.length; start += 128) {
    await queue(backlog.slice(start, start + 128));
  }

  const receipts = await client.settle();
  expect(receipts.map(({ counted, skipped }) => counted + skipped)).toEqual([256, 256, 256, 232]);
  const firstUses = backlog.filter(([, index]) => index < 900 && index % 10 !== 9);
  expect(await newClient().settledEntries()).toEqual(entriesOf(firstUses));
  expect((await client.status()).verifier.details).toMatchObject({
    queued: 0,
    settled: 810,
    skipped: 190,
  });
});
