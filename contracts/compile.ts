import type { SmartContract } from 'o1js';
import { compileOnce, type CompileOptions } from '../src/core/compile-once.js';
import { signatureNetwork } from './gadgets/authority.js';

export type CompiledContract = Awaited<ReturnType<typeof SmartContract.compile>>;

/** A contract is compiled once for each network, since its circuit differs between them. */
export function compileContractOnce(
  contract: typeof SmartContract,
  options: CompileOptions,
  compile: (options: Required<CompileOptions>) => Promise<CompiledContract>,
): Promise<CompiledContract> {
  return compileOnce(contract, options, compile, signatureNetwork());
}
