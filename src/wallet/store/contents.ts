/** What a wallet holds, once decrypted. */
import { z } from 'zod';
import { RefusedError } from '../../errors.js';
import { canonicalJson, type Json } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import { fieldText, parseWith } from '../../io/versioned.js';
import { audienceSchema } from '../../presentation/request/audience.js';

export type Contents = z.infer<typeof contentsSchema>;
export type CredentialRecord = Contents['credentials'][number];

const time = z.iso.datetime();

const contentsSchema = z.strictObject({
  credentials: z.array(
    z.strictObject({
      credentialId: z.string(),
      /** As text, because some formats sign the order of their keys. */
      text: z.string(),
      storedAt: time,
      // What the check found, so that listing verifies no signature.
      format: z.string(),
      type: z.string().nullable(),
      issuer: z.string(),
      owner: z.string().nullable(),
      claims: z.custom<Record<string, Json>>(),
      expiration: z.string().nullable(),
    }),
  ),
  proofs: z.array(
    z.strictObject({
      proofId: z.string(),
      provedAt: time,
      request: z.looseObject({ audience: audienceSchema, scope: z.string().nullable() }),
      presentation: z.unknown(),
      opening: z.strictObject({ owner: z.string(), blinding: fieldText }),
    }),
  ),
  /** Outlives the proofs: the asker remembers a nullifier after the wallet has dropped its proof. */
  uses: z.array(
    z.strictObject({ proofId: z.string(), owner: z.string(), scope: fieldText, at: time }),
  ),
});

export function emptyContents(): Contents {
  return { credentials: [], proofs: [], uses: [] };
}

export function parseContents(json: unknown): Contents {
  return parseWith(contentsSchema, json, 'wallet');
}

/** Adds what is not there yet. Nothing is ever replaced. */
export function merge(contents: Contents, added: Partial<Contents>): Contents {
  for (const { credentialId, text } of added.credentials ?? []) {
    const held = contents.credentials.find((record) => record.credentialId === credentialId);
    if (held && canonicalJson(JSON.parse(held.text)) !== canonicalJson(JSON.parse(text))) {
      throw new RefusedError(
        'CREDENTIAL_CONFLICT',
        `the wallet holds another credential with the id ${excerpt(credentialId)}`,
      );
    }
  }
  return {
    credentials: union(contents.credentials, added.credentials, (record) => record.credentialId),
    proofs: union(contents.proofs, added.proofs, (record) => record.proofId),
    uses: union(contents.uses, added.uses, (use) => use.proofId),
  };
}

function union<T>(held: T[], added: T[] | undefined, idOf: (item: T) => string): T[] {
  const ids = new Set(held.map(idOf));
  return [...held, ...(added ?? []).filter((item) => ids.size < ids.add(idOf(item)).size)];
}
