declare module 'entry/attesta' {
  export { openNullifierStore } from 'frozen/src/presentation/file-nullifier-store';
  export { AttestaError } from 'frozen/src/errors';
  export { InputError } from 'frozen/src/errors';
  export { RefusedError } from 'frozen/src/errors';
  export type { ErrorCode } from 'frozen/src/error-codes';
  export { flattenObject } from 'frozen/src/credential/claims';
  export type { Claim } from 'frozen/src/credential/claims';
  export type { Claims } from 'frozen/src/credential/claims';
  export { Credential } from 'frozen/src/credential/credential';
  export type { CredentialJson } from 'frozen/src/credential/credential';
  export type { CredentialOptions } from 'frozen/src/credential/envelope';
  export { Attestation } from 'frozen/src/spec/builder';
  export { defineAttestation } from 'frozen/src/spec/builder';
  export { fieldsOf } from 'frozen/src/spec/builder';
  export { Input } from 'frozen/src/spec/builder';
  export { Spec } from 'frozen/src/spec/builder';
  export type { AttestationKind } from 'frozen/src/spec/attestations/kind';
  export type { Attested } from 'frozen/src/spec/attestations/kind';
  export type { AttestedFields } from 'frozen/src/spec/attestations/kind';
  export type { Expression } from 'frozen/src/spec/expression';
  export { MerkleSet } from 'frozen/src/spec/merkle-set';
  export { Operation } from 'frozen/src/spec/operation';
  export { compileComposition } from 'frozen/src/presentation/compose';
  export { composeAttestation } from 'frozen/src/presentation/compose';
  export { CompositeRequest } from 'frozen/src/presentation/composite-request';
  export { describeRequest } from 'frozen/src/presentation/explain';
  export { explain } from 'frozen/src/presentation/explain';
  export type { Explanation } from 'frozen/src/presentation/explain';
  export { memoryNullifierStore } from 'frozen/src/presentation/nullifier-store';
  export type { NullifierStore } from 'frozen/src/presentation/nullifier-store';
  export type { OwnerSigner } from 'frozen/src/presentation/owner';
  export { Presentation } from 'frozen/src/presentation/presentation';
  export type { PresentationJson } from 'frozen/src/presentation/presentation';
  export { createProgram } from 'frozen/src/presentation/program';
  export type { Program } from 'frozen/src/presentation/program';
  export { preview } from 'frozen/src/presentation/prove';
  export { prove } from 'frozen/src/presentation/prove';
  export type { ProveOptions } from 'frozen/src/presentation/prove';
  export type { RegistryView } from 'frozen/src/presentation/registry-view';
  export { PresentationRequest } from 'frozen/src/presentation/request';
  export type { RequestOptions } from 'frozen/src/presentation/request';
  export { verify } from 'frozen/src/presentation/verify';
  export type { Verified } from 'frozen/src/presentation/verify';
  export type { VerifyOptions } from 'frozen/src/presentation/verify';
  export { credentialProgram } from 'frozen/src/frontends/credential-program';
  export { Operations } from 'frozen/src/frontends/credential-program';
  export { printSpec } from 'frozen/src/frontends/commands/print';
  export { readSpec } from 'frozen/src/frontends/read-spec';
  export { Rule } from 'frozen/src/frontends/rule';
  export type { CredentialProgram } from 'frozen/src/frontends/credential-program';
  export type { CredentialProof } from 'frozen/src/frontends/prove-credential';
  export { ForeignAttestation } from 'frozen/src/formats/kinds/declare';
  export { ForeignType } from 'frozen/src/formats/kinds/foreign';
  export { PASSPORT_SCHEMA } from 'frozen/src/formats/kinds/zcred-layout';
  export { inspectCredential } from 'frozen/src/formats/kinds/inspect';
  export type { InspectedCredential } from 'frozen/src/formats/kinds/inspect';
  export { zcredVerifier } from 'frozen/src/formats/zcred/proofs';
  export { createSignIn } from 'frozen/src/sign-in/sign-in';
  export { memoryNonceStore } from 'frozen/src/sign-in/nonce-store';
  export type { NonceStore } from 'frozen/src/sign-in/nonce-store';
  export type { SignIn } from 'frozen/src/sign-in/sign-in';
  export type { SignInOptions } from 'frozen/src/sign-in/sign-in';
}
declare module 'entry/attesta/chain' {
  export { submitBatch } from 'frozen/src/chain/batch/aggregate';
  export type { BatchOptions } from 'frozen/src/chain/batch/aggregate';
  export type { BatchResult } from 'frozen/src/chain/batch/aggregate';
  export type { BatchEntry } from 'frozen/src/chain/batch/screen';
  export { ChainClient } from 'frozen/src/chain/client';
  export type { ClientOptions } from 'frozen/src/chain/client';
  export { deployContracts } from 'frozen/src/chain/deploy';
  export type { DeployOptions } from 'frozen/src/chain/deploy';
  export { fileSnapshots } from 'frozen/src/chain/file-snapshots';
  export { graphqlSource } from 'frozen/src/chain/graphql-source';
  export type { Endpoints } from 'frozen/src/chain/graphql-source';
  export { localSource } from 'frozen/src/chain/local-source';
  export { inProcessRunner } from 'frozen/src/chain/proof-runner';
  export type { ProofJob } from 'frozen/src/chain/proof-runner';
  export type { ProofRunner } from 'frozen/src/chain/proof-runner';
  export type { NullifierStatus } from 'frozen/src/chain/reader';
  export type { SettlementReceipt } from 'frozen/src/chain/settler';
  export type { SettleOptions } from 'frozen/src/chain/settler';
  export type { WatchOptions } from 'frozen/src/chain/settler';
  export type { Snapshot } from 'frozen/src/chain/snapshot';
  export type { SnapshotStore } from 'frozen/src/chain/snapshot';
  export type { ChainSource } from 'frozen/src/chain/source';
  export type { ChainStatus } from 'frozen/src/chain/status';
  export type { SubmitOptions } from 'frozen/src/chain/submit';
  export type { SubmitReceipt } from 'frozen/src/chain/submit';
  export type { StepReporter } from 'frozen/src/chain/transactions';
  export type { Receipt } from 'frozen/src/chain/transactions';
}
declare module 'entry/attesta/client' {
  export { AttestaError } from 'frozen/src/errors';
  export { InputError } from 'frozen/src/errors';
  export { RefusedError } from 'frozen/src/errors';
  export type { ErrorCode } from 'frozen/src/error-codes';
  export type { W3cCredential } from 'frozen/src/formats/w3c/credential';
  export type { ZcredCredential } from 'frozen/src/formats/zcred/credential';
  export { encodeEthereumSignature } from 'frozen/src/formats/zcred/wallet-signature';
  export { encodeMinaSignature } from 'frozen/src/formats/zcred/wallet-signature';
  export { HttpIssuer } from 'frozen/src/client/http-issuer';
  export type { Challenge } from 'frozen/src/client/http-issuer';
  export type { ChallengeReq } from 'frozen/src/client/http-issuer';
  export type { IssuerInfo } from 'frozen/src/client/http-issuer';
  export type { IssuingWallet } from 'frozen/src/client/http-issuer';
  export { IssuerError } from 'frozen/src/client/http';
  export { EthProofProvider } from 'frozen/src/client/proof-providers';
  export { SolanaProofProvider } from 'frozen/src/client/proof-providers';
  export { Sybil } from 'frozen/src/client/sybil';
  export type { AccountCredential } from 'frozen/src/client/sybil';
  export type { CredentialKind } from 'frozen/src/client/sybil';
  export type { SubjectProof } from 'frozen/src/client/sybil';
  export type { WaitOptions } from 'frozen/src/client/wait';
}
declare module 'entry/attesta/contracts' {
  export { lockedPermissions } from 'frozen/contracts/authority';
  export type { CompileOptions } from 'frozen/contracts/compile';
  export { CredentialVerifier } from 'frozen/contracts/credential-verifier';
  export { IssuerRegistry } from 'frozen/contracts/issuer-registry';
  export { markerAddress } from 'frozen/contracts/policy';
  export { Policy } from 'frozen/contracts/policy';
  export type { Route } from 'frozen/contracts/policy';
  export { decodeActions } from 'frozen/contracts/queue';
  export { firstUses } from 'frozen/contracts/queue';
  export { SettledWitness } from 'frozen/contracts/queue';
  export type { Queued } from 'frozen/contracts/queue';
  export type { QueueEntry } from 'frozen/contracts/queue';
  export { readLog } from 'frozen/contracts/registry-log';
  export type { RegistryChange } from 'frozen/contracts/registry-log';
  export { readRegistryState } from 'frozen/contracts/registry-state';
  export type { RegistryState } from 'frozen/contracts/registry-state';
  export { Revocation } from 'frozen/contracts/revocation';
  export { Submission } from 'frozen/contracts/submission';
  export { readVerifierState } from 'frozen/contracts/verifier-state';
  export { VerifierSetup } from 'frozen/contracts/verifier-state';
  export type { VerifierState } from 'frozen/contracts/verifier-state';
}
declare module 'entry/attesta/issuer' {
  export { accountType } from 'frozen/src/issuer/builtin-types';
  export { demoType } from 'frozen/src/issuer/builtin-types';
  export { ethereumAccount } from 'frozen/src/issuer/builtin-types';
  export { minaAccount } from 'frozen/src/issuer/builtin-types';
  export { defineType } from 'frozen/src/issuer/credential-type';
  export type { AttributeContext } from 'frozen/src/issuer/credential-type';
  export type { CredentialType } from 'frozen/src/issuer/credential-type';
  export type { IssuerOptions } from 'frozen/src/issuer/options';
  export { startIssuer } from 'frozen/src/issuer/server';
  export type { RunningIssuer } from 'frozen/src/issuer/server';
  export type { ServerOptions } from 'frozen/src/issuer/server';
  export { createIssuerService } from 'frozen/src/issuer/service';
  export type { IssuerService } from 'frozen/src/issuer/service';
  export { Links } from 'frozen/src/formats/zcred/schema';
  export { RefusedError } from 'frozen/src/errors';
}
declare module 'entry/attesta/jobs' {
  export { openJobQueue } from 'frozen/src/chain/jobs/queue';
  export { JobQueueOptions } from 'frozen/src/chain/jobs/queue';
  export { WorkerOptions } from 'frozen/src/chain/jobs/queue';
  export { JobQueue } from 'frozen/src/chain/jobs/queue';
}
declare module 'entry/attesta/localnet' {
  export type { LocalNode } from 'frozen/src/localnet/node';
  export { startLocalnet } from 'frozen/src/localnet/server';
  export type { Localnet } from 'frozen/src/localnet/server';
  export type { LocalnetOptions } from 'frozen/src/localnet/server';
}
declare module 'entry/attesta/wallet' {
  export { fileStorage } from 'frozen/src/wallet/store/file';
  export type { TransactionLike } from 'frozen/src/wallet/adapters/adapter';
  export type { WalletAdapter } from 'frozen/src/wallet/adapters/adapter';
  export { auroWallet } from 'frozen/src/wallet/adapters/auro';
  export { discoverWallets } from 'frozen/src/wallet/adapters/discover';
  export type { MinaProvider } from 'frozen/src/wallet/adapters/extension';
  export { localWallet } from 'frozen/src/wallet/adapters/local';
  export { palladWallet } from 'frozen/src/wallet/adapters/pallad';
  export { openWallet } from 'frozen/src/wallet/wallet';
  export type { Wallet } from 'frozen/src/wallet/wallet';
  export type { WalletOptions } from 'frozen/src/wallet/wallet';
  export type { AttestationApi } from 'frozen/src/wallet/attestation';
  export type { Composed } from 'frozen/src/wallet/attestation';
  export type { Created } from 'frozen/src/wallet/attestation';
  export type { HeldProof } from 'frozen/src/wallet/attestation';
  export type { HeldCredential } from 'frozen/src/wallet/held';
  export type { Matches } from 'frozen/src/wallet/match';
  export type { Consent } from 'frozen/src/wallet/present';
  export type { Proved } from 'frozen/src/wallet/present';
  export { indexedDbStorage } from 'frozen/src/wallet/store/indexed-db';
  export { memoryStorage } from 'frozen/src/wallet/store/storage';
  export type { WalletStorage } from 'frozen/src/wallet/store/storage';
  export { inProcessProver } from 'frozen/src/wallet/proving/prover';
  export type { Progress } from 'frozen/src/wallet/proving/prover';
  export type { WalletProver } from 'frozen/src/wallet/proving/prover';
  export { workerProver } from 'frozen/src/wallet/proving/worker-client';
  export { serveProver } from 'frozen/src/wallet/proving/worker-server';
}
declare module 'entry/attesta/wallet:browser' {
  export type { TransactionLike } from 'frozen/src/wallet/adapters/adapter';
  export type { WalletAdapter } from 'frozen/src/wallet/adapters/adapter';
  export { auroWallet } from 'frozen/src/wallet/adapters/auro';
  export { discoverWallets } from 'frozen/src/wallet/adapters/discover';
  export type { MinaProvider } from 'frozen/src/wallet/adapters/extension';
  export { localWallet } from 'frozen/src/wallet/adapters/local';
  export { palladWallet } from 'frozen/src/wallet/adapters/pallad';
  export { openWallet } from 'frozen/src/wallet/wallet';
  export type { Wallet } from 'frozen/src/wallet/wallet';
  export type { WalletOptions } from 'frozen/src/wallet/wallet';
  export type { AttestationApi } from 'frozen/src/wallet/attestation';
  export type { Composed } from 'frozen/src/wallet/attestation';
  export type { Created } from 'frozen/src/wallet/attestation';
  export type { HeldProof } from 'frozen/src/wallet/attestation';
  export type { HeldCredential } from 'frozen/src/wallet/held';
  export type { Matches } from 'frozen/src/wallet/match';
  export type { Consent } from 'frozen/src/wallet/present';
  export type { Proved } from 'frozen/src/wallet/present';
  export { indexedDbStorage } from 'frozen/src/wallet/store/indexed-db';
  export { memoryStorage } from 'frozen/src/wallet/store/storage';
  export type { WalletStorage } from 'frozen/src/wallet/store/storage';
  export { inProcessProver } from 'frozen/src/wallet/proving/prover';
  export type { Progress } from 'frozen/src/wallet/proving/prover';
  export type { WalletProver } from 'frozen/src/wallet/proving/prover';
  export { workerProver } from 'frozen/src/wallet/proving/worker-client';
  export { serveProver } from 'frozen/src/wallet/proving/worker-server';
}
declare module 'entry/attesta:browser' {
  export { AttestaError } from 'frozen/src/errors';
  export { InputError } from 'frozen/src/errors';
  export { RefusedError } from 'frozen/src/errors';
  export type { ErrorCode } from 'frozen/src/error-codes';
  export { flattenObject } from 'frozen/src/credential/claims';
  export type { Claim } from 'frozen/src/credential/claims';
  export type { Claims } from 'frozen/src/credential/claims';
  export { Credential } from 'frozen/src/credential/credential';
  export type { CredentialJson } from 'frozen/src/credential/credential';
  export type { CredentialOptions } from 'frozen/src/credential/envelope';
  export { Attestation } from 'frozen/src/spec/builder';
  export { defineAttestation } from 'frozen/src/spec/builder';
  export { fieldsOf } from 'frozen/src/spec/builder';
  export { Input } from 'frozen/src/spec/builder';
  export { Spec } from 'frozen/src/spec/builder';
  export type { AttestationKind } from 'frozen/src/spec/attestations/kind';
  export type { Attested } from 'frozen/src/spec/attestations/kind';
  export type { AttestedFields } from 'frozen/src/spec/attestations/kind';
  export type { Expression } from 'frozen/src/spec/expression';
  export { MerkleSet } from 'frozen/src/spec/merkle-set';
  export { Operation } from 'frozen/src/spec/operation';
  export { compileComposition } from 'frozen/src/presentation/compose';
  export { composeAttestation } from 'frozen/src/presentation/compose';
  export { CompositeRequest } from 'frozen/src/presentation/composite-request';
  export { describeRequest } from 'frozen/src/presentation/explain';
  export { explain } from 'frozen/src/presentation/explain';
  export type { Explanation } from 'frozen/src/presentation/explain';
  export { memoryNullifierStore } from 'frozen/src/presentation/nullifier-store';
  export type { NullifierStore } from 'frozen/src/presentation/nullifier-store';
  export type { OwnerSigner } from 'frozen/src/presentation/owner';
  export { Presentation } from 'frozen/src/presentation/presentation';
  export type { PresentationJson } from 'frozen/src/presentation/presentation';
  export { createProgram } from 'frozen/src/presentation/program';
  export type { Program } from 'frozen/src/presentation/program';
  export { preview } from 'frozen/src/presentation/prove';
  export { prove } from 'frozen/src/presentation/prove';
  export type { ProveOptions } from 'frozen/src/presentation/prove';
  export type { RegistryView } from 'frozen/src/presentation/registry-view';
  export { PresentationRequest } from 'frozen/src/presentation/request';
  export type { RequestOptions } from 'frozen/src/presentation/request';
  export { verify } from 'frozen/src/presentation/verify';
  export type { Verified } from 'frozen/src/presentation/verify';
  export type { VerifyOptions } from 'frozen/src/presentation/verify';
  export { credentialProgram } from 'frozen/src/frontends/credential-program';
  export { Operations } from 'frozen/src/frontends/credential-program';
  export { printSpec } from 'frozen/src/frontends/commands/print';
  export { readSpec } from 'frozen/src/frontends/read-spec';
  export { Rule } from 'frozen/src/frontends/rule';
  export type { CredentialProgram } from 'frozen/src/frontends/credential-program';
  export type { CredentialProof } from 'frozen/src/frontends/prove-credential';
  export { ForeignAttestation } from 'frozen/src/formats/kinds/declare';
  export { ForeignType } from 'frozen/src/formats/kinds/foreign';
  export { PASSPORT_SCHEMA } from 'frozen/src/formats/kinds/zcred-layout';
  export { inspectCredential } from 'frozen/src/formats/kinds/inspect';
  export type { InspectedCredential } from 'frozen/src/formats/kinds/inspect';
  export { zcredVerifier } from 'frozen/src/formats/zcred/proofs';
  export { createSignIn } from 'frozen/src/sign-in/sign-in';
  export { memoryNonceStore } from 'frozen/src/sign-in/nonce-store';
  export type { NonceStore } from 'frozen/src/sign-in/nonce-store';
  export type { SignIn } from 'frozen/src/sign-in/sign-in';
  export type { SignInOptions } from 'frozen/src/sign-in/sign-in';
}
declare module 'frozen/contracts/authority' {
  import { Bool, Field, Permissions, type PublicKey } from 'o1js';
  function lockedPermissions(): Permissions;
}
declare module 'frozen/contracts/batch' {
  import { BatchSummary } from 'frozen/contracts/batch-program';
  import { Field, Unconstrained, type JsonProof, type VerificationKey } from 'o1js';
  import { Evidence } from 'frozen/src/core/side-loading';
  interface BatchFields { summary: BatchSummary; actions: Unconstrained<string[][]>; evidence: Unconstrained<Evidence<BatchSummary>>; }
  const Batch_base: import("frozen/src/core/struct").StructOf<BatchFields>;
  import { KeyedProof } from 'frozen/src/core/side-loading';
  class Batch extends Batch_base { static from(keyed: KeyedProof, actions: string[][]): Promise<Batch>; verify(): void; toActions(): { hash: Field; data: Field[][]; }; }
  interface BatchItem { proof: JsonProof; message: string; }
  interface BatchLeaf { summary: string[]; policy: string[]; verificationKey: KeyedProof['verificationKey']; items: BatchItem[]; }
}
declare module 'frozen/contracts/batch-program' {
  import { Field } from 'o1js';
  interface SummaryFields { policyId: Field; network: Field; issuersRoot: Field; revocationsRoot: Field; validFrom: Field; validUntil: Field; listBefore: Field; listAfter: Field; }
  const BatchSummary_base: import("frozen/src/core/struct").StructOf<SummaryFields>;
  class BatchSummary extends BatchSummary_base { }
}
declare module 'frozen/contracts/clock' {
  import { Field, type AccountUpdate } from 'o1js';
  const Clock_base: import("frozen/src/core/struct").StructOf<{ slotZero: Field; slotLength: Field; }>;
  class Clock extends Clock_base { assertSane(): void; requireWithin(update: AccountUpdate, from: Field, until: Field): void; }
}
declare module 'frozen/contracts/compile' {
  import type { Cache, SmartContract } from 'o1js';
  interface CompileOptions { cache?: Cache; forceRecompile?: boolean; }
  type CompiledContract = Awaited<ReturnType<typeof SmartContract.compile>>;
}
declare module 'frozen/contracts/credential-verifier' {
  import { Field, SmartContract, State, type DeployArgs } from 'o1js';
  import { VerifierSettings } from 'frozen/contracts/verifier-state';
  import { CompileOptions } from 'frozen/contracts/compile';
  import { CompiledContract } from 'frozen/contracts/compile';
  import { VerifierSetup } from 'frozen/contracts/verifier-state';
  import { Policy } from 'frozen/contracts/policy';
  import { Submission } from 'frozen/contracts/submission';
  import { Queued } from 'frozen/contracts/queue';
  import { SettledWitness } from 'frozen/contracts/queue';
  import { Batch } from 'frozen/contracts/batch';
  import { Settlement } from 'frozen/contracts/settlement';
  class CredentialVerifier extends SmartContract { ring: State<Field[]>; settledActions: State<Field>; settings: State<VerifierSettings>; static compile(options?: CompileOptions): Promise<CompiledContract>; deploy(args?: DeployArgs): Promise<void>; initialize({ settings, signature }: VerifierSetup): Promise<void>; verify(policy: Policy, submission: Submission): Promise<void>; verifyOnce(policy: Policy, submission: Submission): Promise<void>; submit(policy: Policy, submission: Submission): Promise<Queued>; assertSettled(policy: Policy, nullifier: Field, message: Field, witness: SettledWitness): Promise<void>; admit(policy: Policy, submission: Submission): Promise<void>; submitBatch(policy: Policy, batch: Batch): Promise<void>; settle(settlement: Settlement): Promise<void>; readSettled(key: Field, message: Field, witness: SettledWitness): Promise<void>; }
}
declare module 'frozen/contracts/issuer-registry' {
  import { Field, PublicKey, SmartContract, State, Unconstrained, type DeployArgs } from 'o1js';
  import { Revocations } from 'frozen/contracts/registry-state';
  import { Administration } from 'frozen/contracts/registry-state';
  import { AdminEvent } from 'frozen/contracts/registry-log';
  import { IssuerEvent } from 'frozen/contracts/registry-log';
  import { RevocationEvent } from 'frozen/contracts/registry-log';
  import { CompileOptions } from 'frozen/contracts/compile';
  import { CompiledContract } from 'frozen/contracts/compile';
  import { RegistryView } from 'frozen/src/presentation/registry-view';
  import { Revocation } from 'frozen/contracts/revocation';
  import { Grant } from 'frozen/contracts/registry-log';
  import { MapSlice } from 'frozen/contracts/map-slice';
  class IssuerRegistry extends SmartContract { ring: State<Field[]>; revocations: State<Revocations>; administration: State<Administration>; events: { admin: typeof AdminEvent; issuer: typeof IssuerEvent; revocation: typeof RevocationEvent; }; static compile(options?: CompileOptions): Promise<CompiledContract>; deploy(args?: DeployArgs): Promise<void>; initialize(admin: PublicKey): Promise<void>; register(issuer: PublicKey, types: readonly string[], view: RegistryView): Promise<void>; remove(issuer: PublicKey, view: RegistryView): Promise<void>; rotate(oldKey: PublicKey, newKey: PublicKey, view: RegistryView): Promise<void>; revoke(revocation: Revocation, view: RegistryView): Promise<void>; offerAdmin(nextAdmin: PublicKey): Promise<void>; acceptAdmin(): Promise<void>; changeIssuers(removed: PublicKey, added: PublicKey, grant: Grant, slice: Unconstrained<MapSlice>): Promise<void>; applyRevocation({ issuer, ids, signature }: Revocation, issuerSlice: Unconstrained<MapSlice>, revocationSlice: Unconstrained<MapSlice>): Promise<void>; }
}
declare module 'frozen/contracts/map-slice' {
  interface MapSlice { treeRoot: string; length: number; leaves: { key: string; value: string; nextKey: string; index: number; }[]; nodes: [ level: number, index: number, hash: string ][]; }
}
declare module 'frozen/contracts/policy' {
  import { Field, PublicKey } from 'o1js';
  interface PolicyFields { keyHash: Field; inputsHash: Field; registry: PublicKey; issuersRoot: Field; app: PublicKey; scope: Field; route: Field; lifetime: Field; }
  const Policy_base: import("frozen/src/core/struct").StructOf<PolicyFields>;
  import { PresentationRequest } from 'frozen/src/presentation/request';
  type RequestLike = Pick<PresentationRequest, 'inputsHash' | 'trust' | 'audience' | 'scope' | 'lifetime'>;
  type Route = keyof typeof Route;
  const Route: { readonly gate: 1; readonly once: 2; readonly queue: 3; };
  class Policy extends Policy_base { static fromRequest(request: RequestLike, verificationKey: { hash: Field | string; }, route: Route): Policy; id(): Field; keyOf(nullifier: Field): Field; assertRoute(route: Route): void; }
  function markerAddress(key: Field): PublicKey;
}
declare module 'frozen/contracts/program-prover' {
  import { CompileOptions } from 'frozen/contracts/compile';
  interface ProveOptions extends CompileOptions { proofsEnabled?: boolean; }
}
declare module 'frozen/contracts/queue' {
  import { AccountUpdate, Field, Unconstrained } from 'o1js';
  interface Queued { readonly status: 'queued, not yet accepted'; readonly key: Field; }
  import { MapOpening } from 'frozen/src/core/indexed-map';
  const SettledWitness_base: import("frozen/src/core/struct").StructOf<{ root: Field; opening: Unconstrained<MapOpening>; }>;
  import { IndexedMap } from 'frozen/src/core/indexed-map';
  import { Policy } from 'frozen/contracts/policy';
  class SettledWitness extends SettledWitness_base { static from(map: IndexedMap, policy: Policy, nullifier: Field): SettledWitness; }
  interface QueueEntry<T = bigint> { policyId: T; key: T; message: T; }
  function decodeActions(actions: readonly (readonly (bigint | string)[])[]): QueueEntry[];
  function firstUses(entries: Iterable<QueueEntry>, isSettled?: (key: bigint) => boolean): QueueEntry[];
}
declare module 'frozen/contracts/registry-log' {
  import { Field, PublicKey } from 'o1js';
  interface Link { sequence: Field; previous: Field; }
  const AdminEvent_base: import("frozen/src/core/struct").StructOf<Link & { admin: PublicKey; nextAdmin: PublicKey; }>;
  class AdminEvent extends AdminEvent_base { }
  const Grant_base: import("frozen/src/core/struct").StructOf<{ types: Field[]; }>;
  class Grant extends Grant_base { }
  const IssuerEvent_base: import("frozen/src/core/struct").StructOf<Link & { issuer: PublicKey; grant: Grant; }>;
  class IssuerEvent extends IssuerEvent_base { }
  const RevocationEvent_base: import("frozen/src/core/struct").StructOf<Link & { key: Field; }>;
  class RevocationEvent extends RevocationEvent_base { }
  type RegistryChange = { sequence: number; } & ({ type: 'admin'; admin: PublicKey; nextAdmin: PublicKey | undefined; } | { type: 'issuer'; issuer: PublicKey; grant: bigint[] | undefined; } | { type: 'revocation'; key: bigint; });
  function readLog(events: Iterable<readonly (bigint | string)[]>, head: bigint, since?: bigint): RegistryChange[];
}
declare module 'frozen/contracts/registry-state' {
  import { Field, PublicKey } from 'o1js';
  const Revocations_base: import("frozen/src/core/struct").StructOf<{ root: Field; log: Field; }>;
  class Revocations extends Revocations_base { }
  interface AdministrationFields { admin: PublicKey; nextAdmin: PublicKey; sequence: Field; log: Field; }
  const Administration_base: import("frozen/src/core/struct").StructOf<AdministrationFields>;
  class Administration extends Administration_base { }
  interface RegistryState { issuerRoots: bigint[]; revocationsRoot: bigint; admin: PublicKey; nextAdmin: PublicKey | undefined; adminLog: bigint; revocationLog: bigint; }
  function readRegistryState(appState: readonly Field[]): RegistryState;
}
declare module 'frozen/contracts/revocation' {
  import { Field, PublicKey, Signature, type PrivateKey } from 'o1js';
  interface RevocationFields { issuer: PublicKey; ids: Field[]; signature: Signature; }
  const Revocation_base: import("frozen/src/core/struct").StructOf<RevocationFields>;
  class Revocation extends Revocation_base { static sign(issuerKey: PrivateKey, registry: PublicKey, credentialIds: readonly (Field | bigint)[]): Revocation; }
}
declare module 'frozen/contracts/settlement' {
  import { SettlementRange } from 'frozen/contracts/settlement-program';
  import { Unconstrained, type VerificationKey } from 'o1js';
  import { Evidence } from 'frozen/src/core/side-loading';
  interface SettlementFields { range: SettlementRange; evidence: Unconstrained<Evidence<SettlementRange>>; }
  const Settlement_base: import("frozen/src/core/struct").StructOf<SettlementFields>;
  import { KeyedProof } from 'frozen/src/core/side-loading';
  class Settlement extends Settlement_base { static from(keyed: KeyedProof): Promise<Settlement>; verify(): void; }
}
declare module 'frozen/contracts/settlement-program' {
  import { Field } from 'o1js';
  interface CursorFields { root: Field; settled: Field; openList: Field; tip: Field; }
  const Cursor_base: import("frozen/src/core/struct").StructOf<CursorFields>;
  class Cursor extends Cursor_base { static at(root: Field, settled: Field): Cursor; }
  const SettlementRange_base: import("frozen/src/core/struct").StructOf<{ from: Cursor; to: Cursor; }>;
  class SettlementRange extends SettlementRange_base { }
  import { QueueEntry } from 'frozen/contracts/queue';
  import { MapSlice } from 'frozen/contracts/map-slice';
  interface SettlementStep { range: string[]; actions: (QueueEntry<string> & { endsUpdate: boolean; })[]; links: string[]; map: MapSlice; isSmall?: boolean; }
}
declare module 'frozen/contracts/submission' {
  import { Statement } from 'frozen/src/presentation/statement';
  import { Field, PublicKey, Unconstrained } from 'o1js';
  import { Evidence } from 'frozen/src/core/side-loading';
  interface SubmissionFields { statement: Statement; message: Field; sender: PublicKey; evidence: Unconstrained<Evidence<Statement>>; }
  const Submission_base: import("frozen/src/core/struct").StructOf<SubmissionFields>;
  import { RequestLike } from 'frozen/contracts/policy';
  import { Presentation } from 'frozen/src/presentation/presentation';
  import { VerificationKeyLike } from 'frozen/src/presentation/prover';
  import { KeyedProof } from 'frozen/src/core/side-loading';
  class Submission extends Submission_base { static from(request: Pick<RequestLike, 'audience'>, presentation: Presentation, { data, hash }: VerificationKeyLike): Promise<Submission>; static fromProof(keyed: KeyedProof, audience: { message: Field | string; sender?: PublicKey; }): Promise<Submission>; assertOutputs(outputs: Field[]): void; }
}
declare module 'frozen/contracts/verifier-state' {
  import { Field, Signature, type PrivateKey, type PublicKey } from 'o1js';
  import { Clock } from 'frozen/contracts/clock';
  const VerifierSettings_base: import("frozen/src/core/struct").StructOf<{ network: Field; clock: Clock; }>;
  class VerifierSettings extends VerifierSettings_base { }
  const VerifierSetup_base: import("frozen/src/core/struct").StructOf<{ settings: VerifierSettings; signature: Signature; }>;
  interface VerifierOptions { network: string; slotZero: number; slotLength: number; }
  class VerifierSetup extends VerifierSetup_base { static sign(verifierKey: PrivateKey, options: VerifierOptions): VerifierSetup; }
  interface VerifierState { nullifierRoots: bigint[]; settledActions: bigint; network: bigint; slotZero: number; slotLength: number; }
  function readVerifierState(appState: readonly Field[]): VerifierState;
}
declare module 'frozen/src/chain/batch/aggregate' {
  import { ChainClient } from 'frozen/src/chain/client';
  import { PresentationRequest } from 'frozen/src/presentation/request';
  import { BatchEntry } from 'frozen/src/chain/batch/screen';
  import { VerificationKeyLike } from 'frozen/src/presentation/prover';
  import { ProofRunner } from 'frozen/src/chain/proof-runner';
  import { Receipt } from 'frozen/src/chain/transactions';
  interface BatchReceipt extends Receipt { queued: number[]; }
  interface BatchOptions { verificationKey?: VerificationKeyLike; runner?: ProofRunner; margin?: number; onQueued?(receipt: BatchReceipt): void; }
  import { Policy } from 'frozen/contracts/policy';
  import { RefusedEntry } from 'frozen/src/chain/batch/screen';
  interface BatchResult { policy: Policy; transactions: BatchReceipt[]; refused: RefusedEntry[]; }
  function submitBatch(client: ChainClient, request: PresentationRequest, entries: readonly BatchEntry[], options?: BatchOptions): Promise<BatchResult>;
}
declare module 'frozen/src/chain/batch/screen' {
  import { Presentation } from 'frozen/src/presentation/presentation';
  interface BatchEntry { presentation: Presentation; message?: bigint | number | string; }
  import { ErrorCode } from 'frozen/src/error-codes';
  interface RefusedEntry { index: number; code: ErrorCode; reason: string; }
}
declare module 'frozen/src/chain/client' {
  import { ChainReader } from 'frozen/src/chain/reader';
  import { ReaderOptions } from 'frozen/src/chain/reader';
  import { SendOptions } from 'frozen/src/chain/transactions';
  type ClientOptions = ReaderOptions & Partial<Omit<SendOptions, 'signers'>>;
  import { PrivateKeyLike } from 'frozen/src/core/keys';
  import { AddressLike } from 'frozen/src/core/keys';
  import { Receipt } from 'frozen/src/chain/transactions';
  import { Field, type PrivateKey } from 'o1js';
  import { AnyRequest } from 'frozen/src/presentation/composite-request';
  import { Presentation } from 'frozen/src/presentation/presentation';
  import { SubmitOptions } from 'frozen/src/chain/submit';
  import { SubmitReceipt } from 'frozen/src/chain/submit';
  import { SettleOptions } from 'frozen/src/chain/settler';
  import { SettlementReceipt } from 'frozen/src/chain/settler';
  import { WatchOptions } from 'frozen/src/chain/settler';
  import { ChainStatus } from 'frozen/src/chain/status';
  import { ContractName } from 'frozen/src/chain/expected';
  class ChainClient extends ChainReader { constructor(options: ClientOptions); register(admin: PrivateKeyLike, issuer: AddressLike, types: readonly string[]): Promise<Receipt>; remove(admin: PrivateKeyLike, issuer: AddressLike): Promise<Receipt>; rotate(admin: PrivateKeyLike, oldKey: AddressLike, newKey: AddressLike): Promise<Receipt>; offerAdmin(admin: PrivateKeyLike, next: AddressLike | null): Promise<Receipt>; acceptAdmin(next: PrivateKeyLike): Promise<Receipt>; revoke(issuer: PrivateKeyLike, ids: Iterable<bigint | string | Field>): Promise<Receipt[]>; submit(request: AnyRequest, presentation: Presentation, options?: SubmitOptions): Promise<SubmitReceipt>; settle(options?: SettleOptions): Promise<SettlementReceipt[]>; watch(options?: WatchOptions): Promise<void>; status(): Promise<ChainStatus>; send(build: () => Promise<unknown>, signers?: readonly PrivateKey[]): Promise<Receipt>; prepare(contract: ContractName): Promise<void>; }
}
declare module 'frozen/src/chain/deploy' {
  import { ClientOptions } from 'frozen/src/chain/client';
  import { PrivateKeyLike } from 'frozen/src/core/keys';
  import { AddressLike } from 'frozen/src/core/keys';
  interface DeployOptions extends Omit<ClientOptions, 'registry' | 'verifier'> { feePayer: PrivateKeyLike; registryKey: PrivateKeyLike; verifierKey: PrivateKeyLike; admin: AddressLike; }
  import { ChainClient } from 'frozen/src/chain/client';
  function deployContracts(options: DeployOptions): Promise<ChainClient>;
}
declare module 'frozen/src/chain/expected' {
  type ContractName = 'registry' | 'verifier';
}
declare module 'frozen/src/chain/file-snapshots' {
  import { SnapshotStore } from 'frozen/src/chain/snapshot';
  function fileSnapshots(directory: string, warn?: (message: string) => void): SnapshotStore;
}
declare module 'frozen/src/chain/graphql-source' {
  interface Endpoints { url: string; archiveUrl: string; networkId?: 'testnet' | 'devnet' | 'mainnet'; }
  import { ChainSource } from 'frozen/src/chain/source';
  function graphqlSource(endpoints: Endpoints): Promise<ChainSource>;
}
declare module 'frozen/src/chain/jobs/queue' {
  interface JobQueueOptions { lease?: number; onError?(error: unknown): void; }
  import { ProofRunner } from 'frozen/src/chain/proof-runner';
  import { ProofJob } from 'frozen/src/chain/proof-runner';
  interface WorkerOptions { runner?: ProofRunner; onJob?(event: { state: 'started' | 'finished'; id: string; kind: ProofJob['kind']; }): void; }
  interface JobQueue extends ProofRunner { work(options?: WorkerOptions): Promise<void>; close(): Promise<void>; }
  function openJobQueue(databaseUrl: string, options?: JobQueueOptions): Promise<JobQueue>;
}
declare module 'frozen/src/chain/local-source' {
  import { Mina } from 'o1js';
  type LocalBlockchain = Awaited<ReturnType<typeof Mina.LocalBlockchain>>;
  import { ChainSource } from 'frozen/src/chain/source';
  function localSource(blockchain: LocalBlockchain): ChainSource;
}
declare module 'frozen/src/chain/proof-runner' {
  import { SettlementStep } from 'frozen/contracts/settlement-program';
  import { KeyedProof } from 'frozen/src/core/side-loading';
  import { BatchLeaf } from 'frozen/contracts/batch';
  type ProofJob = { kind: 'settlement-step'; step: SettlementStep; } | { kind: 'settlement-merge'; left: KeyedProof; right: KeyedProof; } | { kind: 'batch-leaf'; leaf: BatchLeaf; } | { kind: 'batch-merge'; left: KeyedProof; right: KeyedProof; };
  interface ProofRunner { run(job: ProofJob): Promise<KeyedProof>; }
  import { ProveOptions } from 'frozen/contracts/program-prover';
  function inProcessRunner(options?: ProveOptions): ProofRunner;
}
declare module 'frozen/src/chain/reader' {
  import { ChainSource } from 'frozen/src/chain/source';
  import { Field, type PublicKey } from 'o1js';
  import { AddressLike } from 'frozen/src/core/keys';
  import { SnapshotStore } from 'frozen/src/chain/snapshot';
  interface ReaderOptions { source: ChainSource; network: string; registry: AddressLike; verifier: AddressLike; snapshots?: SnapshotStore; }
  import { RegistryView } from 'frozen/src/presentation/registry-view';
  import { Policy } from 'frozen/contracts/policy';
  import { SettledWitness } from 'frozen/contracts/queue';
  type NullifierStatus = { status: 'unused'; } | { status: 'queued'; message: bigint; } | { status: 'settled'; message: bigint; witness: SettledWitness; } | { status: 'used'; };
  import { QueueEntry } from 'frozen/contracts/queue';
  import { VerifierState } from 'frozen/contracts/verifier-state';
  class ChainReader { readonly source: ChainSource; readonly network: string; readonly registryAddress: PublicKey; readonly verifierAddress: PublicKey; constructor({ source, network, registry, verifier, snapshots }: ReaderOptions); registry(): Promise<RegistryView>; slotStart(): Promise<number>; lookUp(policy: Policy, nullifier: Field | bigint | string): Promise<NullifierStatus>; settledEntries(policy?: Policy): Promise<QueueEntry[]>; verifierState(): Promise<VerifierState>; }
}
declare module 'frozen/src/chain/settler' {
  import { ProofRunner } from 'frozen/src/chain/proof-runner';
  import { Receipt } from 'frozen/src/chain/transactions';
  interface SettlementReceipt extends Receipt { counted: number; skipped: number; }
  interface SettleOptions { maxActions?: number; runner?: ProofRunner; signal?: AbortSignal; onSettled?(receipt: SettlementReceipt): void; }
  interface WatchOptions extends SettleOptions { interval?: number; onError?(error: unknown): void; }
}
declare module 'frozen/src/chain/snapshot' {
  interface Snapshot { height: number; state: unknown; }
  interface SnapshotStore { load(name: string): Promise<Snapshot | undefined>; save(name: string, snapshot: Snapshot): Promise<void>; }
}
declare module 'frozen/src/chain/source' {
  import type { Account, Field, Mina, PublicKey } from 'o1js';
  interface Tip { height: number; slot: number; stateHash: string; }
  interface Clock { genesisTime: number; slotDuration: number; }
  type Emission = string[][];
  interface EmittedBlock { height: number; slot: number; updates: Emission[]; }
  type Outcome = { status: 'pending' | 'unknown'; } | { status: 'included'; height: number; failures: string[]; };
  interface ChainSource { readonly proofsEnabled: boolean; readonly pollInterval: number; activate(): Promise<void>; account(address: PublicKey, tokenId?: Field): Promise<Account | undefined>; tip(): Promise<Tip>; clock(): Promise<Clock>; currentSlot(): Promise<number>; emitted(kind: 'events' | 'actions', address: PublicKey, from: number, tip: Tip): Promise<EmittedBlock[]>; nextNonce(address: PublicKey): Promise<number>; send(transaction: Mina.Transaction<boolean, boolean>): Promise<string>; outcome(hash: string): Promise<Outcome>; }
}
declare module 'frozen/src/chain/status' {
  interface ContractStatus<Details> { address: string; stage: 'not deployed' | 'deployed' | 'set up'; verificationKey: 'expected' | 'unexpected' | 'unchecked'; unexpectedPermissions: string[]; details: Details | null; }
  interface RegistryDetails { admin: string; nextAdmin: string | null; issuers: { address: string; typeHashes: string[]; }[]; revocations: number; }
  interface VerifierDetails { nameMatches: boolean; clockMatches: boolean; queued: number; settled: number; skipped: number; }
  interface ChainStatus { network: string; height: number; slot: number; healthy: boolean; registry: ContractStatus<RegistryDetails>; verifier: ContractStatus<VerifierDetails>; }
}
declare module 'frozen/src/chain/submit' {
  import { VerificationKeyLike } from 'frozen/src/presentation/prover';
  import { PrivateKeyLike } from 'frozen/src/core/keys';
  interface SubmitOptions { verificationKey?: VerificationKeyLike; sender?: PrivateKeyLike; }
  import { Receipt } from 'frozen/src/chain/transactions';
  import { Queued } from 'frozen/contracts/queue';
  import { Policy } from 'frozen/contracts/policy';
  interface SubmitReceipt extends Receipt { status: Queued['status']; policy: Policy; nullifier: string; }
}
declare module 'frozen/src/chain/transactions' {
  import { PrivateKeyLike } from 'frozen/src/core/keys';
  import { type PrivateKey, type PublicKey } from 'o1js';
  type StepReporter = <T>(label: string, work: () => Promise<T>) => Promise<T>;
  interface SendOptions { feePayer: PrivateKeyLike; fee?: bigint; signers?: readonly PrivateKey[]; timeout?: number; progress?: StepReporter; }
  interface Receipt { hash: string; height: number; }
}
declare module 'frozen/src/client/http' {
  import { RefusedError } from 'frozen/src/errors';
  import { ErrorCode } from 'frozen/src/error-codes';
  class IssuerError extends RefusedError { readonly status?: number | undefined; readonly zcredCode?: number | undefined; name: string; constructor(code: ErrorCode, message: string, status?: number | undefined, zcredCode?: number | undefined); }
}
declare module 'frozen/src/client/http-issuer' {
  interface IssuerInfo { kid?: string; credentialType?: string; updatableProofs?: boolean; proofsUpdated?: string; proofsInfo?: { type: string; references: string[]; }[]; protection?: { jws: { kid: string; }; }; issuer?: { type: string; uri: string; }; credential?: { type: string; attributesPolicy: { validFrom: string; validUntil: string; }; }; definitions?: { attributes: object; }; proofs?: { updatable: boolean; updatedAt: string; types: Record<string, string[]>; }; }
  import { Identifier } from 'frozen/src/formats/zcred/credential';
  interface ChallengeReq { subject: { id: Identifier; }; validFrom?: string; validUntil?: string; options?: { chainId?: string; redirectURL?: string; }; claims?: object; }
  interface Challenge { sessionId: string; message: string; verifyURL?: string; }
  import { ZcredCredential } from 'frozen/src/formats/zcred/credential';
  import { WaitOptions } from 'frozen/src/client/wait';
  type SignFn = (request: { message: string; }) => Promise<string>;
  import { WindowOptions } from 'frozen/src/client/wait';
  interface BrowserIssueParams extends WaitOptions { challengeReq: ChallengeReq; sign: SignFn; windowOptions?: WindowOptions; }
  interface IssuingWallet { getSubjectId(): Promise<Identifier>; getChainId(): Promise<string>; sign: SignFn; }
  interface NativeRequest extends WaitOptions { wallet: IssuingWallet; claims?: object; validUntil?: string; windowOptions?: WindowOptions; }
  import { CredentialJson } from 'frozen/src/credential/credential';
  class HttpIssuer { readonly uri: URL; constructor(uri: string | URL, accessToken?: string | undefined); static init(uri: string | URL, accessToken?: string): HttpIssuer; getInfo(): Promise<IssuerInfo>; getChallenge(request: ChallengeReq): Promise<Challenge>; canIssue(request: { sessionId: string; }): Promise<{ canIssue: boolean; }>; issue(request: { sessionId: string; signature: string; }): Promise<ZcredCredential>; updateProofs(credential: ZcredCredential): Promise<ZcredCredential>; browserIssue({ challengeReq, ...params }: BrowserIssueParams): Promise<ZcredCredential>; requestCredential(request: NativeRequest): Promise<CredentialJson>; }
}
declare module 'frozen/src/client/proof-providers' {
  interface Eip1193Provider { request(call: { method: string; params?: unknown[]; }): Promise<unknown>; }
  import { SubjectProof } from 'frozen/src/client/sybil';
  class EthProofProvider { constructor(provider: Eip1193Provider); getAddress(): Promise<string>; sign({ message }: { message: string; }): Promise<string>; proof(): Promise<SubjectProof>; }
  interface SolanaProvider { connect(): Promise<{ publicKey: { toString(): string; }; }>; signMessage(message: Uint8Array, display?: 'utf8'): Promise<{ signature: Uint8Array; }>; }
  class SolanaProofProvider { constructor(provider: SolanaProvider); getAddress(): Promise<string>; sign({ message }: { message: string; }): Promise<string>; proof(): Promise<SubjectProof>; }
}
declare module 'frozen/src/client/sybil' {
  import { SignFn } from 'frozen/src/client/http-issuer';
  interface SubjectProof { subjectId: string; signFn: SignFn; }
  interface SybilKeys { apiKey: string; secretKey?: string; }
  interface Accounts { 'github-account': { github: { id?: number; username?: string; userPage?: string; }; }; 'discord-account': { discord: { id?: string; username?: string; discriminator?: string; }; }; 'twitter-account': { twitter: { id?: string; username?: string; }; }; 'ethereum-account': { ethereum: { address?: string; chainId?: string; }; }; 'mina-account': { mina: { address?: string; chainId?: string; }; }; }
  type CredentialKind = keyof Accounts | (string & {});
  type PropOf<Kind> = Kind extends keyof Accounts ? keyof Accounts[Kind][keyof Accounts[Kind]] : string;
  interface ChallengeOptions<Kind> { props?: PropOf<Kind>[]; custom?: object; expirationDate?: Date; redirectUrl?: string; claims?: object; }
  import { WaitOptions } from 'frozen/src/client/wait';
  interface CredentialOptions<Kind> extends ChallengeOptions<Kind>, WaitOptions { windowFeature?: string; }
  import { W3cCredential } from 'frozen/src/formats/w3c/credential';
  type SubjectOf<Kind> = Kind extends keyof Accounts ? Accounts[Kind] : Record<string, unknown>;
  type AccountCredential<Kind> = W3cCredential<SubjectOf<Kind> & { custom?: object; }>;
  interface SybilChallenge { sessionId: string; issueMessage: string; authUrl?: string; }
  import { CredentialJson } from 'frozen/src/credential/credential';
  class SybilIssuer<Kind> { constructor(base: URL, keys: SybilKeys); getChallenge(request: { subjectId: string; } & ChallengeOptions<Kind>): Promise<SybilChallenge>; canIssue(sessionId: string, signal?: AbortSignal): Promise<boolean>; issue(request: { sessionId: string; signature: string; }): Promise<AccountCredential<Kind>>; issueCredential(proof: SubjectProof, options?: CredentialOptions<Kind>): Promise<AccountCredential<Kind>>; issueNative(proof: SubjectProof, options?: CredentialOptions<Kind>): Promise<CredentialJson>; }
  class Sybil { constructor(keys: SybilKeys, origin?: string | URL); credential<Kind extends CredentialKind>(kind: Kind, proof: SubjectProof, options?: CredentialOptions<Kind>): Promise<AccountCredential<Kind>>; issuer<Kind extends CredentialKind>(kind: Kind): SybilIssuer<Kind>; verify(credential: object): Promise<{ isVerified: boolean; }>; }
}
declare module 'frozen/src/client/wait' {
  interface WaitOptions { open?(url: string): unknown; timeoutMs?: number; pollMs?: number; signal?: AbortSignal; }
  interface WindowOptions { target?: string; feature?: string; }
}
declare module 'frozen/src/core/indexed-map' {
  interface MapLeaf { readonly key: bigint; readonly value: bigint; readonly nextKey: bigint; readonly index: number; }
  interface MapData { nodes: bigint[][]; sortedLeaves: MapLeaf[]; }
  interface MapOpening extends MapLeaf { readonly siblings: readonly bigint[]; readonly length: number; }
  class IndexedMap { readonly height: number; private constructor(); static from(height: number, entries?: Iterable<readonly [ bigint, bigint ]>): IndexedMap; static fromData(data: MapData): IndexedMap; get treeRoot(): bigint; get root(): bigint; get length(): number; get(key: bigint): bigint | undefined; setAll(entries: Iterable<readonly [ bigint, bigint ]>): void; open(key: bigint): MapOpening; toData(): MapData; clone(): IndexedMap; }
}
declare module 'frozen/src/core/keys' {
  import { PrivateKey, PublicKey, Signature } from 'o1js';
  type PrivateKeyLike = PrivateKey | string;
  type AddressLike = PublicKey | string;
}
declare module 'frozen/src/core/side-loading' {
  import { DynamicProof, Field, VerificationKey, type JsonProof, type Unconstrained } from 'o1js';
  interface Evidence<T> { proof: DynamicProof<T, void>; key: VerificationKey; }
  interface KeyedProof { proof: JsonProof; verificationKey: { data: string; hash: string; }; }
}
declare module 'frozen/src/core/struct' {
  import { type Field, type Provable } from 'o1js';
  type StructOf<T> = (new (value: T) => T) & Omit<Provable<T, T>, 'fromFields'> & { _isStruct: true; fromFields(fields: Field[], auxiliary?: unknown[]): T; toInput(value: T): { fields?: Field[]; packed?: [ Field, number ][]; }; empty(): T; };
}
declare module 'frozen/src/core/time' {
  type TimeLike = Date | string | number;
}
declare module 'frozen/src/credential/claims' {
  type ExactDecimal = { readonly $number: string; };
  type FieldList = { readonly $fields: readonly string[]; };
  type Scalar = string | number | bigint | boolean | null | Uint8Array | ExactDecimal | FieldList;
  type Claims = { readonly [key: string]: Claim; };
  type Claim = Scalar | readonly Claim[] | Claims;
  function flattenObject(object: object): Record<string, Claim>;
}
declare module 'frozen/src/credential/credential' {
  import { Field, Signature, type PublicKey } from 'o1js';
  import { Claims } from 'frozen/src/credential/claims';
  import { PrivateKeyLike } from 'frozen/src/core/keys';
  import { CredentialOptions } from 'frozen/src/credential/envelope';
  import { TimeLike } from 'frozen/src/core/time';
  import { CredentialStatement } from 'frozen/src/frontends/prove-credential';
  import { CredentialProveOptions } from 'frozen/src/frontends/prove-credential';
  import { CredentialProof } from 'frozen/src/frontends/prove-credential';
  import { Json } from 'frozen/src/io/json';
  interface CredentialJson { format: 'attesta-credential'; version: 1; type: string; id: string; issuer: string; owner: string; validFrom: string | null; validUntil: string | null; claims: Json; signature: string; }
  class Credential { readonly type: string; readonly id: bigint; readonly issuer: PublicKey; readonly owner: PublicKey; readonly validFrom: number; readonly validUntil: number; readonly claims: Claims; readonly signature: Signature; private constructor(); static create(claims: object, issuerKey: PrivateKeyLike, options?: CredentialOptions): Credential; static recreate(json: unknown): Credential; assertValidAt(at?: TimeLike): void; prove(statement: CredentialStatement, options: CredentialProveOptions): Promise<CredentialProof>; toJSON(): CredentialJson; }
}
declare module 'frozen/src/credential/envelope' {
  import { AddressLike } from 'frozen/src/core/keys';
  import { TimeLike } from 'frozen/src/core/time';
  interface CredentialOptions { owner?: AddressLike; type?: string; validFrom?: TimeLike; validUntil?: TimeLike; }
}
declare module 'frozen/src/error-codes' {
  type ErrorCode = 'USAGE' | 'LIMIT_EXCEEDED' | 'CANCELLED' | 'FILE_EXISTS' | 'FILE_UNUSABLE' | 'ENCODING_UNKNOWN' | 'JSON_INVALID' | 'JSON_DUPLICATE_KEY' | 'JSON_NUMBER_ROUNDED' | 'FORMAT_UNKNOWN' | 'FORMAT_INVALID' | 'VERSION_UNSUPPORTED' | 'VALUE_MISSING' | 'VALUE_INVALID' | 'ADDRESS_INVALID' | 'DATE_INVALID' | 'FIELD_INVALID' | 'KEY_INVALID' | 'URL_INVALID' | 'KEY_MISMATCH' | 'CONFIG_INVALID' | 'ID_UNKNOWN' | 'STORE_INVALID' | 'STORE_BUSY' | 'STORE_UNUSABLE' | 'DATABASE_UNREACHABLE' | 'PORT_UNUSABLE' | 'CLAIMS_INVALID' | 'TYPE_INVALID' | 'OWNER_MISSING' | 'OWNER_MISMATCH' | 'SIGNATURE_MALFORMED' | 'SIGNATURE_INVALID' | 'EXPIRED' | 'NOT_YET_VALID' | 'REVOKED' | 'ISSUER_UNTRUSTED' | 'CSV_INVALID' | 'CELL_INVALID' | 'CSV_BAD_ROWS' | 'ACI_INVALID' | 'PROOF_MISSING' | 'ATTRIBUTE_MISSING' | 'LINK_FAILED' | 'WEAKNESS_NOT_ACCEPTED' | 'SPEC_INVALID' | 'REQUEST_INVALID' | 'AUDIENCE_INVALID' | 'TRUST_INVALID' | 'COMPOSITION_INVALID' | 'CREDENTIAL_UNFIT' | 'REGISTRY_MISSING' | 'SET_MISSING' | 'SESSION_MISSING' | 'STATEMENT_FALSE' | 'STATEMENT_UNDEFINED' | 'REQUEST_MISMATCH' | 'REGISTRY_CHANGED' | 'OUTPUTS_MISMATCH' | 'PROOF_MALFORMED' | 'PROOF_INVALID' | 'ALREADY_USED' | 'NONCE_UNKNOWN' | 'ALIAS_UNKNOWN' | 'ALIAS_CONFLICT' | 'ALIAS_NOT_LOCAL' | 'NETWORK_UNREACHABLE' | 'NETWORK_FAILED' | 'NETWORK_MISMATCH' | 'NOT_DEPLOYED' | 'NOT_SET_UP' | 'CONTRACT_UNEXPECTED' | 'FEE_PAYER_MISSING' | 'FEE_PAYER_UNFUNDED' | 'SENDER_MISSING' | 'CONTRACT_REFUSED' | 'TRANSACTION_REJECTED' | 'TRANSACTION_DROPPED' | 'TRANSACTION_FAILED' | 'TRANSACTION_UNCONFIRMED' | 'ARCHIVE_INCONSISTENT' | 'EVENTS_INCOMPLETE' | 'NOT_ADMIN' | 'ISSUER_EXISTS' | 'ISSUER_UNKNOWN' | 'ISSUER_MISMATCH' | 'POLICY_INVALID' | 'REVOCATION_INVALID' | 'BATCH_INVALID' | 'BATCH_ITEM_REFUSED' | 'BATCH_EMPTY' | 'NOT_SETTLED' | 'WITNESS_STALE' | 'JOB_FAILED' | 'DEMO_FAILED' | 'DENIED' | 'API_KEY_MISSING' | 'API_KEY_INVALID' | 'NOT_FOUND' | 'TYPE_UNKNOWN' | 'RATE_LIMITED' | 'SUBJECT_INVALID' | 'REDIRECT_REFUSED' | 'SESSION_UNKNOWN' | 'CHECK_PENDING' | 'CHECK_TIMEOUT' | 'LOGIN_DENIED' | 'POPUP_BLOCKED' | 'PROVIDER_FAILED' | 'PROVIDER_TIMEOUT' | 'MOVE_REFUSED' | 'ISSUER_UNREACHABLE' | 'ISSUER_FAILED' | 'ISSUER_REFUSED' | 'ISSUER_REPLY_INVALID' | 'CONSENT_DECLINED' | 'ORIGIN_MISMATCH' | 'PASSPHRASE_TOO_SHORT' | 'PASSPHRASE_WRONG' | 'CREDENTIAL_CONFLICT' | 'NOT_ISOLATED' | 'PROVER_FAILED' | 'WALLET_MISSING' | 'WALLET_NOT_CONNECTED' | 'WALLET_DECLINED' | 'WALLET_BUSY' | 'WALLET_TIMEOUT' | 'WALLET_UNSUPPORTED' | 'WALLET_FAILED';
}
declare module 'frozen/src/errors' {
  import { ErrorCode } from 'frozen/src/error-codes';
  class AttestaError extends Error { readonly code: ErrorCode; constructor(code: ErrorCode, message: string, options?: ErrorOptions); }
  class InputError extends AttestaError { name: string; }
  class RefusedError extends AttestaError { name: string; }
}
declare module 'frozen/src/formats/kinds/declare' {
  import { MinaAttestationsOptions } from 'frozen/src/formats/kinds/mina-attestations';
  import { Declared } from 'frozen/src/spec/builder';
  import { ShapeOf } from 'frozen/src/spec/types/infer';
  type Evidence = string | object;
  import { ZcredOptions } from 'frozen/src/formats/kinds/zcred';
  const ForeignAttestation: { minaAttestations<const D extends object>(shape: D, options: MinaAttestationsOptions): Declared<"attestation", ShapeOf<D>, Evidence>; zcred<const D extends object>(shape: D, options: ZcredOptions): Declared<"attestation", ShapeOf<D>, Evidence>; };
}
declare module 'frozen/src/formats/kinds/foreign' {
  const WEAKNESSES: readonly [ "bare-signature", "no-credential-type", "no-expiry", "no-revocation", "raw-text", "unsigned-names", "unsigned-types" ];
  type Weakness = (typeof WEAKNESSES)[number];
  const ForeignType: { readonly minaAttestations: "format:mina-attestations"; readonly zcred: "format:zcred"; };
}
declare module 'frozen/src/formats/kinds/inspect' {
  import { CredentialSummary } from 'frozen/src/formats/summary';
  interface InspectedCredential extends CredentialSummary { id?: string; type?: string; }
  function inspectCredential(json: unknown): InspectedCredential;
}
declare module 'frozen/src/formats/kinds/mina-attestations' {
  import { Weakness } from 'frozen/src/formats/kinds/foreign';
  interface MinaAttestationsOptions { accept: readonly Weakness[]; maxEntries?: number; expiresAt?: string; }
}
declare module 'frozen/src/formats/kinds/zcred' {
  import { Weakness } from 'frozen/src/formats/kinds/foreign';
  import { AttributeSchema } from 'frozen/src/formats/zcred/credential';
  interface ZcredOptions { accept: readonly Weakness[]; schema: AttributeSchema; type?: string; }
}
declare module 'frozen/src/formats/kinds/zcred-layout' {
  import { AttributeSchema } from 'frozen/src/formats/zcred/credential';
  const PASSPORT_SCHEMA: AttributeSchema;
}
declare module 'frozen/src/formats/summary' {
  import { Json } from 'frozen/src/io/json';
  interface CredentialSummary { format: string; issuer: string; owner: string | null; claims: { [key: string]: Json; }; validFrom?: number; validUntil?: number; notCovered: string[]; }
}
declare module 'frozen/src/formats/w3c/credential' {
  import { Json } from 'frozen/src/io/json';
  interface W3cCredential<Subject = { [key: string]: Json; }> { '@context': string[]; type: string[]; issuer: { id: string; }; credentialSubject: Subject & { id: string; }; issuanceDate: string; expirationDate?: string; proof: { type: 'JsonWebSignature2020'; created: string; proofPurpose: 'assertionMethod'; verificationMethod: string; jws: string; }; }
}
declare module 'frozen/src/formats/zcred/credential' {
  type AttributeSchema = { [name: string]: string[] | AttributeSchema; };
  type ZcredValue = string | number | boolean;
  type AttributeTree = { [name: string]: ZcredValue | AttributeTree; };
  type Identifier = { type: string; key: string; };
  type ZcredAttributes = AttributeTree & { type: string; issuanceDate: string; validFrom: string; validUntil: string; subject: AttributeTree & { id: Identifier; }; };
  const SIGNATURE_PROOF = "mina:poseidon-pasta";
  interface SignatureProof { type: typeof SIGNATURE_PROOF; issuer: { id: Identifier; }; signature: string; schema: { attributes: AttributeSchema; type?: string[]; signature?: string[]; issuer?: AttributeSchema; }; }
  const ACI_PROOF = "aci:mina-poseidon";
  interface AciProof { type: typeof ACI_PROOF; aci: string; schema: { attributes: AttributeSchema; type?: string[]; aci?: string[]; }; }
  interface ZcredCredential { meta?: { issuer: { type: string; uri: string; }; definitions?: { attributes: AttributeTree; }; }; attributes: ZcredAttributes; proofs: { [SIGNATURE_PROOF]?: Record<string, SignatureProof>; [ACI_PROOF]?: Record<string, AciProof>; }; jws?: string; protection?: { jws: string; }; }
}
declare module 'frozen/src/formats/zcred/proofs' {
  interface CredentialVerifier { readonly proofType: string; verify(credential: unknown, reference?: string): Promise<boolean>; }
  function zcredVerifier(proofType: string): CredentialVerifier;
}
declare module 'frozen/src/formats/zcred/schema' {
  const Links: { text: string[]; name: string[]; number: string[]; boolean: string[]; date: string[]; time: string[]; country: string[]; minaAddress: string[]; ethereumAddress: string[]; };
}
declare module 'frozen/src/formats/zcred/wallet-signature' {
  function encodeEthereumSignature(signature: string): string;
  interface MinaSignature { field: string; scalar: string; }
  function encodeMinaSignature({ field, scalar }: MinaSignature): string;
}
declare module 'frozen/src/frontends/commands/print' {
  import { CheckedSpec } from 'frozen/src/spec/spec';
  function printSpec({ inputs, assert, data }: CheckedSpec): string;
}
declare module 'frozen/src/frontends/compile' {
  import { ValueType } from 'frozen/src/spec/types/value-type';
  import { AttestationInput } from 'frozen/src/spec/data';
  import { AttributeTypes } from 'frozen/src/frontends/inference';
  interface CredentialTyping { attestation?(shape: ValueType): AttestationInput; attributeType?: AttributeTypes; }
  import { CheckedSpec } from 'frozen/src/spec/spec';
  import { UnknownTypes } from 'frozen/src/spec/spec';
  import { Claim } from 'frozen/src/credential/claims';
  interface ReadSpec { spec: CheckedSpec<UnknownTypes>; inputs: Record<string, Claim>; }
}
declare module 'frozen/src/frontends/credential-program' {
  import { ValueType } from 'frozen/src/spec/types/value-type';
  import { InputDeclaration } from 'frozen/src/spec/data';
  import { Json } from 'frozen/src/io/json';
  type LogicNode = { operation: string; [key: string]: Json; };
  type Operand = string | number | bigint | boolean | null | Date | LogicNode | object;
  interface ProgramDefinition { name?: string; description?: string; input?: Record<string, ValueType | InputDeclaration>; output?: Record<string, ValueType>; logic: Operand; }
  import { CheckedSpec } from 'frozen/src/spec/spec';
  import { UnknownTypes } from 'frozen/src/spec/spec';
  interface CredentialProgram extends ProgramDefinition { readonly spec: CheckedSpec<UnknownTypes>; toJSON(): ProgramDefinition; }
  const credentialProgram: { create(definition: ProgramDefinition): CredentialProgram; };
  type Binary = (first: Operand, second: Operand) => LogicNode;
  type Many = (...inputs: Operand[]) => LogicNode;
  type Unary = (input: Operand) => LogicNode;
  type Choice = (value: Operand, options: readonly Operand[]) => LogicNode;
  const Operations: { equals: Binary; notEquals: Binary; lessThan: Binary; lessThanOrEqual: Binary; greaterThan: Binary; greaterThanOrEqual: Binary; between: (input: Operand, low: Operand, high: Operand) => LogicNode; and: Many; or: Many; not: Unary; ifThenElse: (condition: Operand, yes: Operand, no: Operand) => LogicNode; add: Binary; sub: Binary; mul: Binary; div: Binary; oneOf: Choice; notOneOf: Choice; inSet: Binary; notInSet: Binary; contains: Binary; exists: (path: string) => LogicNode; age: Unary; now: () => LogicNode; owner: () => LogicNode; issuer: (attestation?: string) => LogicNode; hash: Many; verifySignature: (message: Operand, signature: Operand, publicKey: Operand) => LogicNode; verifyProof: (proof: string, publicInput: Operand) => LogicNode; record: (fields: Record<string, Operand>) => LogicNode; literal: (value: unknown, type?: ValueType) => LogicNode; };
}
declare module 'frozen/src/frontends/inference' {
  import { ValueType } from 'frozen/src/spec/types/value-type';
  type AttributeTypes = (path: string[]) => ValueType | undefined;
}
declare module 'frozen/src/frontends/prove-credential' {
  import { CredentialProgram } from 'frozen/src/frontends/credential-program';
  import { ProgramDefinition } from 'frozen/src/frontends/credential-program';
  import { Rule } from 'frozen/src/frontends/rule';
  import { CheckedSpec } from 'frozen/src/spec/spec';
  type CredentialStatement = CredentialProgram | ProgramDefinition | Rule | CheckedSpec;
  import { RunOptions } from 'frozen/src/presentation/program';
  interface CredentialProveOptions extends RunOptions { inputs?: Record<string, unknown>; }
  import { Presentation } from 'frozen/src/presentation/presentation';
  import { PresentationRequest } from 'frozen/src/presentation/request';
  interface CredentialProof { proof: Presentation; proofId: string; valid: true; publicParams: { request: PresentationRequest; outputs: unknown; }; }
}
declare module 'frozen/src/frontends/read-spec' {
  import { CredentialTyping } from 'frozen/src/frontends/compile';
  import { Rule } from 'frozen/src/frontends/rule';
  interface SpecSource extends CredentialTyping { text?: string; rules?: readonly (string | Rule)[]; reveal?: readonly string[]; }
  import { ReadSpec } from 'frozen/src/frontends/compile';
  function readSpec(source: SpecSource): ReadSpec;
}
declare module 'frozen/src/frontends/rule' {
  const OPERATORS: { readonly eq: "equals"; readonly ne: "notEquals"; readonly lt: "lessThan"; readonly lte: "lessThanOrEqual"; readonly gt: "greaterThan"; readonly gte: "greaterThanOrEqual"; readonly oneOf: "oneOf"; readonly notOneOf: "notOneOf"; readonly contains: "contains"; readonly exists: "exists"; };
  type RuleOperator = keyof typeof OPERATORS;
  import { Claim } from 'frozen/src/credential/claims';
  class Rule { readonly property: string; readonly operation: RuleOperator; readonly value: Claim | undefined; constructor(property: string, operation: RuleOperator, value?: unknown); }
}
declare module 'frozen/src/io/json' {
  type Json = null | boolean | number | string | Json[] | { [key: string]: Json; };
}
declare module 'frozen/src/issuer/builtin-types' {
  import { Provider } from 'frozen/src/issuer/oauth';
  import { Login } from 'frozen/src/issuer/oauth';
  import { CredentialType } from 'frozen/src/issuer/credential-type';
  type TypeSettings = Pick<CredentialType, 'access' | 'validForDays' | 'subjects'>;
  interface AccountSettings extends Omit<Login, 'provider'>, TypeSettings { unique?: boolean | { moveAfterDays: number; }; }
  function accountType(provider: Provider, settings: AccountSettings): CredentialType;
  function demoType(): CredentialType;
  function ethereumAccount(settings?: TypeSettings): CredentialType;
  function minaAccount(settings?: TypeSettings): CredentialType;
}
declare module 'frozen/src/issuer/credential-type' {
  import { Subject } from 'frozen/src/issuer/subject';
  import { JsonObject } from 'frozen/src/issuer/session';
  import { Caller } from 'frozen/src/issuer/store/api-keys';
  interface AttributeContext { subject: Subject; proposed: JsonObject; evidence: JsonObject; caller: Caller; }
  import { Login } from 'frozen/src/issuer/oauth';
  import { Family } from 'frozen/src/issuer/subject';
  interface CredentialType { name: string; attributes(context: AttributeContext): object | Promise<object>; description?: string; login?: Login; verifyUrl?(check: { checkId: string; subject: Subject; }): string; access?: Caller; subjects?: Family[]; validForDays?: number; unique?: { by: string; moveAfterDays?: number; }; links?: Record<string, string[]>; w3cType?: string; props?: { of: string; names: string[]; }; warning?: string; }
  function defineType(type: CredentialType): CredentialType;
}
declare module 'frozen/src/issuer/oauth' {
  type Provider = 'github' | 'discord' | 'twitter';
  interface ProviderUrls { authorize: string; token: string; user: string; }
  interface Login { provider: Provider; clientId: string; clientSecret: string; urls?: Partial<ProviderUrls>; timeoutMs?: number; }
}
declare module 'frozen/src/issuer/options' {
  import { CredentialType } from 'frozen/src/issuer/credential-type';
  import { PrivateKeyLike } from 'frozen/src/core/keys';
  interface IssuerOptions { types?: CredentialType[]; database?: string; issuerKey?: PrivateKeyLike; publicUrl?: string; redirectOrigins?: string[]; corsOrigins?: string[]; challengeSeconds?: number; requestsPerMinute?: number; maxBodyBytes?: number; now?: () => number; }
}
declare module 'frozen/src/issuer/outside-check' {
  import { JsonObject } from 'frozen/src/issuer/session';
  type CheckResult = { evidence: JsonObject; } | { denied: string; };
}
declare module 'frozen/src/issuer/server' {
  import { IssuerOptions } from 'frozen/src/issuer/options';
  interface ServerOptions extends IssuerOptions { port?: number; host?: string; trustProxy?: string[]; logger?: boolean | { level?: string; stream?: { write(line: string): void; }; }; }
  import { IssuerService } from 'frozen/src/issuer/service';
  interface RunningIssuer extends Omit<IssuerService, 'routes'> { url: string; close(): Promise<void>; }
  function startIssuer(options?: ServerOptions): Promise<RunningIssuer>;
}
declare module 'frozen/src/issuer/service' {
  import type { FastifyPluginAsync } from 'fastify';
  import { ApiKeys } from 'frozen/src/issuer/store/api-keys';
  import { Issued } from 'frozen/src/issuer/store/issued';
  import { CheckResult } from 'frozen/src/issuer/outside-check';
  import { ChainClient } from 'frozen/src/chain/client';
  interface IssuerService { address: string; did: string; routes: FastifyPluginAsync; keys: ApiKeys; issued: Issued; endpoint(type: string): string; completeCheck(checkId: string, result: CheckResult): Promise<{ redirectUrl?: string; }>; publishRevocations(chain: Pick<ChainClient, 'revoke'>): Promise<string[]>; close(): Promise<void>; }
  import { IssuerOptions } from 'frozen/src/issuer/options';
  function createIssuerService(options?: IssuerOptions): Promise<IssuerService>;
}
declare module 'frozen/src/issuer/session' {
  import { Json } from 'frozen/src/io/json';
  type JsonObject = { [key: string]: Json; };
  type Format = 'attesta' | 'zcred' | 'w3c';
}
declare module 'frozen/src/issuer/store/api-keys' {
  type Caller = 'anonymous' | 'api-key' | 'secret-key';
  import { Queries } from 'frozen/src/issuer/store/database';
  interface KeyPair { id: string; name: string; apiKey: string; secretKey: string; }
  interface KeyRecord { id: string; name: string; createdAt: string; revokedAt: string | null; }
  class ApiKeys { constructor(database: Queries); create(name: string): Promise<KeyPair>; list(): Promise<KeyRecord[]>; revoke(id: string): Promise<void>; }
}
declare module 'frozen/src/issuer/store/database' {
  type Parameter = string | number | null | string[];
  interface Queries { query<Row>(sql: string, parameters?: Parameter[]): Promise<Row[]>; }
}
declare module 'frozen/src/issuer/store/issued' {
  import { Queries } from 'frozen/src/issuer/store/database';
  type IssuedStatus = 'active' | 'due' | 'revoked';
  interface IssuedFilter { type?: string; owner?: string; status?: IssuedStatus; limit?: number; }
  import { Format } from 'frozen/src/issuer/session';
  interface IssuedRecord { id: string; format: Format; type: string; owner: string; issuedAt: string; status: IssuedStatus; reason: 'operator' | 'moved' | null; }
  class Issued { constructor(database: Queries); list({ type, owner, status, limit }?: IssuedFilter): Promise<IssuedRecord[]>; revoke(ids: string[]): Promise<IssuedRecord[]>; revokeOwner(owner: string, type?: string): Promise<IssuedRecord[]>; }
}
declare module 'frozen/src/issuer/subject' {
  type Family = 'mina' | 'ethereum' | 'solana' | 'bitcoin';
  interface Subject { family: Family; chainId: string; address: string; }
}
declare module 'frozen/src/localnet/admission' {
  import { type Types } from 'o1js';
  interface Command { hash: string; json: Types.Json.ZkappCommand; payer: string; nonce: number; fee: bigint; }
}
declare module 'frozen/src/localnet/archive-store' {
  import { Block } from 'frozen/src/localnet/node';
  interface Row { accountUpdateId: string; data: string[]; transactionInfo: { hash: string; memo: string; status: 'applied'; authorizationKind: string; sequenceNumber: number; zkappAccountUpdateIds: number[]; }; }
  interface ArchiveEntry { block: Block; events: Row[]; actions: Row[]; actionStates: string[]; }
  import { PublicKey, type Account, type Field } from 'o1js';
  type AccountLookup = (address: PublicKey, tokenId: Field) => Account | undefined;
  class ArchiveStore { entries(address: string, tokenId: string): readonly ArchiveEntry[]; add(block: Block, lookUp: AccountLookup): void; }
}
declare module 'frozen/src/localnet/node' {
  import { LocalBlockchain } from 'frozen/src/chain/local-source';
  import { Clock } from 'frozen/src/chain/source';
  import { Command } from 'frozen/src/localnet/admission';
  interface IncludedCommand extends Command { failures?: string[][]; }
  interface Block { height: number; slot: number; stateHash: string; parentHash: string; commands: IncludedCommand[]; }
  import { ArchiveStore } from 'frozen/src/localnet/archive-store';
  interface NodeOptions { proofsEnabled?: boolean; slotDuration?: number; instantBlocks?: boolean; }
  import { Field, PublicKey, type Account } from 'o1js';
  class LocalNode { readonly blockchain: LocalBlockchain; readonly clock: Clock; readonly archive: ArchiveStore; private constructor(); static create(options?: NodeOptions): Promise<LocalNode>; blocks(): readonly Block[]; pooled(): readonly Command[]; account(address: PublicKey, tokenId?: Field): Account | undefined; fund(address: PublicKey): void; skipSlots(slots: number): void; submit(input: unknown): Promise<Command>; produceBlock(): Block; }
}
declare module 'frozen/src/localnet/server' {
  import { NodeOptions } from 'frozen/src/localnet/node';
  interface LocalnetOptions extends NodeOptions { port?: number; archiveWindow?: number; }
  import { LocalNode } from 'frozen/src/localnet/node';
  interface Localnet { url: string; archiveUrl: string; node: LocalNode; close(): Promise<void>; }
  function startLocalnet(options?: LocalnetOptions): Promise<Localnet>;
}
declare module 'frozen/src/presentation/audience' {
  import { AddressLike } from 'frozen/src/core/keys';
  import { Field, PublicKey } from 'o1js';
  type AudienceOptions = string | { network: string; app: AddressLike; message?: Field | bigint | number | string; sender?: AddressLike; };
  interface ZkAppAudience { network: string; app: string; message: string; sender?: string; }
  type Audience = string | ZkAppAudience;
}
declare module 'frozen/src/presentation/compose' {
  import { CompileOptions } from 'frozen/src/presentation/prover';
  import type { VerificationKey } from 'o1js';
  function compileComposition(options?: CompileOptions): Promise<{ verificationKey: VerificationKey; }>;
  import { PresentationRequest } from 'frozen/src/presentation/request';
  import { Presentation } from 'frozen/src/presentation/presentation';
  interface Answered { request: PresentationRequest; presentation: Presentation; }
  import { CompositeRequest } from 'frozen/src/presentation/composite-request';
  function composeAttestation(answered: readonly Answered[], options?: CompileOptions): Promise<{ request: CompositeRequest; presentation: Presentation<unknown[]>; }>;
}
declare module 'frozen/src/presentation/composite-request' {
  import { PresentationRequest } from 'frozen/src/presentation/request';
  import { Audience } from 'frozen/src/presentation/audience';
  import { Trust } from 'frozen/src/presentation/trust';
  import { Field } from 'o1js';
  import { CompileOptions } from 'frozen/src/presentation/prover';
  class CompositeRequest { readonly parts: readonly PresentationRequest[]; readonly audience: Audience; readonly scope: string | undefined; readonly trust: Trust; readonly lifetime: number; readonly nonce: bigint; readonly inputsHash: Field; private constructor(); static of(parts: readonly PresentationRequest[], options?: CompileOptions): Promise<CompositeRequest>; static fromJSON(json: unknown, options?: CompileOptions): Promise<CompositeRequest>; toJSON(): { format: 'attesta-composite-request'; version: 1; parts: object[]; }; }
  type AnyRequest = PresentationRequest | CompositeRequest;
}
declare module 'frozen/src/presentation/evidence' {
  import { SpecTypes } from 'frozen/src/spec/spec';
  import { MerkleSet } from 'frozen/src/spec/merkle-set';
  import { RegistryView } from 'frozen/src/presentation/registry-view';
  import { TimeLike } from 'frozen/src/core/time';
  interface EvidenceOptions<T extends SpecTypes = SpecTypes> { credentials?: readonly unknown[]; inputs?: Partial<T['secrets']>; sets?: readonly MerkleSet[]; registry?: RegistryView; at?: TimeLike; }
}
declare module 'frozen/src/presentation/explain' {
  import { PresentationRequest } from 'frozen/src/presentation/request';
  interface Explanation { asker: string; uses: string[]; trusts: string[]; proves: string[]; reveals: string[]; hides: string; recognisable: boolean; recognition: string; warnings: string[]; }
  function describeRequest(request: PresentationRequest): Explanation;
  function explain(request: PresentationRequest): string;
}
declare module 'frozen/src/presentation/file-nullifier-store' {
  import { NullifierStore } from 'frozen/src/presentation/nullifier-store';
  function openNullifierStore(directory: string): Promise<NullifierStore>;
}
declare module 'frozen/src/presentation/nullifier-store' {
  interface NullifierStore { spend(key: bigint): Promise<boolean>; }
  function memoryNullifierStore(): NullifierStore;
}
declare module 'frozen/src/presentation/owner' {
  import { Field, Nullifier, PublicKey, Signature } from 'o1js';
  type NullifierJson = Parameters<typeof Nullifier.fromJSON>[0];
  interface OwnerSigner { getAddress(): Promise<string>; signFields(fields: bigint[]): Promise<string>; createNullifier(fields: bigint[]): Promise<NullifierJson>; }
}
declare module 'frozen/src/presentation/presentation' {
  import { Statement } from 'frozen/src/presentation/statement';
  interface ProofData { system: 'pickles' | 'kimchi'; maxProofsVerified: 0 | 1 | 2; data: string; }
  import { Field, type JsonProof, type PublicKey } from 'o1js';
  interface OwnerOpening { owner: PublicKey; blinding: Field; }
  import { Json } from 'frozen/src/io/json';
  interface PresentationJson { format: 'attesta-presentation'; version: 1; outputs: Json; statement: Record<keyof Statement, string>; proof: ProofData; }
  class Presentation<Outputs = unknown> { readonly statement: Statement; readonly outputs: Outputs; readonly proof: ProofData; readonly opening: OwnerOpening | undefined; constructor(statement: Statement, outputs: Outputs, proof: ProofData, opening?: OwnerOpening); static fromJSON(json: unknown, opening?: OwnerOpening): Presentation; get id(): string; get nullifier(): string | null; toJsonProof(): JsonProof; toJSON(): PresentationJson; }
}
declare module 'frozen/src/presentation/program' {
  import { RequestTerms } from 'frozen/src/presentation/request';
  import { ProveOptions } from 'frozen/src/presentation/prove';
  type RunOptions = Omit<RequestTerms, 'registry'> & Omit<ProveOptions, 'inputs' | 'credentials'>;
  import { SpecTypes } from 'frozen/src/spec/spec';
  import { CheckedSpec } from 'frozen/src/spec/spec';
  import { CompileOptions } from 'frozen/src/presentation/prover';
  import type { VerificationKey } from 'o1js';
  import { PresentationRequest } from 'frozen/src/presentation/request';
  import { Presentation } from 'frozen/src/presentation/presentation';
  interface RunResult<T extends SpecTypes> { outputs: T['outputs']; request: PresentationRequest<T>; presentation: Presentation<T['outputs']>; }
  interface Program<T extends SpecTypes = SpecTypes> { readonly name: string; readonly spec: CheckedSpec<T>; compile(options?: CompileOptions & { offChainOnly?: boolean; }): Promise<{ verificationKey: VerificationKey; }>; run(inputs: T['request'] & T['secrets'], options: RunOptions): Promise<RunResult<T>>; }
  function createProgram<T extends SpecTypes>(spec: CheckedSpec<T>): Program<T>;
}
declare module 'frozen/src/presentation/prove' {
  import { SpecTypes } from 'frozen/src/spec/spec';
  import { EvidenceOptions } from 'frozen/src/presentation/evidence';
  import { CompileOptions } from 'frozen/src/presentation/prover';
  import { OwnerSigner } from 'frozen/src/presentation/owner';
  import { PrivateKeyLike } from 'frozen/src/core/keys';
  type ProveStep = 'signing' | 'compiling' | 'proving';
  interface ProveOptions<T extends SpecTypes = SpecTypes> extends EvidenceOptions<T>, CompileOptions { owner: OwnerSigner | PrivateKeyLike; onStep?(step: ProveStep): void | Promise<void>; }
  import { PresentationRequest } from 'frozen/src/presentation/request';
  import { AddressLike } from 'frozen/src/core/keys';
  function preview<T extends SpecTypes>(request: PresentationRequest<T>, options: EvidenceOptions<NoInfer<T>> & { owner: AddressLike; }): T['outputs'];
  import { Presentation } from 'frozen/src/presentation/presentation';
  function prove<T extends SpecTypes>(request: PresentationRequest<T>, options: ProveOptions<NoInfer<T>>): Promise<Presentation<T['outputs']>>;
}
declare module 'frozen/src/presentation/prover' {
  import type { Cache, VerificationKey } from 'o1js';
  interface CompileOptions { cache?: Cache; }
  type VerificationKeyLike = VerificationKey | { data: string; hash: string; };
}
declare module 'frozen/src/presentation/registry-view' {
  import { IndexedMap } from 'frozen/src/core/indexed-map';
  interface RegistryView { readonly address?: string; readonly issuers: IndexedMap; readonly grants: ReadonlyMap<bigint, readonly bigint[]>; readonly revocations: IndexedMap; readonly acceptedIssuerRoots: readonly bigint[]; }
}
declare module 'frozen/src/presentation/request' {
  import { TrustOptions } from 'frozen/src/presentation/trust';
  import { AudienceOptions } from 'frozen/src/presentation/audience';
  interface RequestTerms extends TrustOptions { audience: AudienceOptions; scope?: string; lifetime?: number; nonce?: bigint | string; offChainOnly?: boolean; }
  import { SpecTypes } from 'frozen/src/spec/spec';
  import { CheckedSpec } from 'frozen/src/spec/spec';
  import { Claim } from 'frozen/src/credential/claims';
  import { Trust } from 'frozen/src/presentation/trust';
  import { Audience } from 'frozen/src/presentation/audience';
  type InputsOption<T extends SpecTypes> = Record<never, never> extends T['request'] ? { inputs?: T['request']; } : { inputs: T['request']; };
  type RequestOptions<T extends SpecTypes> = RequestTerms & { spec: CheckedSpec<T>; } & InputsOption<T>;
  import { UnknownTypes } from 'frozen/src/spec/spec';
  import { Field } from 'o1js';
  import { AddressLike } from 'frozen/src/core/keys';
  class PresentationRequest<T extends SpecTypes = SpecTypes> { readonly spec: CheckedSpec<T>; readonly inputs: Readonly<Record<string, Claim>>; readonly trust: Trust; readonly audience: Audience; readonly scope: string | undefined; readonly lifetime: number; readonly nonce: bigint; readonly offChainOnly: boolean; private constructor(); static create<T extends SpecTypes>(options: RequestOptions<T>): PresentationRequest<T>; static fromJSON(json: unknown): PresentationRequest<UnknownTypes>; get inputsHash(): Field; withMessage(message: Field | bigint | number | string, sender?: AddressLike): PresentationRequest<T>; toJSON(): { format: 'attesta-request'; version: 1; [key: string]: unknown; }; }
}
declare module 'frozen/src/presentation/statement' {
  import { Field } from 'o1js';
  interface StatementFields { audience: Field; nonce: Field; scope: Field; nullifier: Field; issuersRoot: Field; revocationsRoot: Field; validFrom: Field; validUntil: Field; inputsHash: Field; outputsHash: Field; ownerTag: Field; }
  const Statement_base: import("frozen/src/core/struct").StructOf<StatementFields>;
  class Statement extends Statement_base { }
}
declare module 'frozen/src/presentation/trust' {
  import { AddressLike } from 'frozen/src/core/keys';
  interface TrustOptions { issuers?: readonly (AddressLike | { key: AddressLike; types: readonly string[]; })[]; registry?: AddressLike; }
  type Trust = { issuers: { key: string; types: string[]; }[]; } | { registry: string; };
}
declare module 'frozen/src/presentation/verify' {
  import { CompositeRequest } from 'frozen/src/presentation/composite-request';
  import { Presentation } from 'frozen/src/presentation/presentation';
  import { CompileOptions } from 'frozen/src/presentation/prover';
  import { VerificationKeyLike } from 'frozen/src/presentation/prover';
  import { NullifierStore } from 'frozen/src/presentation/nullifier-store';
  import { RegistryView } from 'frozen/src/presentation/registry-view';
  import { TimeLike } from 'frozen/src/core/time';
  interface VerifyOptions extends CompileOptions { verificationKey?: VerificationKeyLike; nullifiers?: NullifierStore; registry?: RegistryView; at?: TimeLike; }
  interface Verified<Outputs = unknown> { outputs: Outputs; nullifier: string | null; }
  function verify(request: CompositeRequest, presentation: Presentation, options?: VerifyOptions): Promise<Verified<unknown[]>>;
  import { SpecTypes } from 'frozen/src/spec/spec';
  import { PresentationRequest } from 'frozen/src/presentation/request';
  function verify<T extends SpecTypes>(request: PresentationRequest<T>, presentation: Presentation, options?: VerifyOptions): Promise<Verified<T['outputs']>>;
}
declare module 'frozen/src/sign-in/nonce-store' {
  interface NonceStore { add(key: string, expiresAt: number): Promise<void>; take(key: string): Promise<boolean>; }
  function memoryNonceStore({ capacity }?: { capacity?: number | undefined; }): NonceStore;
}
declare module 'frozen/src/sign-in/sign-in' {
  import { SpecTypes } from 'frozen/src/spec/spec';
  import { RequestOptions } from 'frozen/src/presentation/request';
  import { VerifyOptions } from 'frozen/src/presentation/verify';
  import { NonceStore } from 'frozen/src/sign-in/nonce-store';
  import { RegistryView } from 'frozen/src/presentation/registry-view';
  interface SignInSettings extends Pick<VerifyOptions, 'verificationKey' | 'nullifiers' | 'cache'> { audience: string; nonce?: never; nonces?: NonceStore; expiresIn?: number; registryView?(): RegistryView | Promise<RegistryView>; }
  type SignInOptions<T extends SpecTypes> = RequestOptions<T> & SignInSettings;
  import { PresentationRequest } from 'frozen/src/presentation/request';
  import { Verified } from 'frozen/src/presentation/verify';
  interface SignIn<T extends SpecTypes = SpecTypes> { begin(session: string): Promise<PresentationRequest<T>>; finish(session: string, presentation: unknown): Promise<Verified<T['outputs']>>; }
  function createSignIn<T extends SpecTypes>(options: SignInOptions<T>): SignIn<T>;
}
declare module 'frozen/src/spec/attestations/kind' {
  import { Json } from 'frozen/src/io/json';
  type KindOptions = { [key: string]: Json; };
  import { ValueType } from 'frozen/src/spec/types/value-type';
  import { Claim } from 'frozen/src/credential/claims';
  import type { Bool, Field, PublicKey } from 'o1js';
  interface Attested<Witness = unknown> { claims: Claim; owner?: PublicKey; issued?: { issuer: PublicKey; type: string; id: bigint; }; validity?: { validFrom: number; validUntil: number; }; witness: Witness; }
  interface KindContext<Options, Witness> { shape: ValueType; options: Options; attested(): Attested<Witness>; }
  interface AttestedFields { data: Field[]; owner?: PublicKey; issued?: { issuer: PublicKey; type: Field; id: Field; }; validity?: { validFrom: Field; validUntil: Field; }; hasPath?(path: string[]): Bool; }
  interface AttestationKind<Options = KindOptions, Witness = unknown> { name: string; hasIssuer: boolean; provesAbsence?: boolean; proofs?: number; parseOptions(options: KindOptions, shape: ValueType): Options; read(evidence: unknown, options: Options, shape: ValueType): Attested<Witness>; prepare?(witness: Witness, options: Options, shape: ValueType): Promise<void>; circuit(context: KindContext<Options, Witness>): AttestedFields; words(options: Options, shape: ValueType): { source: string; caveats: string[]; }; rows(options: Options, shape: ValueType): number; }
}
declare module 'frozen/src/spec/attestations/proof' {
  import { Field, type JsonProof } from 'o1js';
  interface ProofEvidence { proof: JsonProof | { toJSON(): JsonProof; }; verificationKey: { data: string; hash: Field | string; }; }
}
declare module 'frozen/src/spec/attestations/signature' {
  interface SignatureOptions { type?: string; }
}
declare module 'frozen/src/spec/builder' {
  import { SignatureOptions } from 'frozen/src/spec/attestations/signature';
  import { InputDeclaration } from 'frozen/src/spec/data';
  type Role = InputDeclaration['role'];
  type Declared<R extends Role = Role, S = unknown, Supplied = unknown> = InputDeclaration & { role: R; types?: { shape: S; supplied: Supplied; }; };
  import { ShapeOf } from 'frozen/src/spec/types/infer';
  import { Credential } from 'frozen/src/credential/credential';
  import { CredentialJson } from 'frozen/src/credential/credential';
  import { Given } from 'frozen/src/spec/types/infer';
  import type { Field } from 'o1js';
  interface ProgramPin { key: { hash: Field | string; } | Field | bigint | string; }
  import { ProofEvidence } from 'frozen/src/spec/attestations/proof';
  const Attestation: { signature<const D extends object>(shape: D, options?: SignatureOptions): Declared<"attestation", ShapeOf<D>, Credential | CredentialJson>; none<const D>(shape: D): Declared<"attestation", ShapeOf<D>, Given<ShapeOf<D>>>; proof<const D>(publicOutput: D, program: ProgramPin & { publicInput?: readonly (Field | bigint | number)[]; }): Declared<"attestation", ShapeOf<D>, ProofEvidence>; };
  import { KindOptions } from 'frozen/src/spec/attestations/kind';
  import { AttestationKind } from 'frozen/src/spec/attestations/kind';
  function defineAttestation<Evidence = unknown, Options = KindOptions, Witness = unknown>(kind: AttestationKind<Options, Witness>): <const D>(shape: D, options?: Partial<Options>) => Declared<'attestation', ShapeOf<D>, Evidence>;
  function fieldsOf<const D>(declared: D, value: Given<ShapeOf<D>>): Field[];
  import { TypeDeclaration } from 'frozen/src/spec/types/infer';
  const Input: { public<const D extends TypeDeclaration>(type: D): Declared<"public", ShapeOf<D>, Given<ShapeOf<D>>>; private<const D extends TypeDeclaration>(type: D): Declared<"private", ShapeOf<D>, Given<ShapeOf<D>>>; constant<const D>(declared: D, value: Given<ShapeOf<D>>): Declared<"constant", ShapeOf<D>, never>; proof<const In, const Out = Record<never, never>>(program: ProgramPin & { publicInput: In; publicOutput?: Out; }): Declared<"attestation", { publicInput: ShapeOf<In>; publicOutput: ShapeOf<Out>; }, ProofEvidence>; };
  import { UnknownTypes } from 'frozen/src/spec/spec';
  namespace Spec { var fromJSON: (json: unknown) => Spec<UnknownTypes>; }
  import { SpecTypes } from 'frozen/src/spec/spec';
  import { CheckedSpec } from 'frozen/src/spec/spec';
  type Spec<T extends SpecTypes = SpecTypes> = CheckedSpec<T>;
  type Declarations = Record<string, Declared>;
  import { Expression } from 'frozen/src/spec/expression';
  type Expressions<I extends Declarations> = { [K in keyof I]: Expression<NonNullable<I[K]['types']>['shape']>; };
  type Supplies<I extends Declarations, R extends Role> = { -readonly [K in keyof I as I[K]['role'] extends R ? K : never]: NonNullable<I[K]['types']>['supplied']; };
  import { Plain } from 'frozen/src/spec/types/infer';
  import { ShapeOfOperand } from 'frozen/src/spec/operation';
  function Spec<const I extends Declarations, const Data = Record<never, never>>(inputs: I, logic: (inputs: Expressions<I>) => { assert?: Expression<'boolean'> | Expression<'boolean'>[]; data?: Data; }): Spec<{ request: Supplies<I, 'public'>; secrets: Supplies<I, 'private' | 'attestation'>; outputs: Plain<ShapeOfOperand<Data>>; }>;
}
declare module 'frozen/src/spec/data' {
  import { ValueType } from 'frozen/src/spec/types/value-type';
  import { Json } from 'frozen/src/io/json';
  interface AttestationInput { role: 'attestation'; kind: string; type: ValueType; options: { [key: string]: Json; }; }
  type InputDeclaration = { role: 'public' | 'private'; type: ValueType; } | { role: 'constant'; type: ValueType; value: Json; } | AttestationInput;
  type InputDeclarations = Record<string, InputDeclaration>;
  interface Node { op: string; args?: Node[]; param?: Json; }
  interface SpecJson { inputs: InputDeclarations; assert: Node; data: Node; }
}
declare module 'frozen/src/spec/expression' {
  class Expression<S = unknown> { readonly shape?: S; }
}
declare module 'frozen/src/spec/merkle-set' {
  class MerkleSet { readonly root: bigint; private constructor(); static from(values: Iterable<unknown>): MerkleSet; has(value: unknown): boolean; }
}
declare module 'frozen/src/spec/operation' {
  import { Expression } from 'frozen/src/spec/expression';
  import { Numeric } from 'frozen/src/spec/types/infer';
  type ShapeOfOperand<O> = O extends Expression<infer S> ? S : O extends Numeric ? 'number' : O extends boolean ? 'boolean' : O extends string ? 'string' : { -readonly [K in keyof O]: ShapeOfOperand<O[K]>; };
  type Key<S> = keyof S & string;
  type Path<S> = S extends string ? never : S extends readonly (infer Item)[] ? `${number}` | `${number}.${Path<Item>}` : { [K in Key<S>]: K | `${K}.${Path<S[K]>}`; }[Key<S>];
  type Member<S, K> = K extends keyof S ? S[K] : S extends readonly (infer Item)[] ? Item : never;
  type At<S, P> = P extends keyof S ? S[P] : P extends `${infer K}.${infer Rest}` ? At<Member<S, K>, Rest> : Member<S, P>;
  import { NumericShape } from 'frozen/src/spec/types/infer';
  import { Given } from 'frozen/src/spec/types/infer';
  type Operand<S> = Expression<S> | Given<S>;
  type Quantity = Operand<NumericShape>;
  type Like<S> = S extends NumericShape ? Quantity : Operand<S>;
  type Test = Expression<'boolean'>;
  interface Comparison<Allowed> { <S extends Allowed>(a: Expression<S>, b: Like<NoInfer<S>>): Test; <S extends Allowed>(a: Like<NoInfer<S>>, b: Expression<S>): Test; }
  type Ordered = NumericShape | 'date' | 'any';
  type Condition = Operand<'boolean'>;
  interface Conditional { <S>(condition: Condition, yes: Expression<S>, no: Expression<NoInfer<S>>): Expression<S>; (condition: Condition, yes: Quantity, no: Quantity): Expression<'number'>; <S>(condition: Condition, yes: Expression<S>, no: Given<NoInfer<S>>): Expression<S>; <S>(condition: Condition, yes: Given<NoInfer<S>>, no: Expression<S>): Expression<S>; (condition: Condition, yes: string, no: string): Expression<'string'>; (condition: Condition, yes: boolean, no: boolean): Test; <const R extends Record<string, unknown>>(condition: Condition, yes: R, no: Record<keyof NoInfer<R>, unknown>): Expression<ShapeOfOperand<R>>; }
  type Arithmetic = (a: Quantity, b: Quantity) => Expression<'number'>;
  type Choice = <S>(value: Expression<S>, options: readonly Like<NoInfer<S>>[]) => Test;
  import { MerkleSet } from 'frozen/src/spec/merkle-set';
  type SetTest = (value: Expression, set: MerkleSet | Operand<'field'>) => Test;
  interface OperationBuilders { property<S, const P extends Path<S>>(parent: Expression<S>, path: P): Expression<At<S, P>>; record<const R extends Record<string, unknown>>(members: R): Expression<ShapeOfOperand<R>>; equals: Comparison<unknown>; notEquals: Comparison<unknown>; lessThan: Comparison<Ordered>; lessThanOrEqual: Comparison<Ordered>; greaterThan: Comparison<Ordered>; greaterThanOrEqual: Comparison<Ordered>; between<S extends Ordered>(value: Expression<S>, low: Like<NoInfer<S>>, high: Like<NoInfer<S>>): Test; and(...conditions: Condition[]): Test; or(...conditions: Condition[]): Test; not(condition: Condition): Test; ifThenElse: Conditional; add: Arithmetic; sub: Arithmetic; mul: Arithmetic; div: Arithmetic; oneOf: Choice; notOneOf: Choice; inSet: SetTest; notInSet: SetTest; contains(list: Expression<'list' | readonly unknown[]>, item: unknown): Test; exists(credential: Expression<object>, path: string): Test; age(birthDate: Operand<'date'>): Expression<'number'>; now: Expression<'date'>; owner: Expression<'publicKey'>; issuer(credential: Expression<object>): Expression<'publicKey'>; hash(...values: unknown[]): Expression<'field'>; verifySignature(message: unknown, signature: Operand<'signature'>, publicKey: Operand<'publicKey'>): Test; verifyProof<S>(proof: Expression<{ publicInput: S; }>, publicInput: Like<NoInfer<S>>): Test; }
  const Operation: OperationBuilders;
}
declare module 'frozen/src/spec/spec' {
  interface SpecTypes { request: object; secrets: object; outputs: unknown; }
  import { SpecJson } from 'frozen/src/spec/data';
  class CheckedSpec<T extends SpecTypes = SpecTypes> { readonly types?: T; readonly hash: bigint; toJSON(): { format: 'attesta-spec'; version: 1; } & SpecJson; }
  interface UnknownTypes { request: Record<string, unknown>; secrets: Record<string, unknown>; outputs: unknown; }
}
declare module 'frozen/src/spec/types/declare' {
  import { ValueType } from 'frozen/src/spec/types/value-type';
  class DeclaredType { readonly data: ValueType; constructor(data: ValueType); }
}
declare module 'frozen/src/spec/types/infer' {
  import { NamedType } from 'frozen/src/spec/types/value-type';
  import { DeclaredType } from 'frozen/src/spec/types/declare';
  import type { Bool, Field, Int64, PublicKey, Signature, UInt8, UInt32, UInt64 } from 'o1js';
  type Instances = [ [ Field, 'field' ], [ Bool, 'boolean' ], [ UInt64, 'uint64' ], [ UInt32, 'uint32' ], [ UInt8, 'uint8' ], [ Int64, 'int64' ], [ PublicKey, 'publicKey' ], [ Signature, 'signature' ], [ { toBytes(): Uint8Array; }, 'bytes' ], [ string | number | bigint | boolean | null | undefined, 'auxiliary' ], [ { toFields(): unknown; }, 'fields' ] ];
  type ShapeOfInstance<I, Rest = Instances> = Rest extends [ [ infer Class, infer Shape ], ...infer More ] ? [ I ] extends [ Class ] ? Shape : ShapeOfInstance<I, More> : { [K in keyof I]: ShapeOfInstance<I[K]>; };
  type ShapeOf<D> = D extends NamedType ? D : D extends DeclaredType ? 'any' : D extends NumberConstructor | BigIntConstructor ? 'number' : D extends StringConstructor ? 'string' : D extends BooleanConstructor ? 'boolean' : D extends DateConstructor ? 'date' : D extends ArrayConstructor ? 'list' : D extends abstract new (...args: never[]) => infer I ? ShapeOfInstance<I> : D extends { provable: { toFields(value: infer I): unknown; }; } ? ShapeOfInstance<I> : D extends { toFields(value: infer I): unknown; } ? ShapeOfInstance<I> : { -readonly [K in keyof D]: ShapeOf<D[K]>; };
  import { ExactDecimal } from 'frozen/src/credential/claims';
  type Numeric = number | bigint | ExactDecimal;
  type Whole = number | bigint;
  import { FieldList } from 'frozen/src/credential/claims';
  interface GivenLeaves { number: Numeric | Field | UInt8 | UInt32 | UInt64 | Int64; field: Whole | Field; uint8: Whole | UInt8; uint32: Whole | UInt32; uint64: Whole | UInt64; int64: Whole | Int64; boolean: boolean | Bool; string: string; date: string | Date; publicKey: string | PublicKey; signature: string | Signature | FieldList; fields: object; bytes: string | Uint8Array | { toBytes(): Uint8Array; }; list: readonly unknown[]; any: unknown; auxiliary: unknown; }
  type Given<S> = S extends keyof GivenLeaves ? GivenLeaves[S] : { [K in keyof S]: Given<S[K]>; };
  type TypeDeclaration = NamedType | DeclaredType | BigIntConstructor | (abstract new (...args: never[]) => unknown) | { sizeInFields(): number; } | { provable: object; } | readonly TypeDeclaration[] | { readonly [key: string]: TypeDeclaration; };
  import { Claim } from 'frozen/src/credential/claims';
  interface PlainLeaves { number: Numeric; field: bigint; uint8: number; uint32: number; uint64: bigint; int64: bigint; boolean: boolean; string: string; date: string; publicKey: string; signature: FieldList; fields: FieldList; bytes: Uint8Array; list: readonly Claim[]; any: Claim; auxiliary: null; }
  type Plain<S> = S extends keyof PlainLeaves ? PlainLeaves[S] : { [K in keyof S]: Plain<S[K]>; };
  import { NUMERIC_TYPES } from 'frozen/src/spec/types/value-type';
  type NumericShape = (typeof NUMERIC_TYPES)[number];
}
declare module 'frozen/src/spec/types/value-type' {
  const NAMED_TYPES: readonly [ "number", "field", "uint8", "uint32", "uint64", "int64", "boolean", "string", "date", "publicKey", "signature", "list", "any", "auxiliary" ];
  type NamedType = (typeof NAMED_TYPES)[number];
  type LeafType = NamedType | { bytes: number; } | { fields: number; };
  type RecordType = { record: [ string, ValueType ][]; };
  type ValueType = LeafType | RecordType | { array: ValueType; length: number; };
  const NUMERIC_TYPES: readonly [ "number", "field", "uint8", "uint32", "uint64", "int64" ];
}
declare module 'frozen/src/wallet/adapters/adapter' {
  type TransactionLike = string | { toJSON(): string; };
  import { OwnerSigner } from 'frozen/src/presentation/owner';
  interface WalletAdapter extends OwnerSigner { readonly name: string; getSubjectId(): Promise<{ type: 'mina:publickey'; key: string; }>; getChainId(): Promise<string>; sign(request: { message: string; }): Promise<string>; sendTransaction(transaction: TransactionLike): Promise<{ hash: string; }>; }
}
declare module 'frozen/src/wallet/adapters/auro' {
  import { MinaProvider } from 'frozen/src/wallet/adapters/extension';
  import { ExtensionOptions } from 'frozen/src/wallet/adapters/extension';
  import { WalletAdapter } from 'frozen/src/wallet/adapters/adapter';
  function auroWallet(provider: MinaProvider, options?: ExtensionOptions): WalletAdapter;
}
declare module 'frozen/src/wallet/adapters/discover' {
  import { ExtensionOptions } from 'frozen/src/wallet/adapters/extension';
  import { MinaProvider } from 'frozen/src/wallet/adapters/extension';
  interface DiscoverOptions extends ExtensionOptions { waitMs?: number; target?: EventTarget & { mina?: MinaProvider; }; }
  import { WalletAdapter } from 'frozen/src/wallet/adapters/adapter';
  function discoverWallets(options?: DiscoverOptions): Promise<WalletAdapter[]>;
}
declare module 'frozen/src/wallet/adapters/extension' {
  interface MinaProvider { request(call: { method: string; params?: unknown; }): Promise<unknown>; }
  interface ExtensionOptions { timeoutMs?: number; }
}
declare module 'frozen/src/wallet/adapters/local' {
  import { PrivateKeyLike } from 'frozen/src/core/keys';
  interface LocalWalletOptions { network?: 'mainnet' | 'devnet' | 'testnet'; endpoint?: string; }
  import { WalletAdapter } from 'frozen/src/wallet/adapters/adapter';
  function localWallet(privateKey: PrivateKeyLike, options?: LocalWalletOptions): WalletAdapter;
}
declare module 'frozen/src/wallet/adapters/pallad' {
  import { MinaProvider } from 'frozen/src/wallet/adapters/extension';
  import { ExtensionOptions } from 'frozen/src/wallet/adapters/extension';
  import { WalletAdapter } from 'frozen/src/wallet/adapters/adapter';
  function palladWallet(provider: MinaProvider, options?: ExtensionOptions): WalletAdapter;
}
declare module 'frozen/src/wallet/attestation' {
  import { WaitOptions } from 'frozen/src/client/wait';
  import { CredentialJson } from 'frozen/src/credential/credential';
  interface Created { credentialId: string; credential: CredentialJson; expiration: string | null; }
  import { HeldCredential } from 'frozen/src/wallet/held';
  import { Proved } from 'frozen/src/wallet/present';
  import { Audience } from 'frozen/src/presentation/audience';
  interface HeldProof extends Proved { audience: Audience; scope: string | null; provedAt: string; }
  import { PresentationRequest } from 'frozen/src/presentation/request';
  type RequestLike = PresentationRequest | object | string;
  import { MatchOptions } from 'frozen/src/wallet/match';
  import { Matches } from 'frozen/src/wallet/match';
  import { PresentOptions } from 'frozen/src/wallet/present';
  import { JobControl } from 'frozen/src/wallet/proving/prover';
  import { Presentation } from 'frozen/src/presentation/presentation';
  interface Composed { compositeAttestationId: string; compositeProof: Presentation; }
  class AttestationApi { initialize({ endpoint, apiKey }: { endpoint: string; apiKey?: string; }): Promise<void>; create({ claims, ...waiting }?: { claims?: object; } & WaitOptions): Promise<Created>; store(credential: object | string): Promise<HeldCredential>; list(): Promise<HeldCredential[]>; listProofs(): Promise<HeldProof[]>; remove(id: string): Promise<void>; export({ passphrase }: { passphrase: string; }): Promise<string>; import(file: string | Uint8Array, { passphrase }: { passphrase: string; }): Promise<{ credentials: number; proofs: number; }>; find({ request, ...options }: { request: RequestLike; } & MatchOptions): Promise<Matches>; prove({ request, ...options }: { request: RequestLike; } & PresentOptions): Promise<Proved>; composeAttestation({ attestationIds, ...control }: { attestationIds: readonly string[]; } & JobControl): Promise<Composed>; }
}
declare module 'frozen/src/wallet/audience' {
  import { AddressLike } from 'frozen/src/core/keys';
  interface AllowedZkApp { origin: string; network: string; app: AddressLike; }
}
declare module 'frozen/src/wallet/disclosure' {
  interface Disclosure { input: string; path: string; use: 'revealed' | 'tested' | 'hidden'; }
}
declare module 'frozen/src/wallet/held' {
  import { Json } from 'frozen/src/io/json';
  interface HeldCredential { credentialId: string; format: string; type: string | null; issuer: string; owner: string | null; claims: Record<string, Json>; expiration: string | null; storedAt: string; credential: Json; }
}
declare module 'frozen/src/wallet/match' {
  import { EvidenceOptions } from 'frozen/src/presentation/evidence';
  type MatchOptions = Omit<EvidenceOptions, 'credentials' | 'inputs'> & { inputs?: Record<string, unknown>; };
  import { HeldCredential } from 'frozen/src/wallet/held';
  import { ErrorCode } from 'frozen/src/error-codes';
  interface Matches { fitting: { credential: HeldCredential; inputs: string[]; }[]; unfit: { credential: HeldCredential; code: ErrorCode; reason: string; }[]; problem: { code: ErrorCode; reason: string; } | null; }
  interface Choice { credentials: Record<string, HeldCredential>; outputs: unknown; }
}
declare module 'frozen/src/wallet/present' {
  import { Presentation } from 'frozen/src/presentation/presentation';
  interface Proved { proofId: string; nullifier: string | null; presentation: Presentation; }
  import { MatchOptions } from 'frozen/src/wallet/match';
  import { JobControl } from 'frozen/src/wallet/proving/prover';
  import { Choice } from 'frozen/src/wallet/match';
  import { PresentationRequest } from 'frozen/src/presentation/request';
  import { Explanation } from 'frozen/src/presentation/explain';
  import { Disclosure } from 'frozen/src/wallet/disclosure';
  interface Consent extends Choice { origin: string; request: PresentationRequest; explanation: Explanation; attributes: Disclosure[]; earlierUses: string[]; warnings: string[]; }
  interface PresentOptions extends MatchOptions, JobControl { origin: string; consent(details: Consent): boolean | Promise<boolean>; credentialIds?: readonly string[]; }
}
declare module 'frozen/src/wallet/proving/prover' {
  import { PresentationRequest } from 'frozen/src/presentation/request';
  import { ProveStep } from 'frozen/src/presentation/prove';
  interface Progress { step: ProveStep; keys?: 'cached' | 'compiled'; }
  interface JobControl { signal?: AbortSignal; onProgress?(progress: Progress): void; }
  import { OwnerSigner } from 'frozen/src/presentation/owner';
  import { EvidenceOptions } from 'frozen/src/presentation/evidence';
  interface ProofJob extends JobControl { owner: OwnerSigner; evidence: Omit<EvidenceOptions, 'credentials'>; }
  import { Presentation } from 'frozen/src/presentation/presentation';
  import { Answered } from 'frozen/src/presentation/compose';
  interface WalletProver { prove(request: PresentationRequest, job: ProofJob): Promise<Presentation>; compose(parts: readonly Answered[], control: JobControl): Promise<Presentation>; }
  import { CompileOptions } from 'frozen/src/presentation/prover';
  function inProcessProver({ cache }?: CompileOptions): WalletProver;
}
declare module 'frozen/src/wallet/proving/worker-client' {
  import { WalletProver } from 'frozen/src/wallet/proving/prover';
  function workerProver(startWorker: () => Worker): WalletProver;
}
declare module 'frozen/src/wallet/proving/worker-server' {
  function serveProver(): void;
}
declare module 'frozen/src/wallet/store/file' {
  import { WalletStorage } from 'frozen/src/wallet/store/storage';
  function fileStorage(path: string): WalletStorage;
}
declare module 'frozen/src/wallet/store/indexed-db' {
  import { WalletStorage } from 'frozen/src/wallet/store/storage';
  function indexedDbStorage(name?: string): WalletStorage;
}
declare module 'frozen/src/wallet/store/storage' {
  interface WalletStorage { read(): Promise<string | undefined>; update(change: (current: string | undefined) => string): Promise<void>; }
  function memoryStorage(): WalletStorage;
}
declare module 'frozen/src/wallet/wallet' {
  import { WalletAdapter } from 'frozen/src/wallet/adapters/adapter';
  import { WalletStorage } from 'frozen/src/wallet/store/storage';
  import { WalletProver } from 'frozen/src/wallet/proving/prover';
  import { AllowedZkApp } from 'frozen/src/wallet/audience';
  interface WalletOptions { adapter: WalletAdapter; storage: WalletStorage; passphrase: string; prover?: WalletProver; zkApps?: readonly AllowedZkApp[]; }
  import { AttestationApi } from 'frozen/src/wallet/attestation';
  interface Wallet { readonly adapter: WalletAdapter; readonly attestation: AttestationApi; changePassphrase(passphrase: string): Promise<void>; }
  function openWallet(options: WalletOptions): Promise<Wallet>;
}
