import { appendFileSync } from 'node:fs';
import { relative } from 'node:path';

/** Prints a line for each file, and records its counts for scripts/test.ts, which has the total. */
export default class Reporter {
  onTestFileResult({ path }, result) {
    const { numPassingTests, numFailingTests, numPendingTests, numTodoTests, perfStats } = result;
    // A file that does not load, or whose `afterAll` throws, has an error and no failing test.
    const failed = numFailingTests || Number(Boolean(result.testExecError));
    const skipped = numPendingTests + numTodoTests;
    const seconds = (perfStats.runtime / 1000).toFixed(1).padStart(6);
    const lines = [`${failed ? 'FAIL' : 'ok  '} ${seconds} s  ${relative('.', path)}`];
    if (result.failureMessage) lines.push(result.failureMessage);
    process.stdout.write(`${lines.join('\n')}\n`);
    const counts = { path, passed: numPassingTests, failed, skipped };
    appendFileSync(process.env.TEST_RESULTS_FILE, `${JSON.stringify(counts)}\n`);
  }
}
