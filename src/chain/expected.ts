/** What the two contracts' accounts look like when this release deployed them. */
import { Permissions, Types, type Account, type Field } from 'o1js';
import { lockedPermissions, signatureNetwork } from '../../contracts/gadgets/authority.js';
import { gatedPermissions } from '../../contracts/gated/set-up.js';
import { CredentialVerifier } from '../../contracts/verifier/credential-verifier.js';
import { IssuerRegistry } from '../../contracts/registry/issuer-registry.js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import { canonicalJson } from '../io/json.js';
import { oneAtATime } from '../presentation/provers/prover.js';
import type { ChainSource } from './source.js';
import { silently, type StepReporter } from './transactions.js';

export type ContractName = 'registry' | 'verifier';

export const CONTRACTS = { registry: IssuerRegistry, verifier: CredentialVerifier };

interface Compilable {
  compile(): Promise<{ verificationKey: { hash: Field } }>;
}

const compiled = new WeakMap<ChainSource, Set<Compilable>>();

export function compileFor(
  source: ChainSource,
  name: ContractName,
  progress?: StepReporter,
): Promise<Field | undefined> {
  return compileOn(source, CONTRACTS[name], `the ${name}`, progress);
}

/** Compiles a contract for the source's network and gives its key's hash, unless proofs are off. */
export async function compileOn(
  source: ChainSource,
  contract: Compilable,
  label: string,
  progress: StepReporter = silently,
): Promise<Field | undefined> {
  if (!source.proofsEnabled) return undefined;
  const compile = (): Promise<Field> =>
    oneAtATime(async () => {
      await source.activate();
      return (await contract.compile()).verificationKey.hash;
    });
  const known = compiled.get(source) ?? new Set();
  // A second call returns at once, which is no progress to show.
  const hash = await (known.has(contract) ? silently : progress)(`Compiling ${label}`, compile);
  compiled.set(source, known.add(contract));
  return hash;
}

/** Undefined on a chain that checks no proofs, where keys mean nothing. */
export async function hasExpectedKey(
  source: ChainSource,
  name: ContractName,
  account: Account,
  progress?: StepReporter,
): Promise<boolean | undefined> {
  if (!source.proofsEnabled) return undefined;
  const domain = await oneAtATime(() => source.activate().then(signatureNetwork));
  const pins: Partial<Record<string, string>> = domain === 'testnet' ? PINNED_KEY_HASHES : {};
  const expected = pins[name] ?? String(await compileFor(source, name, progress));
  return account.zkapp?.verificationKey?.hash.toString() === expected;
}

/** The names of the permissions that differ from those the contract deploys with. */
export function unexpectedPermissions(name: ContractName | 'zkApp', account: Account): string[] {
  const byProof = { editActionState: Permissions.proof(), access: Permissions.proof() };
  const permissions =
    name === 'zkApp'
      ? gatedPermissions()
      : { ...lockedPermissions(), ...(name === 'verifier' && byProof) };
  const found: Record<string, unknown> = Types.Account.toJSON(account).permissions;
  return Object.entries(Types.Account.toJSON({ ...account, permissions }).permissions)
    .filter(([key, expected]) => canonicalJson(found[key]) !== canonicalJson(expected))
    .map(([key]) => key);
}
