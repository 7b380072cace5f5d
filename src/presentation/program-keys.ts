import { defaultKeyCache } from '#platform';
import { Field, VerificationKey, type Cache, type CacheHeader } from 'o1js';
import { oneAtATime, type CompileOptions } from './prover.js';

export interface Compilable {
  name: string;
  compile(options: { cache: Cache }): Promise<{ verificationKey: VerificationKey }>;
  /** Of the constraints, so that a changed circuit never finds an old key. */
  digest(): Promise<string>;
}

/** Compiles a program at most once, and keeps its verification key where a verifier finds it. */
export class ProgramKeys {
  private readonly program: Compilable;
  private compiled: Promise<VerificationKey> | undefined;
  private cachedKey: VerificationKey | undefined;

  constructor(program: Compilable) {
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

  private async loadKey(cache: Cache): Promise<VerificationKey | undefined> {
    try {
      const { data, hash } = JSON.parse(new TextDecoder().decode(cache.read(await this.header())));
      return new VerificationKey({ data, hash: Field(hash) });
    } catch {
      return undefined;
    }
  }

  private async storeKey(cache: Cache, { data, hash }: VerificationKey): Promise<void> {
    if (!cache.canWrite) return;
    try {
      cache.write(await this.header(), new TextEncoder().encode(JSON.stringify({ data, hash })));
    } catch {
      // A cache that cannot be written only costs time.
    }
  }

  private async header(): Promise<CacheHeader> {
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
