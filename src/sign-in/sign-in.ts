import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { InputError, RefusedError } from '../errors.js';
import { Presentation } from '../presentation/presentation.js';
import type { RegistryView } from '../presentation/request/registry-view.js';
import { PresentationRequest, type RequestOptions } from '../presentation/request/request.js';
import { verify, type Verified, type VerifyOptions } from '../presentation/verify.js';
import type { SpecTypes } from '../spec/spec.js';
import { memoryNonceStore, type NonceStore } from './nonce-store.js';

export interface SignInSettings extends Pick<
  VerifyOptions,
  'verificationKey' | 'nullifiers' | 'cache'
> {
  /** The site's origin. */
  audience: string;
  nonce?: never;
  /** Default: in this process's memory. Servers behind one origin must share a store. */
  nonces?: NonceStore;
  /** Seconds that the owner has to answer, a browser's first compile included. Default 900. */
  expiresIn?: number;
  /** The registry's current state, if the request trusts one. It is asked at every answer. */
  registryView?(): RegistryView | Promise<RegistryView>;
}

export type SignInOptions<T extends SpecTypes> = RequestOptions<T> & SignInSettings;

/**
 * `session` is a secret that the visitor's browser sends with both calls, such as a cookie. It makes
 * a presentation useless to anyone who only sees it.
 */
export interface SignIn<T extends SpecTypes = SpecTypes> {
  /** A request with a fresh nonce. Send its JSON to the owner. */
  begin(session: string): Promise<PresentationRequest<T>>;
  /** Retires the nonce and verifies a presentation or its JSON, or throws a `RefusedError`. */
  finish(session: string, presentation: unknown): Promise<Verified<T['outputs']>>;
}

/** "Sign in with a proof", for any server. With a scope, the nullifier is the visitor's account id. */
export function createSignIn<T extends SpecTypes>(options: SignInOptions<T>): SignIn<T> {
  const {
    nonces = memoryNonceStore(),
    expiresIn = 900,
    verificationKey,
    nullifiers,
    cache,
  } = options;
  const requestWith = (nonce?: bigint): PresentationRequest<T> =>
    PresentationRequest.create({ ...(options as RequestOptions<T>), nonce });
  checkSettings(requestWith(), expiresIn, options);
  return {
    async begin(session) {
      const request = requestWith();
      await nonces.add(keyOf(session, request.nonce), Date.now() + expiresIn * 1000);
      return request;
    },
    async finish(session, given) {
      const presentation = given instanceof Presentation ? given : Presentation.fromJSON(given);
      const nonce = presentation.statement.nonce.toBigInt();
      const key = keyOf(session, nonce);
      // Before the nonce goes, so that an unreachable chain does not cost the owner a proof.
      const registry = await options.registryView?.();
      if (!(await nonces.take(key))) {
        throw new RefusedError(
          'NONCE_UNKNOWN',
          'this request has expired, was already answered, or was made in another session',
        );
      }
      return verify(requestWith(nonce), presentation, {
        verificationKey,
        nullifiers,
        cache,
        registry,
      });
    },
  };
}

function checkSettings(
  { audience, trust, scope }: PresentationRequest,
  expiresIn: number,
  settings: SignInSettings,
): void {
  if (typeof audience !== 'string') {
    throw new InputError('AUDIENCE_INVALID', "a sign-in's audience is the site's origin");
  }
  if (!(expiresIn > 0 && Number.isFinite(expiresIn))) {
    throw new InputError('VALUE_INVALID', 'expiresIn must be a positive number of seconds');
  }
  if ('registry' in trust && settings.registryView === undefined) {
    throw new InputError('REGISTRY_MISSING', 'a sign-in that trusts a registry needs registryView');
  }
  if (settings.nullifiers !== undefined && scope === undefined) {
    throw new InputError(
      'REQUEST_INVALID',
      'nullifiers admits each owner once only if there is a scope',
    );
  }
}

/** Hashed, so that the store holds no session secret and every key has one size. */
function keyOf(session: string, nonce: bigint): string {
  if (typeof session !== 'string' || session === '') {
    throw new InputError(
      'SESSION_MISSING',
      "a sign-in needs the visitor's session, such as a cookie",
    );
  }
  return bytesToHex(sha256(utf8ToBytes(`${nonce}:${session}`)));
}
