import { defaultKeyCache } from '#platform';
import { Field, VerificationKey, type Cache, type CacheHeader } from 'o1js';
import { compileOnce, startedCompile } from '../../core/compile-once.js';
import { checkPicklesKey } from '../../core/key-data.js';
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
  private cachedKey: VerificationKey | undefined;

  /** `check` throws for a damaged key, which is then compiled again. */
  constructor(
    program: Compilable,
    private readonly check = checkPicklesKey,
  ) {
    this.program = program;
  }

  compile({ cache }: CompileOptions = {}): Promise<VerificationKey> {
    return compileOnce(this, { cache }, (resolved) =>
      oneAtATime(async () => {
        const { verificationKey } = await this.program.compile(resolved);
        await this.storeKey(resolved.cache, verificationKey);
        return verificationKey;
      }),
    );
  }

  async verificationKey({
    cache = defaultKeyCache(),
  }: CompileOptions = {}): Promise<VerificationKey> {
    const started = startedCompile<VerificationKey>(this);
    if (started) return started;
    this.cachedKey ??= await oneAtATime(() => this.loadKey(cache));
    return this.cachedKey ?? this.compile({ cache });
  }

  private async loadKey(cache: Cache): Promise<VerificationKey | undefined> {
    try {
      const { data, hash } = JSON.parse(new TextDecoder().decode(cache.read(await this.header())));
      this.check({ data, hash });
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
