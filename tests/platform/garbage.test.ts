import { expect, test } from '@jest/globals';
import { runNode } from '../support/cli.js';

// In a process of its own, since it must work without --expose-gc.
const script = `
  import { setImmediate } from 'node:timers/promises';
  import { limitGarbage } from './build/src/platform/garbage.js';
  limitGarbage();
  const held = Array.from({ length: 100 }, () => new Array(2 ** 17).fill(0.5));
  const dropped = new WeakRef(held.pop());
  await setImmediate();
  const before = dropped.deref() !== undefined;
  await setImmediate();
  limitGarbage();
  console.log(before, dropped.deref() !== undefined, typeof gc, held.length);
`;

test('garbage is collected once the heap has grown, and no global is left behind', async () => {
  const run = await runNode(['--input-type=module', '--initial-old-space-size=1000', '-e', script]);
  expect(run).toEqual({ code: 0, stdout: 'true false undefined 99\n', stderr: '' });
});
