import { defaultKeyCache } from '#platform';
import type { Cache, SmartContract } from 'o1js';
import { signatureNetwork } from './authority.js';

export interface CompileOptions {
  /** Default: Attesta's key cache on disk. */
  cache?: Cache;
  forceRecompile?: boolean;
}

export type CompiledContract = Awaited<ReturnType<typeof SmartContract.compile>>;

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

/** The same for a contract, whose circuit differs between networks. */
export function compileContractOnce(
  contract: typeof SmartContract,
  options: CompileOptions,
  compile: (options: Required<CompileOptions>) => Promise<CompiledContract>,
): Promise<CompiledContract> {
  return compileOnce(contract, options, compile, signatureNetwork());
}
