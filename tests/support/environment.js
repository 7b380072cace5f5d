import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const HOT_GLOBALS = 'Array, BigInt, Error, Math, Number, Object, String, Symbol, Uint8Array';

/** Jest's Node environment, adjusted for o1js. */
export default class Environment extends TestEnvironment {
  async setup() {
    await super.setup();
    // A sandbox's globals are slow to read, and o1js reads them in its innermost loops.
    runInContext(`const { ${HOT_GLOBALS} } = globalThis;`, this.getVmContext());
  }

  // o1js's bindings end in a source map so large that jest's search for it can overflow the
  // stack, which then replaces the error under test. So jest is not shown those frames.
  handleTestEvent({ name }) {
    if (name !== 'setup') return;
    const format = Error.prepareStackTrace;
    const isShown = (frame) => !frame.getFileName()?.endsWith('.bc.cjs');
    Error.prepareStackTrace = (error, frames) => format(error, frames.filter(isShown));
  }
}
