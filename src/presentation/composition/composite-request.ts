import { Field, type VerificationKey } from 'o1js';
import { z } from 'zod';
import { InputError, RefusedError } from '../../errors.js';
import { canonicalJson } from '../../io/json.js';
import { parseVersioned } from '../../io/versioned.js';
import type { Audience } from '../request/audience.js';
import type { Statement } from '../circuit/statement.js';
import { extend, extendInputs, hashRoots } from './program.js';
import type { CompileOptions } from '../provers/prover.js';
import { proverFor } from '../provers/prover-for.js';
import { assertPinnedKey, PresentationRequest } from '../request/request.js';
import { viewOf, type Trust } from '../request/trust.js';

export type AnyRequest = PresentationRequest | CompositeRequest;

/** Each part may have to be compiled, so a stranger's list must not be long. */
const MAX_PARTS = 16;

const schema = z.strictObject({ parts: z.array(z.unknown()) });

/** Several requests, answered by one proof. It has the first one's scope and trust. */
export class CompositeRequest {
  readonly parts: readonly PresentationRequest[];
  readonly audience: Audience;
  readonly scope: string | undefined;
  readonly trust: Trust;
  readonly lifetime: number;
  readonly revocationDelay?: number;
  /** Never set: every composite has the key of `compileComposition`. */
  declare readonly keyHash?: undefined;
  readonly nonce: bigint;
  /** Commits to each part's key, public inputs, lifetime and trust, in order. */
  readonly inputsHash: Field;
  /** @internal */
  readonly keys: readonly VerificationKey[];

  private constructor(parts: readonly PresentationRequest[], keys: VerificationKey[]) {
    const [first] = parts;
    this.parts = parts;
    this.keys = keys;
    this.audience = first.audience;
    this.scope = first.scope;
    this.trust = first.trust;
    this.revocationDelay = first.revocationDelay;
    parts.forEach((part, index) => assertPinnedKey(part, keys[index]));
    this.lifetime = Math.min(...parts.map(({ lifetime }) => lifetime));
    this.nonce = parts
      .reduce((chain, { nonce }) => extend(chain, [Field(nonce)]), Field(0))
      .toBigInt();
    this.inputsHash = this.hashInputs(listedRoots(first.trust));
  }

  /**
   * @internal
   * The circuit records a part's roots only if they differ from the composite's, and a registry
   * may for a time have the very roots of a later part's list.
   */
  inputsHashFor({ issuersRoot, revocationsRoot }: Statement): Field {
    return this.hashInputs(listedRoots(this.trust) ?? hashRoots(issuersRoot, revocationsRoot));
  }

  private hashInputs(sharedRoots: Field | undefined): Field {
    return this.parts.reduce((chain, { inputsHash, lifetime, trust }, index) => {
      const roots = listedRoots(trust);
      return extendInputs(chain, {
        keyHash: this.keys[index].hash,
        inputsHash,
        window: Field(lifetime * 1000),
        ownRoots: roots === undefined || sharedRoots?.equals(roots).toBoolean() ? Field(0) : roots,
      });
    }, Field(0));
  }

  /** Compiles each part whose verification key is not cached. */
  static async of(
    parts: readonly PresentationRequest[],
    options?: CompileOptions,
  ): Promise<CompositeRequest> {
    assertComposable(parts);
    const keys: VerificationKey[] = [];
    for (const { spec } of parts) keys.push(await proverFor(spec).verificationKey(options));
    return new CompositeRequest(parts, keys);
  }

  /** Compiles as `of` does, so read only your own. */
  static async fromJSON(json: unknown, options?: CompileOptions): Promise<CompositeRequest> {
    const { parts } = parseVersioned('composite-request', 1, schema, json);
    assertPartCount(parts.length);
    return CompositeRequest.of(parts.map(PresentationRequest.fromJSON), options);
  }

  toJSON(): { format: 'attesta-composite-request'; version: 1; parts: object[] } {
    return {
      format: 'attesta-composite-request',
      version: 1,
      parts: this.parts.map((part) => part.toJSON()),
    };
  }
}

export function assertComposable(parts: readonly PresentationRequest[]): void {
  assertPartCount(parts.length);
  const [first] = parts;
  for (const part of parts) {
    if (part.offChainOnly)
      throw new InputError('COMPOSITION_INVALID', 'an offChainOnly proof cannot be composed');
    if (canonicalJson(part.audience) !== canonicalJson(first.audience)) {
      throw new RefusedError('REQUEST_MISMATCH', 'the parts have different audiences');
    }
    if (part.scope !== undefined && part.scope !== first.scope) {
      throw new InputError(
        'COMPOSITION_INVALID',
        "a composition has one nullifier, so a later part has the first part's scope, or none",
      );
    }
    if ('registry' in part.trust && canonicalJson(part.trust) !== canonicalJson(first.trust)) {
      throw new InputError(
        'COMPOSITION_INVALID',
        'a composition can trust one registry, and its first part must name it',
      );
    }
  }
}

function assertPartCount(count: number): void {
  if (count < 2)
    throw new InputError('COMPOSITION_INVALID', 'a composition needs two or more parts');
  if (count > MAX_PARTS)
    throw new InputError('LIMIT_EXCEEDED', `a composition has at most ${MAX_PARTS} parts`);
}

/** A registry's roots change, so they are the composite's own; a fixed list's are pinned. */
function listedRoots(trust: Trust): Field | undefined {
  if ('registry' in trust) return undefined;
  const { issuers, revocations } = viewOf(trust);
  return hashRoots(Field(issuers.root), Field(revocations.root));
}
