import { InputError } from '../../errors.js';
// Registers the attestation kinds of other systems, which a request may name.
import '../../formats/index.js';
import { readJsonFile } from '../../io/files.js';
import { PresentationRequest } from '../../presentation/request/request.js';
import type { UnknownTypes } from '../../spec/spec.js';

export type Request = PresentationRequest<UnknownTypes>;

export interface MessageFlags {
  message?: string;
  sender?: string;
}

/** Whether it is for a method of a `GatedContract`. */
export function isGated({ audience }: Request): boolean {
  return typeof audience !== 'string' && audience.call !== undefined;
}

/** Reads a request, and puts the owner's `--message` and `--sender` into one from a zkApp. */
export async function readRequest(
  path: string,
  { message, sender }: MessageFlags = {},
): Promise<Request> {
  const request = await readJsonFile(path, PresentationRequest.fromJSON);
  if (message === undefined && sender === undefined) return request;
  if (typeof request.audience === 'string') {
    throw new InputError('USAGE', `${path}: only a zkApp's request takes --message or --sender`);
  }
  return request.withMessage(message ?? request.audience.message, sender);
}
