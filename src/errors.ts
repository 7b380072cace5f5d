import type { ErrorCode } from './error-codes.js';

export type { ErrorCode };

export class AttestaError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = 'AttestaError';
    this.code = code;
  }
}

/** Bad usage or unreadable input. The command line exits 2. */
export class InputError extends AttestaError {
  override name = 'InputError';

  static override [Symbol.hasInstance](value: unknown): boolean {
    return super[Symbol.hasInstance](value) || (this === InputError && value instanceof JunkError);
  }
}

/** A well-formed credential, statement, proof or transaction that is not accepted. Exit 1. */
export class RefusedError extends AttestaError {
  override name = 'RefusedError';
}

/** Unreadable input from a stranger. A verifier refuses it, and it is an `InputError` too. */
export class JunkError extends RefusedError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
