import { HttpIssuer, type WaitOptions } from '../client/index.js';
import { claimToJson, toClaims } from '../credential/claims.js';
import { Credential, type CredentialJson } from '../credential/credential.js';
import { InputError, RefusedError } from '../errors.js';
import { decodeText } from '../io/text.js';
import type { Audience } from '../presentation/request/audience.js';
import { assertComposable } from '../presentation/composition/composite-request.js';
import { Presentation } from '../presentation/presentation.js';
import { PresentationRequest } from '../presentation/request/request.js';
import { heldIn, toHeld, toRecord, unknownId, type HeldCredential } from './held.js';
import { Matcher, type Matches, type MatchOptions } from './match.js';
import {
  present,
  withoutOpening,
  type PresentOptions,
  type Proved,
  type WalletParts,
} from './present.js';
import { unlessCancelled } from './proving/cancel.js';
import { unpackPresentation } from './proving/messages.js';
import type { JobControl } from './proving/prover.js';
import { merge } from './store/contents.js';
import { openExport } from './store/vault.js';

/** A request, or its JSON form as text or data. */
export type RequestLike = PresentationRequest | object | string;

export interface Created {
  credentialId: string;
  credential: CredentialJson;
  /** An ISO time, or null if the credential does not expire. */
  expiration: string | null;
}

export interface HeldProof extends Proved {
  audience: Audience;
  scope: string | null;
  provedAt: string;
}

export interface Composed {
  compositeAttestationId: string;
  /** It answers `CompositeRequest.of` the parts' requests, in the same order. */
  compositeProof: Presentation;
}

/** An owner's credentials and proofs: `wallet.attestation`. */
export class AttestationApi {
  private issuer: HttpIssuer | undefined;

  /** @internal */
  constructor(private readonly parts: WalletParts) {}

  /** Names the credential type that `create` asks for: `<service>/issuers/<type>`. Sends nothing. */
  async initialize({ endpoint, apiKey }: { endpoint: string; apiKey?: string }): Promise<void> {
    this.issuer = new HttpIssuer(endpoint, apiKey);
  }

  /** Proposes claims to the issuer, which decides what it signs, and stores the credential. */
  async create({
    claims = {},
    ...waiting
  }: { claims?: object } & WaitOptions = {}): Promise<Created> {
    const { issuer, parts } = this;
    if (issuer === undefined) {
      throw new InputError('USAGE', 'call initialize({ endpoint }) before create');
    }
    const proposed = claimToJson(toClaims(claims)) as object;
    // An issuer may issue only once, so find out first whether the store still opens.
    await parts.vault.read();
    const subject = await parts.adapter.getSubjectId();
    const wallet = {
      getSubjectId: async () => subject,
      getChainId: () => parts.adapter.getChainId(),
      sign: (request: { message: string }) => parts.adapter.sign(request),
    };
    const issued = await unlessCancelled(waiting.signal, () =>
      issuer.requestCredential({ ...waiting, wallet, claims: proposed }),
    );
    const credential = Credential.recreate(issued).toJSON();
    if (credential.owner !== subject.key) {
      throw new RefusedError('OWNER_MISMATCH', 'the issuer signed a credential for another owner');
    }
    const { credentialId, expiration } = await this.store(credential);
    return { credentialId, credential, expiration };
  }

  /** Checks the signature of a credential in any supported format, and keeps it. Twice is once. */
  async store(credential: object | string): Promise<HeldCredential> {
    const record = toRecord(credential);
    await this.parts.vault.update((contents) => merge(contents, { credentials: [record] }));
    return toHeld(record);
  }

  /** Newest first, for every account of the wallet. */
  async list(): Promise<HeldCredential[]> {
    return heldIn(await this.parts.vault.read());
  }

  /** Newest first. Making a proof drops those older than 30 days. */
  async listProofs(): Promise<HeldProof[]> {
    const { proofs } = await this.parts.vault.read();
    return proofs.reverse().map(({ proofId, provedAt, ...record }) => {
      const { audience, scope } = record.request;
      const presentation = Presentation.fromJSON(record.presentation);
      return {
        proofId,
        provedAt,
        audience,
        scope,
        nullifier: presentation.nullifier,
        presentation,
      };
    });
  }

  /** Removes a credential or a proof. The wallet still remembers which scopes were used. */
  async remove(id: string): Promise<void> {
    await this.parts.vault.update((contents) => {
      const credentials = contents.credentials.filter(({ credentialId }) => credentialId !== id);
      const proofs = contents.proofs.filter(({ proofId }) => proofId !== id);
      if (
        credentials.length + proofs.length ===
        contents.credentials.length + contents.proofs.length
      ) {
        throw unknownId('credential or proof', id);
      }
      return { ...contents, credentials, proofs };
    });
  }

  /** Everything in the store, as the text of an encrypted file. The owner's key is not in it. */
  export({ passphrase }: { passphrase: string }): Promise<string> {
    return this.parts.vault.export(passphrase);
  }

  /** Adds what an export holds and this store lacks, all or nothing. Returns how much that was. */
  async import(
    file: string | Uint8Array,
    { passphrase }: { passphrase: string },
  ): Promise<{ credentials: number; proofs: number }> {
    const exported = await openExport(
      typeof file === 'string' ? file : decodeText(file),
      passphrase,
    );
    // Whoever made the file knew its passphrase, so its credentials are checked like any others.
    const credentials = exported.credentials.map(({ text, storedAt }) => ({
      ...toRecord(text),
      storedAt,
    }));
    // Requests are left unread: one of a kind that is not defined here must not block a restore.
    exported.proofs.forEach(unpackPresentation);
    const added = { credentials: 0, proofs: 0 };
    await this.parts.vault.update((contents) => {
      const merged = merge(contents, { ...exported, credentials });
      added.credentials = merged.credentials.length - contents.credentials.length;
      added.proofs = merged.proofs.length - contents.proofs.length;
      return merged;
    });
    return added;
  }

  /** Which credentials fit, and why the others do not. That is for the owner, never the asker. */
  async find({ request, ...options }: { request: RequestLike } & MatchOptions): Promise<Matches> {
    const read = toRequest(request);
    const owner = await this.parts.adapter.getAddress();
    return new Matcher(read, owner, await this.list(), options).matches();
  }

  /** Asks for consent, then proves. The proof is kept, so that it can be composed. */
  async prove({ request, ...options }: { request: RequestLike } & PresentOptions): Promise<Proved> {
    return present(this.parts, toRequest(request), options);
  }

  /** Merges proofs for one audience into one, which shows that they have the same owner. */
  async composeAttestation({
    attestationIds,
    ...control
  }: { attestationIds: readonly string[] } & JobControl): Promise<Composed> {
    if (!Array.isArray(attestationIds) || new Set(attestationIds).size < attestationIds.length) {
      throw new InputError(
        'COMPOSITION_INVALID',
        'attestationIds must be a list of different proof ids',
      );
    }
    const { proofs } = await this.parts.vault.read();
    const answered = attestationIds.map((id) => {
      const record = proofs.find(({ proofId }) => proofId === id);
      if (record === undefined)
        throw unknownId('proof', id, '; compose takes the proofIds that prove gave');
      return { request: toRequest(record.request), presentation: unpackPresentation(record) };
    });
    assertComposable(answered.map(({ request }) => request));
    const composite = await unlessCancelled(control.signal, () =>
      this.parts.prover.compose(answered, control),
    );
    return { compositeAttestationId: composite.id, compositeProof: withoutOpening(composite) };
  }
}

function toRequest(request: unknown): PresentationRequest {
  return request instanceof PresentationRequest ? request : PresentationRequest.fromJSON(request);
}
