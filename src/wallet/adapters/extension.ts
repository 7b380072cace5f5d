/** What the adapters of browser extensions share: one call at a time, a deadline, checked answers. */
import { z } from 'zod';
import { serial, type Serial } from '../../core/serial.js';
import { InputError, RefusedError, type ErrorCode } from '../../errors.js';
import { encodeMinaSignature } from '../../formats/zcred/wallet-signature.js';
import { excerpt } from '../../io/text.js';
import { fieldText } from '../../io/versioned.js';
import type { WalletAdapter } from './adapter.js';

/** What an extension injects into the page. */
export interface MinaProvider {
  request(call: { method: string; params?: unknown }): Promise<unknown>;
}

export interface ExtensionOptions {
  /** How long a call may stay unanswered, the user's time at the prompt included. Default 120,000. */
  timeoutMs?: number;
}

export type Failure = keyof typeof FAILURES;

/** How one wallet speaks. */
export interface Dialect {
  name: string;
  /** The bare result of a call that resolved. It throws an error that came as a result. */
  unwrap(reply: unknown): unknown;
  failureOf(error: { code?: unknown; message?: unknown }): Failure | undefined;
  /** The least time between the starts of two calls. */
  spacingMs: number;
  messageMethod: string;
  /** The params of a call that signs text or fields. */
  signingParams(message: string | string[]): unknown;
}

export type Call = <T>(method: string, params: unknown, result: z.ZodType<T>) => Promise<T>;

const FAILURES = {
  WALLET_DECLINED: (name: string) => `the prompt was declined in ${name}`,
  WALLET_NOT_CONNECTED: (name: string) =>
    `${name} gave no account: set it up, unlock it and let it connect to this site`,
  WALLET_BUSY: (name: string) => `${name} is waiting on another prompt; answer that one first`,
  WALLET_UNSUPPORTED: (name: string) => `this version or account of ${name} cannot do that`,
} satisfies Partial<Record<ErrorCode, unknown>>;

const DEFAULT_TIMEOUT_MS = 120_000;
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

const element = z.union([z.string(), z.bigint()]).transform(String).pipe(fieldText);
// Scalars have their own modulus, a little above the field's.
const scalar = z
  .union([z.string(), z.bigint()])
  .transform(String)
  .pipe(z.string().regex(/^\d{1,78}$/));
const point = z.object({ x: element, y: element });
const nullifier = z.object({
  publicKey: point,
  public: z.object({ nullifier: point, s: scalar }),
  private: z.object({ c: element, g_r: point, h_m_pk_r: point }),
});
const signedMessage = z.object({ signature: z.object({ field: element, scalar }) });
const accounts = z.array(z.string().regex(/^B62\w{52}$/));

// By provider, since two adapters of one extension would otherwise talk over each other.
const lines = new WeakMap<MinaProvider, { inTurn: Serial; lastStart: number }>();

export function callerFor(
  provider: MinaProvider,
  dialect: Dialect,
  options: ExtensionOptions,
): Call {
  const { name } = dialect;
  const { timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  if (typeof provider?.request !== 'function') {
    throw new InputError('WALLET_MISSING', `${name} is not installed in this browser`);
  }
  if (!(timeoutMs > 0 && timeoutMs <= MAX_TIMEOUT_MS)) {
    throw new InputError('VALUE_INVALID', `timeoutMs must be 1 to ${MAX_TIMEOUT_MS}`);
  }
  const line = lines.get(provider) ?? { inTurn: serial(), lastStart: -Infinity };
  lines.set(provider, line);

  const ask = async (method: string, params: unknown): Promise<unknown> => {
    try {
      return dialect.unwrap(
        await provider.request({ method, ...(params !== undefined && { params }) }),
      );
    } catch (error) {
      throw translate(dialect, method, error);
    }
  };
  return (method, params, result) =>
    line.inTurn(async () => {
      const wait = line.lastStart + dialect.spacingMs - performance.now();
      if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
      line.lastStart = performance.now();
      const answer = result.safeParse(await withDeadline(ask(method, params), timeoutMs, name));
      if (answer.success) return answer.data;
      throw new RefusedError('WALLET_FAILED', `${name} gave an unexpected answer to ${method}`);
    });
}

/** The methods that differ between wallets only in their dialect. */
export function signingMethods(
  call: Call,
  { name, messageMethod, signingParams }: Dialect,
): Omit<WalletAdapter, 'getChainId' | 'sendTransaction'> {
  // Asked every time, because the user can switch accounts.
  const getAddress = async (): Promise<string> => {
    const [address] = await call('mina_requestAccounts', undefined, accounts);
    if (address !== undefined) return address;
    throw new RefusedError('WALLET_NOT_CONNECTED', FAILURES.WALLET_NOT_CONNECTED(name));
  };
  return {
    name,
    getAddress,
    getSubjectId: async () => ({ type: 'mina:publickey', key: await getAddress() }),
    async sign({ message }) {
      const { signature } = await call(messageMethod, signingParams(message), signedMessage);
      return encodeMinaSignature(signature);
    },
    async signFields(fields) {
      const signed = z.object({ signature: z.string() });
      return (await call('mina_signFields', signingParams(fields.map(String)), signed)).signature;
    },
    createNullifier: (fields) =>
      call('mina_createNullifier', signingParams(fields.map(String)), nullifier),
  };
}

function translate(dialect: Dialect, method: string, cause: unknown): RefusedError {
  const error: { code?: unknown; message?: unknown } =
    typeof cause === 'object' && cause !== null ? cause : { message: cause };
  const failure = dialect.failureOf(error);
  if (failure) return new RefusedError(failure, FAILURES[failure](dialect.name), { cause });
  const reason = excerpt([error.code, error.message].filter(Boolean).join(' '), 200);
  return new RefusedError('WALLET_FAILED', `${dialect.name} failed at ${method}: ${reason}`, {
    cause,
  });
}

function withDeadline<T>(answer: Promise<T>, timeoutMs: number, name: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const message = `${name} did not answer within ${timeoutMs / 1000} s; look for a prompt or a notice in its window`;
    const timer = setTimeout(() => reject(new RefusedError('WALLET_TIMEOUT', message)), timeoutMs);
    void answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
