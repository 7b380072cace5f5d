import { RefusedError } from '../../errors.js';

/** Rejects with `CANCELLED` as soon as the signal fires, whether or not the work can stop. */
export async function unlessCancelled<T>(
  signal: AbortSignal | undefined,
  work: () => T | Promise<T>,
): Promise<T> {
  const cancelled = (): RefusedError =>
    new RefusedError('CANCELLED', 'cancelled', { cause: signal?.reason });
  if (signal?.aborted) throw cancelled();
  let listener = (): void => {};
  const aborted = new Promise<never>((_, reject) => (listener = () => reject(cancelled())));
  signal?.addEventListener('abort', listener);
  try {
    return await Promise.race([aborted, (async () => work())()]);
  } finally {
    signal?.removeEventListener('abort', listener);
  }
}
