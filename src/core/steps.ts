/** Long work that yields after every few hashes, and so can be run in one go or with pauses. */
export type Steps<T> = Generator<void, T, void>;

const STEPS_BETWEEN_PAUSES = 5_000;

export function runAtOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Each native hash holds about 450 bytes until the event loop turns, so millions need pauses. */
export async function runWithPauses<T>(steps: Steps<T>): Promise<T> {
  for (let count = 1; ; count++) {
    const step = steps.next();
    if (step.done) return step.value;
    if (count % STEPS_BETWEEN_PAUSES === 0) await new Promise((resume) => setTimeout(resume));
  }
}
