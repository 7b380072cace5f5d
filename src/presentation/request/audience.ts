import { Field, Poseidon, Provable, PublicKey } from 'o1js';
import { z } from 'zod';
import { Domain } from '../../core/domains.js';
import { parseField } from '../../core/field.js';
import { hashText } from '../../core/hash.js';
import { toPublicKey, type AddressLike } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import { excerpt } from '../../io/text.js';
import { fieldText } from '../../io/versioned.js';
import {
  callSchema,
  hashMessage,
  messageFields,
  messageWords,
  toCall,
  toMessageType,
  type Call,
} from './message.js';

/** A website's origin, or a zkApp. */
export type Audience = string | ZkAppAudience;

export interface ZkAppAudience {
  /** The name that the contract was set up with, such as `devnet`. */
  network: string;
  app: string;
  /** What the owner agrees to, as a field element: a vote, or the hash of a recipient. */
  message: string;
  /** If given, only a transaction that this account signs can use the presentation. */
  sender?: string;
  /** For a `GatedContract`. `message` is then the hash of its value, or zero until there is one. */
  call?: Call;
}

/** A field element; or for a `GatedContract`, a value of its method's message type. */
export type MessageLike = Field | bigint | number | string | boolean | object;

export type AudienceOptions =
  | string
  | {
      network: string;
      app: AddressLike;
      message?: MessageLike;
      sender?: AddressLike;
      /** For a `GatedContract`: the method that the owner agrees to. */
      method?: string;
      /** The type of that method's message, such as `PublicKey`, if it takes one. */
      messageType?: unknown;
      /** The last three as plain data, as a request's `audience` holds them. */
      call?: Omit<Call, 'value'> & { value?: unknown };
    };

export const audienceSchema: z.ZodType<Audience> = z.union([
  z.string(),
  z.strictObject({
    network: z.string(),
    app: z.string(),
    message: fieldText,
    sender: z.string().optional(),
    call: callSchema.optional(),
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
  const { network, message, sender, method, messageType } = options;
  const app = toPublicKey(options.app, 'the zkApp').toBase58();
  if (options.call === undefined && method === undefined && messageType === undefined) {
    return {
      network,
      app,
      message: parseField((message ?? 0).toString(), 'the message').toString(),
      ...(sender !== undefined && { sender: toPublicKey(sender, 'the sender').toBase58() }),
    };
  }
  if (sender !== undefined) {
    throw new InputError('AUDIENCE_INVALID', 'anyone may relay a call, so it names no sender');
  }
  const call = toCall(
    options.call ?? { method: method as string, type: toMessageType(messageType), value: message },
  );
  const { type, value } = call;
  const hash = value === undefined ? 0 : hashMessage(type, messageFields(type, value));
  return { network, app, message: hash.toString(), call };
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
  const { call, message } = audience;
  return {
    audience: call
      ? gatedAudience(app, Field(hashText(call.method)), Field(message))
      : zkAppAudience(app, Field(message), sender),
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

/** `method` is the hash of the method's name. */
export function gatedAudience(app: Field, method: Field, message: Field): Field {
  return Poseidon.hashWithPrefix(Domain.gatedAudience, [app, method, message]);
}

/** A call with no message yet describes what the zkApp takes, and cannot be answered. */
export function assertHasMessage(audience: Audience): void {
  const call = typeof audience === 'string' ? undefined : audience.call;
  if (call === undefined || call.value !== undefined) return;
  throw new InputError(
    'VALUE_MISSING',
    `${call.method} needs a message, ${excerpt(messageWords(call.type, undefined), 400)}; give it with withMessage (--message)`,
  );
}

/**
 * A scope belongs to one site or zkApp, so another cannot borrow its name to recognise its users.
 * `name` is the hash of the scope's text, or zero for no scope.
 */
export function scopeWithin(siteOrApp: Field, name: Field): Field {
  const scope = Poseidon.hashWithPrefix(Domain.scope, [siteOrApp, name]);
  return Provable.if(name.equals(0), Field(0), scope);
}
