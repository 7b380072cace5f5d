import { z } from 'zod';
import { parseWith } from '../io/versioned.js';
import { loginSchema, type Login } from './oauth.js';
import type { JsonObject } from './session.js';
import type { Caller } from './store/api-keys.js';
import type { Family, Subject } from './subject.js';

export interface AttributeContext {
  /** The subject has just proved that it holds this address's key. */
  subject: Subject;
  /** The `claims` sent with the challenge. Nobody has checked them. */
  proposed: JsonObject;
  /** What the outside check found: the account behind a login, or what `completeCheck` was given. */
  evidence: JsonObject;
  /** The kind of key that asked for the challenge. */
  caller: Caller;
}

export interface CredentialType {
  /** In the URL and in the credential. Up to 16 of a-z, 0-9 and -, which is what zcred can sign. */
  name: string;
  /**
   * Supplies what is signed. It runs once the subject's signature holds, for one caller at a time.
   * Throw a `RefusedError` to deny; its message goes to the subject.
   */
  attributes(context: AttributeContext): object | Promise<object>;
  /** Shown in the message that the wallet signs. */
  description?: string;
  /** An OAuth login that the subject must pass first. */
  login?: Login;
  /** Or a page of your own, which reports its result under `checkId`. */
  verifyUrl?(check: { checkId: string; subject: Subject }): string;
  /** The least key that the zcred routes ask for. The Sybil routes always ask for one. */
  access?: Caller;
  /** Default: any. */
  subjects?: Family[];
  /** The longest life of a credential, from when it is issued. Default: the subject chooses. */
  validForDays?: number;
  /** Ties the value at the path `by` to one owner key. Moving it revokes the old key's credentials. */
  unique?: {
    by: string;
    /** How long a key holds the value before it may move. Default 0; `Infinity` forbids moving. */
    moveAfterDays?: number;
  };
  /** zcred links by dotted path, where those chosen by JavaScript type do not suit. */
  links?: Record<string, string[]>;
  /** Default: the name in PascalCase. */
  w3cType?: string;
  /** The members of the attribute `of` that a Sybil request's `props` chooses among. */
  props?: { of: string; names: string[] };
  /** Logged as a warning at every start. */
  warning?: string;
}

const callback = z.custom((value) => typeof value === 'function', 'expected a function');

export const credentialTypeSchema = z
  .strictObject({
    name: z.string().regex(/^[a-z][a-z0-9-]{0,15}$/, 'a name is up to 16 of a-z, 0-9 and -'),
    attributes: callback,
    description: z.string().max(200).optional(),
    login: loginSchema.optional(),
    verifyUrl: callback.optional(),
    access: z.enum(['anonymous', 'api-key', 'secret-key']).optional(),
    subjects: z.array(z.enum(['mina', 'ethereum', 'solana', 'bitcoin'])).optional(),
    validForDays: z.number().positive().max(365_000).optional(),
    unique: z
      .strictObject({
        by: z.string().min(1),
        moveAfterDays: z.union([z.number().nonnegative(), z.literal(Infinity)]).optional(),
      })
      .optional(),
    links: z.record(z.string(), z.array(z.string()).min(1)).optional(),
    w3cType: z.string().min(1).optional(),
    props: z.strictObject({ of: z.string(), names: z.array(z.string()) }).optional(),
    warning: z.string().optional(),
  })
  .refine((type) => !type.login || !type.verifyUrl, 'a type has login or verifyUrl, not both');

/** Checks a credential type and returns it. */
export function defineType(type: CredentialType): CredentialType {
  parseWith(credentialTypeSchema, type, 'credential type');
  return type;
}
