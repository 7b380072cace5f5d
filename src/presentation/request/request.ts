import { Field } from 'o1js';
import { z } from 'zod';
import { parseField } from '../../core/field.js';
import { toFields } from '../../core/hash.js';
import type { AddressLike } from '../../core/keys.js';
import { claimToJson, type Claim } from '../../credential/claims.js';
import { InputError } from '../../errors.js';
import { own, type Json } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import { fieldText, parseVersioned } from '../../io/versioned.js';
import { kindOf } from '../../spec/attestations/kind.js';
import {
  inputsOf,
  needsIssuers,
  specFromJson,
  type CheckedSpec,
  type SpecTypes,
  type UnknownTypes,
} from '../../spec/spec.js';
import { castGiven, encode } from '../../spec/types/values.js';
import {
  audienceSchema,
  toAudience,
  type Audience,
  type AudienceOptions,
  type MessageLike,
} from './audience.js';
import { hashInputs } from '../circuit/statement.js';
import { toTrust, trustSchema, type Trust, type TrustOptions } from './trust.js';

/** What a verifier asks for, apart from the Spec and its inputs. */
export interface RequestTerms extends TrustOptions {
  audience: AudienceOptions;
  /** With a scope, the presentation carries a nullifier: the same for one owner every time. */
  scope?: string;
  /** Seconds for which a presentation is usable. Default: an hour. */
  lifetime?: number;
  /** Default: random. */
  nonce?: bigint | string;
  /** Asks for a faster proof that no zkApp can verify and that cannot be composed. */
  offChainOnly?: boolean;
  /** The hash of the Spec's key, so that proving with another is an error. `pinKey` adds it. */
  keyHash?: Field | bigint | string;
  /** Seconds for which a `GatedContract` may still accept a revoked credential. Default: 0. */
  revocationDelay?: number;
}

type InputsOption<T extends SpecTypes> =
  Record<never, never> extends T['request'] ? { inputs?: T['request'] } : { inputs: T['request'] };
export type RequestOptions<T extends SpecTypes> = RequestTerms & {
  spec: CheckedSpec<T>;
} & InputsOption<T>;

const DEFAULT_LIFETIME = 3_600;
// Every credential must outlast the presentation, so a long lifetime would probe expiry dates.
const LIFETIME_RANGE = [120, 7 * 86_400];
// A checkpoint must land within half of the delay, which then needs a few slots.
const DELAY_RANGE = [900, 30 * 86_400];

const schema = z.strictObject({
  spec: z.unknown(),
  inputs: z.record(z.string(), z.unknown()),
  trust: trustSchema,
  audience: audienceSchema,
  scope: z.string().nullable(),
  lifetime: z.number(),
  nonce: fieldText,
  offChainOnly: z.boolean(),
  keyHash: fieldText.optional(),
  revocationDelay: z.number().optional(),
});

/** A Spec with its public inputs, its audience and whom it trusts. An owner needs nothing else. */
export class PresentationRequest<T extends SpecTypes = SpecTypes> {
  readonly spec: CheckedSpec<T>;
  readonly inputs: Readonly<Record<string, Claim>>;
  readonly trust: Trust;
  readonly audience: Audience;
  readonly scope: string | undefined;
  /** In seconds. */
  readonly lifetime: number;
  readonly nonce: bigint;
  readonly offChainOnly: boolean;
  readonly keyHash?: string;
  /** In seconds. */
  readonly revocationDelay?: number;

  private constructor(spec: CheckedSpec<T>, inputs: object, terms: RequestTerms) {
    this.spec = spec;
    this.inputs = castInputs(spec, 'public', inputs);
    this.trust = toTrust(terms, needsIssuers(spec));
    this.audience = toAudience(terms.audience);
    this.scope = toScope(terms.scope);
    this.lifetime = toLifetime(terms.lifetime ?? DEFAULT_LIFETIME);
    this.nonce = parseField((terms.nonce ?? Field.random()).toString(), 'the nonce');
    this.offChainOnly = terms.offChainOnly ?? false;
    if (terms.keyHash !== undefined) {
      this.keyHash = parseField(terms.keyHash.toString(), 'the key hash').toString();
    }
    if ((terms.revocationDelay ?? 0) !== 0) {
      this.revocationDelay = toDelay(terms.revocationDelay as number, this);
    }
    const verifiesProofs = inputsOf(spec, 'attestation').some(([, input]) => kindOf(input).proofs);
    if (this.offChainOnly && (typeof this.audience !== 'string' || verifiesProofs)) {
      throw new InputError(
        'REQUEST_INVALID',
        'offChainOnly needs an origin as its audience, and a Spec that verifies no proof',
      );
    }
  }

  static create<T extends SpecTypes>(options: RequestOptions<T>): PresentationRequest<T> {
    return new PresentationRequest(options.spec, options.inputs ?? {}, options);
  }

  /** Reads the JSON form, as text or data. */
  static fromJSON(json: unknown): PresentationRequest<UnknownTypes> {
    const { spec, inputs, trust, scope, ...terms } = parseVersioned('request', 1, schema, json);
    return new PresentationRequest(specFromJson(spec), inputs, {
      ...terms,
      ...trust,
      scope: scope ?? undefined,
    });
  }

  /** Commits to the Spec and its public inputs. */
  get inputsHash(): Field {
    const elements = inputsOf(this.spec, 'public').flatMap(([name, { type }]) =>
      encode(type, this.inputs[name]),
    );
    return hashInputs(Field(this.spec.hash), toFields(elements));
  }

  /** This zkApp request with the owner's own message, and the account that will send it. */
  withMessage(message: MessageLike, sender?: AddressLike): PresentationRequest<T> {
    if (typeof this.audience === 'string') {
      throw new InputError('AUDIENCE_INVALID', 'only a request from a zkApp takes a message');
    }
    const call = this.audience.call && { ...this.audience.call, value: message };
    return this.withTerms({
      audience: { ...this.audience, call, message, sender: sender ?? this.audience.sender },
    });
  }

  /** @internal */
  withTerms(changes: Partial<RequestTerms>): PresentationRequest<T> {
    return new PresentationRequest(this.spec, this.inputs, { ...this, ...this.trust, ...changes });
  }

  toJSON(): { format: 'attesta-request'; version: 1; [key: string]: unknown } {
    const inputs = Object.entries(this.inputs).map(([name, value]): [string, Json] => [
      name,
      claimToJson(value),
    ]);
    return {
      format: 'attesta-request',
      version: 1,
      audience: this.audience,
      scope: this.scope ?? null,
      trust: this.trust,
      lifetime: this.lifetime,
      nonce: this.nonce.toString(),
      offChainOnly: this.offChainOnly,
      ...(this.keyHash !== undefined && { keyHash: this.keyHash }),
      ...(this.revocationDelay !== undefined && { revocationDelay: this.revocationDelay }),
      inputs: Object.fromEntries(inputs),
      spec: this.spec.toJSON(),
    };
  }
}

/** Casts the inputs of one role. A name that the Spec does not have is an error, not ignored. */
export function castInputs(
  spec: CheckedSpec,
  role: 'public' | 'private',
  given: object,
): Record<string, Claim> {
  const declared = inputsOf(spec, role);
  const names = declared.map(([name]) => name);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined) {
    const known = names.join(', ') || 'none';
    throw new InputError(
      'VALUE_INVALID',
      `the Spec has no ${role} input ${excerpt(stray, 64)} (it has: ${known})`,
    );
  }
  const values = given as Record<string, unknown>;
  return Object.fromEntries(
    declared.map(([name, { type }]) => [name, castGiven(type, own(values, name), ['input', name])]),
  );
}

/** A proof under another key would be refused, or would count under a policy that nobody reads. */
export function assertPinnedKey(
  { keyHash }: Pick<PresentationRequest, 'keyHash'>,
  key: { hash: Field | string },
): void {
  if (keyHash === undefined || keyHash === key.hash.toString()) return;
  throw new InputError(
    'KEY_MISMATCH',
    "the Spec's key here is not the one that the request names; use the same versions of o1js and Attesta as the verifier",
  );
}

function toDelay(seconds: number, { trust, audience }: PresentationRequest): number {
  const [least, most] = DELAY_RANGE;
  if (!('registry' in trust) || typeof audience === 'string' || audience.call === undefined) {
    throw new InputError(
      'REQUEST_INVALID',
      "a revocation delay needs a registry, and a GatedContract's method as the audience",
    );
  }
  if (Number.isInteger(seconds) && seconds >= least && seconds <= most) return seconds;
  throw new InputError(
    'REQUEST_INVALID',
    `the revocation delay must be 0, or ${least} to ${most} whole seconds`,
  );
}

function toScope(scope: string | undefined): string | undefined {
  if (scope === undefined) return undefined;
  if (typeof scope === 'string' && /^\P{Cs}{1,256}$/u.test(scope)) return scope.normalize('NFC');
  throw new InputError('REQUEST_INVALID', 'a scope is 1 to 256 characters of text');
}

function toLifetime(seconds: number): number {
  const [least, most] = LIFETIME_RANGE;
  if (Number.isInteger(seconds) && seconds >= least && seconds <= most) return seconds;
  throw new InputError('REQUEST_INVALID', `the lifetime must be ${least} to ${most} whole seconds`);
}
