import { Field, Poseidon, Provable, PublicKey } from 'o1js';
import { z } from 'zod';
import { Domain } from '../../core/domains.js';
import { parseField } from '../../core/field.js';
import { hashText } from '../../core/hash.js';
import { toPublicKey, type AddressLike } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import { excerpt } from '../../io/text.js';
import { fieldText } from '../../io/versioned.js';

/** A website's origin, or a zkApp. */
export type Audience = string | ZkAppAudience;

export interface ZkAppAudience {
  /** The name that the `CredentialVerifier` was set up with, such as `devnet`. */
  network: string;
  app: string;
  /** What the owner agrees to, as a field element: a vote, or the hash of a recipient. */
  message: string;
  /** If given, only a transaction that this account signs can use the presentation. */
  sender?: string;
}

export type AudienceOptions =
  | string
  | {
      network: string;
      app: AddressLike;
      message?: Field | bigint | number | string;
      sender?: AddressLike;
    };

export const audienceSchema: z.ZodType<Audience> = z.union([
  z.string(),
  z.strictObject({
    network: z.string(),
    app: z.string(),
    message: fieldText,
    sender: z.string().optional(),
  }),
]);

export function toAudience(options: AudienceOptions): Audience {
  if (typeof options === 'string') return toOrigin(options);
  if (typeof options?.network !== 'string' || !/^[\w:.-]{1,64}$/.test(options.network)) {
    throw new InputError(
      'AUDIENCE_INVALID',
      'an audience is an origin, or a network name and a zkApp',
    );
  }
  const { network, app, message = 0, sender } = options;
  return {
    network,
    app: toPublicKey(app, 'the zkApp').toBase58(),
    message: parseField(message.toString(), 'the message').toString(),
    ...(sender !== undefined && { sender: toPublicKey(sender, 'the sender').toBase58() }),
  };
}

/** The scheme, host and port of a URL that has nothing more. */
export function toOrigin(text: string): string {
  const url = text.length <= 2048 && URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || url.href !== `${url.origin}/`) {
    throw new InputError(
      'AUDIENCE_INVALID',
      `the audience must be an origin such as https://example.com, with no path; got ${excerpt(text)}`,
    );
  }
  return url.origin;
}

/** The statement's `audience` and `scope`. */
export function hashAudience(
  audience: Audience,
  scope: string | undefined,
): { audience: Field; scope: Field } {
  const scopeName = Field(scope === undefined ? 0n : hashText(scope));
  if (typeof audience === 'string') {
    const site = Poseidon.hashWithPrefix(Domain.origin, [Field(hashText(audience))]);
    return { audience: site, scope: scopeWithin(site, scopeName) };
  }
  const app = zkAppId(Field(hashText(audience.network)), PublicKey.fromBase58(audience.app));
  const sender =
    audience.sender === undefined ? PublicKey.empty() : PublicKey.fromBase58(audience.sender);
  return {
    audience: zkAppAudience(app, Field(audience.message), sender),
    scope: scopeWithin(app, scopeName),
  };
}

/** `network` is the hash of the network's name. */
export function zkAppId(network: Field, app: PublicKey): Field {
  return Poseidon.hashWithPrefix(Domain.zkApp, [network, ...app.toFields()]);
}

/** `sender` is the empty key when anyone may send. */
export function zkAppAudience(app: Field, message: Field, sender: PublicKey): Field {
  return Poseidon.hashWithPrefix(Domain.zkAppAudience, [app, message, ...sender.toFields()]);
}

/**
 * A scope belongs to one site or zkApp, so another cannot borrow its name to recognise its users.
 * `name` is the hash of the scope's text, or zero for no scope.
 */
export function scopeWithin(siteOrApp: Field, name: Field): Field {
  const scope = Poseidon.hashWithPrefix(Domain.scope, [siteOrApp, name]);
  return Provable.if(name.equals(0), Field(0), scope);
}
