import { expect, test } from '@jest/globals';
import { runNode } from '../support/cli.js';

// In a process of its own, since it must work without --expose-gc.
const script = `
  import { setImmediate } from 'node:timers/promises';
  import { limitGarbage } from './build/src/platform/garbage.js';
  // Held until the last moment, so that V8's own collections cannot take it first.
  async function survives() {
    const holder = [{}];
    const ref = new WeakRef(holder[0]);
    await setImmediate();
    holder.length = 0;
    limitGarbage();
    return ref.deref() !== undefined;
  }
  limitGarbage();
  const before = await survives();
  const held = Array.from({ length: 99 }, () => new Array(2 ** 17).fill(0.5));
  console.log(before, await survives(), typeof gc, held.length);
`;

test('garbage is collected once the heap has grown, and no global is left behind', async () => {
  const run = await runNode(['--input-type=module', '--initial-old-space-size=1000', '-e', script]);
  expect(run).toEqual({ code: 0, stdout: 'true false undefined 99\n', stderr: '' });
});
