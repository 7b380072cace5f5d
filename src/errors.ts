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
}

/** A well-formed credential, statement, proof or transaction that is not accepted. Exit 1. */
export class RefusedError extends AttestaError {
  override name = 'RefusedError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
