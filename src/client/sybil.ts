/** A client with the surface of SybilCenter's SDK. */
import { z } from 'zod';
import type { CredentialJson } from '../credential/credential.js';
import { InputError } from '../errors.js';
import type { W3cCredential } from '../formats/w3c/credential.js';
import { nativeReply, type SignFn } from './http-issuer.js';
import { call, toHttpUrl } from './http.js';
import { waitForCheck, type WaitOptions } from './wait.js';

interface Accounts {
  'github-account': { github: { id?: number; username?: string; userPage?: string } };
  'discord-account': { discord: { id?: string; username?: string; discriminator?: string } };
  'twitter-account': { twitter: { id?: string; username?: string } };
  'ethereum-account': { ethereum: { address?: string; chainId?: string } };
  'mina-account': { mina: { address?: string; chainId?: string } };
}

/** An account kind, or the name of any other type that the issuer serves. */
export type CredentialKind = keyof Accounts | (string & {});

type SubjectOf<Kind> = Kind extends keyof Accounts ? Accounts[Kind] : Record<string, unknown>;
type PropOf<Kind> = Kind extends keyof Accounts
  ? keyof Accounts[Kind][keyof Accounts[Kind]]
  : string;

export type AccountCredential<Kind> = W3cCredential<SubjectOf<Kind> & { custom?: object }>;

export interface SybilKeys {
  apiKey: string;
  /** For back ends only. */
  secretKey?: string;
}

export interface SubjectProof {
  /** `<chain>:<address>`. */
  subjectId: string;
  /** Returns the signature in base64. */
  signFn: SignFn;
}

export interface ChallengeOptions<Kind> {
  /** Absent: all of them. Empty: none. */
  props?: PropOf<Kind>[];
  /** Signed unchecked, at `credentialSubject.custom`. */
  custom?: object;
  expirationDate?: Date;
  redirectUrl?: string;
  /** Proposed to the credential type, which decides what is signed. */
  claims?: object;
}

export interface CredentialOptions<Kind> extends ChallengeOptions<Kind>, WaitOptions {
  windowFeature?: string;
}

export interface SybilChallenge {
  sessionId: string;
  issueMessage: string;
  authUrl?: string;
}

const DEFAULT_ORIGIN = 'https://api.sybil.center';

const challengeReply = z.object({
  sessionId: z.string(),
  issueMessage: z.string(),
  authUrl: z.string().nullish(),
});
const w3cReply = z.object({ credentialSubject: z.object({}), proof: z.object({}) });

export class Sybil {
  private readonly base: URL;

  /** Only the origin of `origin` is used. */
  constructor(
    private readonly keys: SybilKeys,
    origin: string | URL = DEFAULT_ORIGIN,
  ) {
    this.base = new URL('/api/v1/vcs/', toHttpUrl(origin, "the issuer's origin"));
  }

  /** The whole flow: the challenge, the login if there is one, the signature, the credential. */
  credential<Kind extends CredentialKind>(
    kind: Kind,
    proof: SubjectProof,
    options?: CredentialOptions<Kind>,
  ): Promise<AccountCredential<Kind>> {
    return this.issuer(kind).issueCredential(proof, options);
  }

  issuer<Kind extends CredentialKind>(kind: Kind): SybilIssuer<Kind> {
    if (!/^[a-z][a-z0-9-]*$/.test(kind)) {
      throw new InputError('TYPE_INVALID', 'a kind is a name such as github-account');
    }
    const path = kind === 'github-account' ? 'git-hub-account' : kind;
    return new SybilIssuer(new URL(`${path}/`, this.base), this.keys);
  }

  verify(credential: object): Promise<{ isVerified: boolean }> {
    const expects = z.object({ isVerified: z.boolean() });
    return call({ url: new URL('verify', this.base), body: credential, expects });
  }
}

/** The steps for one kind of credential. */
export class SybilIssuer<Kind> {
  constructor(
    private readonly base: URL,
    private readonly keys: SybilKeys,
  ) {}

  getChallenge(request: { subjectId: string } & ChallengeOptions<Kind>): Promise<SybilChallenge> {
    return this.post('challenge', request, challengeReply);
  }

  async canIssue(sessionId: string, signal?: AbortSignal): Promise<boolean> {
    const url = new URL(`can-issue?${new URLSearchParams({ sessionId })}`, this.base);
    const expects = z.object({ canIssue: z.boolean() });
    const token = this.keys.apiKey;
    return (await call<{ canIssue: boolean }>({ url, token, expects, signal })).canIssue;
  }

  issue(request: { sessionId: string; signature: string }): Promise<AccountCredential<Kind>> {
    return this.post('issue', request, w3cReply);
  }

  issueCredential(
    proof: SubjectProof,
    options: CredentialOptions<Kind> = {},
  ): Promise<AccountCredential<Kind>> {
    return this.run(proof, options);
  }

  /** The same flow for a Mina subject, ending in a native credential for `Credential.recreate`. */
  issueNative(proof: SubjectProof, options: CredentialOptions<Kind> = {}): Promise<CredentialJson> {
    return this.run(proof, options, 'attesta');
  }

  private async run<Issued>(
    { subjectId, signFn }: SubjectProof,
    options: CredentialOptions<Kind>,
    format?: 'attesta',
  ): Promise<Issued> {
    const { props, custom, expirationDate, redirectUrl, claims, signal } = options;
    const body = { subjectId, props, custom, expirationDate, redirectUrl, claims, format };
    // JSON would turn it into null, and the credential would never expire.
    if (Number.isNaN(expirationDate?.valueOf())) {
      throw new InputError('DATE_INVALID', 'expirationDate is an invalid Date');
    }
    const challenge = await this.post<SybilChallenge>('challenge', body, challengeReply, signal);
    const { sessionId, issueMessage, authUrl } = challenge;
    if (authUrl) {
      const waiting = { ...options, windowOptions: { feature: options.windowFeature } };
      await waitForCheck(authUrl, (until) => this.canIssue(sessionId, until), waiting);
    }
    const signature = await signFn({ message: issueMessage });
    return this.post('issue', { sessionId, signature }, format ? nativeReply : w3cReply, signal);
  }

  private post<Reply>(
    route: string,
    body: object,
    expects: z.ZodType,
    signal?: AbortSignal,
  ): Promise<Reply> {
    const token = this.keys.secretKey ?? this.keys.apiKey;
    return call({ url: new URL(route, this.base), body, token, expects, signal });
  }
}
