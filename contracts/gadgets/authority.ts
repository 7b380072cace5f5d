/** Who may do what to the contracts' accounts. */
import { AccountUpdate, Bool, Field, Mina, Permissions, type PublicKey } from 'o1js';
import type { Domain } from '../../src/core/domains.js';
import { domainTag, hashText } from '../../src/core/hash.js';

/** Final from the deploy on: only proofs change state, and nothing changes the rules. */
export function lockedPermissions(): Permissions {
  const never = Permissions.impossible();
  return {
    access: Permissions.none(),
    editState: Permissions.proof(),
    editActionState: never,
    send: never,
    receive: never,
    setDelegate: never,
    setPermissions: never,
    setVerificationKey: Permissions.VerificationKey.impossibleDuringCurrentVersion(),
    setZkappUri: never,
    setTokenSymbol: never,
    setVotingFor: never,
    setTiming: never,
    // The key needs this to install a new verification key after a hard fork.
    incrementNonce: Permissions.signature(),
  };
}

/**
 * Requires `signer` to sign the whole transaction, fee payer included. `requireSignature` leaves
 * the extent of the signature to the prover, and `createSigned` skips the empty key.
 */
export function requireSignatureIf(condition: Bool, signer: PublicKey): AccountUpdate {
  condition.and(signer.isEmpty()).assertFalse('nobody holds this role');
  const update = AccountUpdate.createIf(condition, signer).value;
  signWholeTransaction(update);
  return update;
}

export function signWholeTransaction(update: AccountUpdate): void {
  update.body.useFullCommitment = Bool(true);
  update.body.authorizationKind.isSigned = Bool(true);
  update.lazyAuthorization = { kind: 'lazy-signature' };
}

/** What a key signs for a contract. A `Signature` is valid on every network, so this names one. */
export function signedMessage(domain: Domain, contract: PublicKey, body: Field[]): Field[] {
  const header = [domainTag(domain), hashText(signatureNetwork())].map((tag) => Field(tag));
  return [...header, ...contract.toFields(), ...body];
}

/** The active network's signature domain, on which every contract's circuit depends. */
export function signatureNetwork(): string {
  const id = Mina.getNetworkId();
  if (typeof id !== 'string') return id.custom;
  return id === 'mainnet' ? id : 'testnet';
}
