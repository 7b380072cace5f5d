export { AttestaError, InputError, RefusedError, type ErrorCode } from './errors.js';

export { flattenObject, type Claim, type Claims } from './credential/claims.js';
export { Credential, type CredentialJson } from './credential/credential.js';
export type { CredentialOptions } from './credential/envelope.js';
export { credentialWarnings } from './credential/warnings.js';

export { Attestation, defineAttestation, fieldsOf, Input, Spec } from './spec/builder.js';
export type { AttestationKind, Attested, AttestedFields } from './spec/attestations/kind.js';
export type { Expression } from './spec/expression.js';
export { MerkleSet } from './spec/merkle-set.js';
export { Operation } from './spec/operation.js';

export { compileComposition, composeAttestation } from './presentation/composition/compose.js';
export { CompositeRequest } from './presentation/composition/composite-request.js';
export { describeRequest, explain, type Explanation } from './presentation/request/explain.js';
export {
  memoryNullifierStore,
  type NullifierStore,
} from './presentation/stores/nullifier-store.js';
export type { OwnerSigner } from './presentation/circuit/owner.js';
export { Choice, type Chosen, type ChoiceType } from './presentation/request/message.js';
export { Presentation, type PresentationJson } from './presentation/presentation.js';
export { createProgram, pinKey, type Program } from './presentation/program.js';
export { preview, prove, type ProveOptions } from './presentation/prove.js';
export type { RegistryView } from './presentation/request/registry-view.js';
export { PresentationRequest, type RequestOptions } from './presentation/request/request.js';
export { verify, type Verified, type VerifyOptions } from './presentation/verify.js';

export {
  credentialProgram,
  Operations,
  printSpec,
  readSpec,
  Rule,
  type CredentialProgram,
  type CredentialProof,
} from './frontends/index.js';
export {
  ForeignAttestation,
  ForeignType,
  PASSPORT_SCHEMA,
  inspectCredential,
  type InspectedCredential,
} from './formats/index.js';
export { zcredVerifier } from './formats/zcred/index.js';
export {
  createSignIn,
  memoryNonceStore,
  type NonceStore,
  type SignIn,
  type SignInOptions,
} from './sign-in/index.js';
