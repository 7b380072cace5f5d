import { z } from 'zod';
import type { CredentialJson } from '../credential/credential.js';
import type { Identifier, ZcredCredential } from '../formats/zcred/credential.js';
import { call, toHttpUrl } from './http.js';
import { waitForCheck, type WaitOptions, type WindowOptions } from './wait.js';

export interface ChallengeReq {
  subject: { id: Identifier };
  validFrom?: string;
  validUntil?: string;
  /** A Mina subject needs `chainId`. */
  options?: { chainId?: string; redirectURL?: string };
  /** Proposed to an Attesta issuer's credential type, which decides what is signed. */
  claims?: object;
}

export interface Challenge {
  sessionId: string;
  message: string;
  verifyURL?: string;
}

export type SignFn = (request: { message: string }) => Promise<string>;

/** zcred's wallet adapter, as far as issuing needs it. */
export interface IssuingWallet {
  getSubjectId(): Promise<Identifier>;
  getChainId(): Promise<string>;
  sign: SignFn;
}

export interface BrowserIssueParams extends WaitOptions {
  challengeReq: ChallengeReq;
  sign: SignFn;
  windowOptions?: WindowOptions;
}

export interface NativeRequest extends WaitOptions {
  wallet: IssuingWallet;
  claims?: object;
  validUntil?: string;
  windowOptions?: WindowOptions;
}

/** An issuer sends the keys of its version of zcred; an Attesta issuer sends them all. */
export interface IssuerInfo {
  kid?: string;
  credentialType?: string;
  updatableProofs?: boolean;
  proofsUpdated?: string;
  proofsInfo?: { type: string; references: string[] }[];
  protection?: { jws: { kid: string } };
  issuer?: { type: string; uri: string };
  credential?: { type: string; attributesPolicy: { validFrom: string; validUntil: string } };
  definitions?: { attributes: object };
  proofs?: { updatable: boolean; updatedAt: string; types: Record<string, string[]> };
}

const object = z.object({});
const zcredReply = z.object({ attributes: object, proofs: object });
export const nativeReply = z.object({ format: z.literal('attesta-credential') });

const ROUTES = {
  info: {
    badResponseCode: 11_001,
    expects: z.union([z.object({ credentialType: z.string() }), z.object({ credential: object })]),
  },
  challenge: {
    badResponseCode: 12_002,
    expects: z.object({
      sessionId: z.string(),
      message: z.string(),
      verifyURL: z.string().nullish(),
    }),
  },
  'can-issue': { badResponseCode: 13_002, expects: z.object({ canIssue: z.boolean() }) },
  issue: { badResponseCode: 14_002, expects: zcredReply },
  'update-proofs': { badResponseCode: 15_002, expects: zcredReply },
};

/** The client of one credential type of a zcred issuer. */
export class HttpIssuer {
  readonly uri: URL;

  /** `uri` may end in a slash or not. */
  constructor(
    uri: string | URL,
    private readonly accessToken?: string,
  ) {
    this.uri = toHttpUrl(uri, "the issuer's URI");
  }

  static init(uri: string | URL, accessToken?: string): HttpIssuer {
    return new HttpIssuer(uri, accessToken);
  }

  getInfo(): Promise<IssuerInfo> {
    return this.send('info');
  }

  getChallenge(request: ChallengeReq): Promise<Challenge> {
    return this.send('challenge', request);
  }

  canIssue(request: { sessionId: string }): Promise<{ canIssue: boolean }> {
    return this.send('can-issue', request);
  }

  issue(request: { sessionId: string; signature: string }): Promise<ZcredCredential> {
    return this.send('issue', request);
  }

  updateProofs(credential: ZcredCredential): Promise<ZcredCredential> {
    return this.send('update-proofs', credential);
  }

  /** The whole flow: the challenge, the issuer's check if it has one, the signature, the credential. */
  browserIssue({ challengeReq, ...params }: BrowserIssueParams): Promise<ZcredCredential> {
    return this.run(challengeReq, params, zcredReply);
  }

  /** The same flow for a native credential, from an Attesta issuer. Read it with `Credential.recreate`. */
  async requestCredential(request: NativeRequest): Promise<CredentialJson> {
    const { wallet, claims, validUntil, ...params } = request;
    const subject = { id: await wallet.getSubjectId() };
    const options = { chainId: await wallet.getChainId() };
    const body = { subject, options, claims, validUntil, format: 'attesta' };
    return this.run(body, { ...params, sign: (message) => wallet.sign(message) }, nativeReply);
  }

  private async run<Issued>(
    body: object,
    { sign, ...options }: Omit<BrowserIssueParams, 'challengeReq'>,
    expects: z.ZodType,
  ): Promise<Issued> {
    const { signal } = options;
    const challenge = await this.send<Challenge>('challenge', body, { signal });
    const { sessionId, message } = challenge;
    const isReady = async (signal: AbortSignal): Promise<boolean> =>
      (await this.send<{ canIssue: boolean }>('can-issue', { sessionId }, { signal })).canIssue;
    // Another zcred issuer may run a check that has no page. An Attesta issuer never does.
    if (challenge.verifyURL || expects !== nativeReply) {
      await waitForCheck(challenge.verifyURL ?? undefined, isReady, options);
    }
    const signature = await sign({ message });
    return this.send('issue', { sessionId, signature }, { signal, expects });
  }

  private send<Reply>(
    route: keyof typeof ROUTES,
    body?: object,
    extra?: { signal?: AbortSignal; expects?: z.ZodType },
  ): Promise<Reply> {
    const url = new URL(this.uri);
    url.pathname = `${url.pathname.replace(/\/+$/, '')}/${route}`;
    return call({ ...ROUTES[route], ...extra, url, body, token: body && this.accessToken });
  }
}
