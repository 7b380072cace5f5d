import { defaultKeyCache } from '#platform';
import { Field, VerificationKey, verify, type Cache, type CacheHeader } from 'o1js';
import type { Presentation } from './presentation.js';
import {
  oneAtATime,
  type CompileOptions,
  type ProofChecker,
  type VerificationKeyLike,
} from './prover.js';

interface Program {
  name: string;
  compile(options: { cache: Cache }): Promise<{ verificationKey: VerificationKey }>;
  digest(): Promise<string>;
}

/** Compiles a ZkProgram at most once, and keeps its verification key where a verifier finds it. */
export class RecursiveProgram implements ProofChecker {
  private readonly program: Program;
  private compiled: Promise<VerificationKey> | undefined;
  private cachedKey: VerificationKey | undefined;

  constructor(program: Program) {
    this.program = program;
  }

  compile({ cache = defaultKeyCache() }: CompileOptions = {}): Promise<VerificationKey> {
    this.compiled ??= oneAtATime(async () => {
      const { verificationKey } = await this.program.compile({ cache });
      await this.storeKey(cache, verificationKey);
      return verificationKey;
    }).catch((error: unknown) => {
      this.compiled = undefined;
      throw error;
    });
    return this.compiled;
  }

  async verificationKey({
    cache = defaultKeyCache(),
  }: CompileOptions = {}): Promise<VerificationKey> {
    if (this.compiled) return this.compiled;
    this.cachedKey ??= await oneAtATime(() => this.loadKey(cache));
    return this.cachedKey ?? this.compile({ cache });
  }

  verify(presentation: Presentation, key: VerificationKeyLike): Promise<boolean> {
    if (presentation.proof.system !== 'pickles') return Promise.resolve(false);
    // o1js throws, rather than answers, when a proof does not parse.
    return oneAtATime(() => verify(presentation.toJsonProof(), key.data).catch(() => false));
  }

  private async loadKey(cache: Cache): Promise<VerificationKey | undefined> {
    try {
      const { data, hash } = JSON.parse(
        new TextDecoder().decode(cache.read(await this.keyHeader())),
      );
      return new VerificationKey({ data, hash: Field(hash) });
    } catch {
      return undefined;
    }
  }

  private async storeKey(cache: Cache, { data, hash }: VerificationKey): Promise<void> {
    try {
      if (cache.canWrite)
        cache.write(
          await this.keyHeader(),
          new TextEncoder().encode(JSON.stringify({ data, hash })),
        );
    } catch {
      // A cache that cannot be written only costs time.
    }
  }

  private async keyHeader(): Promise<CacheHeader> {
    const persistentId = `verification-key-${this.program.name}`;
    const uniqueId = `${persistentId}-o1js-3.1-${await this.program.digest()}`;
    return {
      version: 1,
      kind: 'wrap-vk',
      persistentId,
      uniqueId,
      dataType: 'string',
    } as CacheHeader;
  }
}
