/** What o1js knows about a contract and does not expose. Tests fail if any of it moves. */
import type { Provable, SmartContract } from 'o1js';
import { InputError } from '../../src/errors.js';

/** The `@method` that is running. o1js writes it into the label of the method's account update. */
export function currentMethod(contract: SmartContract): string {
  const name = /\.([\w$]+)\(\)$/.exec(contract.self.label)?.[1];
  if (name !== undefined) return name;
  throw new InputError('USAGE', 'check a presentation inside a @method, before changing its label');
}

/** The argument types of each `@method`. */
export function methodsOf(contractClass: object): Map<string, Provable<unknown>[]> {
  type Declared = { methodName: string; args: Provable<unknown>[] };
  const { _methods = [] } = contractClass as { _methods?: Declared[] };
  // o1js puts the address and the token first.
  return new Map(_methods.map(({ methodName, args }) => [methodName, args.slice(2)]));
}

export function ownStateOf(contract: SmartContract): { fields: number; hasReducer: boolean } {
  type Member = { _contract?: { stateType: Provable<unknown> } };
  const { _: members = {} } = contract as { _?: Record<string, Member> };
  const sizes = Object.values(members).map((it) => it._contract?.stateType.sizeInFields() ?? 0);
  return { fields: sizes.reduce((sum, size) => sum + size, 0), hasReducer: 'reducer' in members };
}
