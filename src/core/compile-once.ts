import { defaultKeyCache } from '#platform';
import type { Cache } from 'o1js';

export interface CompileOptions {
  /** Default: Attesta's key cache on disk. */
  cache?: Cache;
  forceRecompile?: boolean;
}

const compiled = new WeakMap<object, { variant: string; result: Promise<unknown> }>();

/** Compiles a program once in a process. A failure is not remembered. */
export function compileOnce<T>(
  target: object,
  { cache = defaultKeyCache(), forceRecompile = false }: CompileOptions,
  compile: (options: Required<CompileOptions>) => Promise<T>,
  variant = '',
): Promise<T> {
  const known = compiled.get(target);
  if (known?.variant === variant && !forceRecompile) return known.result as Promise<T>;
  const result = compile({ cache, forceRecompile });
  compiled.set(target, { variant, result });
  result.catch(() => compiled.delete(target));
  return result;
}

/** The result of `compileOnce`, if a compile has begun. */
export function startedCompile<T>(target: object): Promise<T> | undefined {
  return compiled.get(target)?.result as Promise<T> | undefined;
}
