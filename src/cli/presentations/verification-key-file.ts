import type { VerificationKey } from 'o1js';
import { z } from 'zod';
import { checkKimchiKey, checkPicklesKey } from '../../core/key-data.js';
import { InputError } from '../../errors.js';
import { readJsonFile, writeJsonFile } from '../../io/files.js';
import { fieldText, parseVersioned } from '../../io/versioned.js';
import { Statement } from '../../presentation/circuit/statement.js';
import type { VerificationKeyLike } from '../../presentation/provers/prover.js';
import type { Request } from './request-file.js';

const schema = z.strictObject({
  specHash: fieldText,
  offChainOnly: z.boolean(),
  hash: fieldText,
  data: z.string().min(1),
});

export function writeVerificationKey(
  path: string,
  request: Request,
  key: VerificationKey,
): Promise<void> {
  return writeJsonFile(path, {
    format: 'attesta-verification-key',
    version: 1,
    specHash: request.spec.hash.toString(),
    offChainOnly: request.offChainOnly,
    hash: key.hash.toString(),
    data: key.data,
  });
}

/** The wrong key file is the verifier's mistake, and must not look like the owner's bad proof. */
export function readVerificationKey(path: string, request: Request): Promise<VerificationKeyLike> {
  return readJsonFile(path, (json) => {
    const { specHash, offChainOnly, hash, data } = parseVersioned(
      'verification-key',
      1,
      schema,
      json,
    );
    if (BigInt(specHash) !== request.spec.hash || offChainOnly !== request.offChainOnly) {
      throw new InputError(
        'KEY_MISMATCH',
        'this key was compiled for another Spec or kind of proof; run attesta compile on this request',
      );
    }
    // Here, so that the error names this file and not the presentation's.
    if (offChainOnly) checkKimchiKey({ hash, data }, Statement.sizeInFields());
    else checkPicklesKey({ hash, data });
    return { hash, data };
  });
}
