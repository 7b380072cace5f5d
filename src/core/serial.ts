export type Serial = <T>(work: () => Promise<T>) => Promise<T>;

/** A function that runs the work given to it one piece at a time, in order. */
export function serial(): Serial {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };
}
