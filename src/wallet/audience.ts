/** Decides whether the site that asks may have an answer to its request. */
import { toPublicKey, type AddressLike } from '../core/keys.js';
import { InputError, RefusedError } from '../errors.js';
import { toOrigin, type Audience } from '../presentation/request/audience.js';

/** Lets one site ask on behalf of one zkApp. */
export interface AllowedZkApp {
  origin: string;
  network: string;
  app: AddressLike;
}

/** Returns the origin in its normal form, or throws. */
export type AudienceCheck = (audience: Audience, origin: string) => string;

/**
 * A site that held a presentation for another audience could use it there. A zkApp has no origin,
 * so any site could name one, pick the message and learn or spend the owner's nullifier in it.
 */
export function audienceCheck(zkApps: readonly AllowedZkApp[]): AudienceCheck {
  const allowed = zkApps.map(({ origin, network, app }) => ({
    origin: askingOrigin(origin),
    network,
    app: toPublicKey(app, 'an allowed zkApp').toBase58(),
  }));
  return (audience, given) => {
    const origin = askingOrigin(given);
    if (typeof audience === 'string') {
      if (audience === origin) return origin;
      throw new RefusedError(
        'ORIGIN_MISMATCH',
        `${origin} is asking for a presentation that is meant for ${audience}`,
      );
    }
    const { app, network } = audience;
    if (
      allowed.some(
        (entry) => entry.origin === origin && entry.app === app && entry.network === network,
      )
    ) {
      return origin;
    }
    throw new RefusedError(
      'ORIGIN_MISMATCH',
      `${origin} is not allowed to ask for the zkApp ${app} on ${network}; the wallet's zkApps option lists who is`,
    );
  };
}

function askingOrigin(origin: string): string {
  try {
    return toOrigin(origin);
  } catch {
    throw new InputError(
      'URL_INVALID',
      'origin must be the origin of the site that asks, such as https://example.com',
    );
  }
}
