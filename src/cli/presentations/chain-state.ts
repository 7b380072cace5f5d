import { InputError } from '../../errors.js';
import type { RegistryView } from '../../presentation/request/registry-view.js';
import type { Network } from '../deployment/open.js';
import type { Request } from './request-file.js';

export interface ChainState {
  registry?: RegistryView;
  /** A zkApp reads the time from its slot, so its requests are proved and verified at that time. */
  at?: number;
}

/** Loads the chain client only when an alias is used, since most commands never need it. */
export async function networkNamed(alias: string): Promise<Network> {
  return (await import('../deployment/open.js')).openNetwork(alias);
}

/** What `request` needs from the chain of `alias`. */
export async function chainStateFor(
  { trust, audience }: Request,
  alias: string | undefined,
): Promise<ChainState> {
  if (alias === undefined) {
    if ('issuers' in trust) return {};
    throw new InputError(
      'REGISTRY_MISSING',
      `this request trusts the registry ${trust.registry}; name its deploy alias with --network`,
    );
  }
  const network = await networkNamed(alias);
  const mismatch = (problem: string): InputError =>
    new InputError(
      'NETWORK_MISMATCH',
      `--network ${network.name} does not fit: the request ${problem}`,
    );
  if ('registry' in trust && trust.registry !== network.registryAddress) {
    throw mismatch(`trusts another registry, ${trust.registry}`);
  }
  if (typeof audience !== 'string' && audience.network !== network.name) {
    throw mismatch(`comes from a zkApp on ${audience.network}`);
  }
  return {
    registry: 'registry' in trust ? await network.registry() : undefined,
    at: typeof audience === 'string' ? undefined : await network.slotStart(),
  };
}
