import { InputError } from '../../errors.js';
import type { Presentation } from '../../presentation/presentation.js';
import type { RegistryView } from '../../presentation/request/registry-view.js';
import type { Network } from '../deployment/open.js';
import { isGated, type Request } from './request-file.js';

export interface ChainState {
  registry?: RegistryView;
  /** A zkApp reads the time from its slot, so its requests are proved and verified at that time. */
  at?: number;
}

/** Loads the chain client only when an alias is used, since most commands never need it. */
export async function networkNamed(alias: string): Promise<Network> {
  return (await import('../deployment/open.js')).openNetwork(alias);
}

/** What `request` needs from the chain of `alias`, to be proved or to verify `presentation`. */
export async function chainStateFor(
  request: Request,
  alias: string | undefined,
  presentation?: Presentation,
): Promise<ChainState> {
  const { trust, audience } = request;
  if (alias === undefined) {
    if ('issuers' in trust) return {};
    throw new InputError(
      'REGISTRY_MISSING',
      `this request trusts the registry ${trust.registry}; name its deploy alias with --network`,
    );
  }
  if (isGated(request)) {
    return (await import('../app/open.js')).appContext(alias, request, presentation);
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
