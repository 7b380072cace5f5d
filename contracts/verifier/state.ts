/** The layout of a `CredentialVerifier`'s state, for those who set it up or read it from outside. */
import { Field, Signature, type PrivateKey, type PublicKey } from 'o1js';
import { hashText } from '../../src/core/hash.js';
import { structOf } from '../../src/core/struct.js';
import { InputError } from '../../src/errors.js';
import { toAudience } from '../../src/presentation/request/audience.js';
import { signedMessage } from '../gadgets/authority.js';
import { Clock } from '../gadgets/clock.js';
import { ContractDomain } from '../gadgets/domains.js';
import { RootRing } from '../gadgets/root-ring.js';

export const nullifierRoots = new RootRing(27, {
  code: 'WITNESS_STALE',
  message: 'the verifier does not hold this root of settled nullifiers; make a new witness',
});

/** Fixed by `initialize`. */
export class VerifierSettings extends structOf<{ network: Field; clock: Clock }>({
  network: Field,
  clock: Clock,
}) {}

export interface VerifierOptions {
  /** The name that presentations must give as their audience's network, such as `devnet`. */
  network: string;
  /** When global slot 0 began, had slots always had today's length. Milliseconds since 1970. */
  slotZero: number;
  /** In milliseconds. */
  slotLength: number;
}

/** The argument of `CredentialVerifier.initialize`. */
export class VerifierSetup extends structOf<{ settings: VerifierSettings; signature: Signature }>({
  settings: VerifierSettings,
  signature: Signature,
}) {
  /** Signs, for the active network, with the key of the verifier's own account. */
  static sign(verifierKey: PrivateKey, options: VerifierOptions): VerifierSetup {
    const address = verifierKey.toPublicKey();
    const settings = settingsOf(address, options);
    const signature = Signature.create(verifierKey, setupMessage(address, settings));
    return new VerifierSetup({ settings, signature });
  }
}

export function settingsOf(address: PublicKey, options: VerifierOptions): VerifierSettings {
  const { network, slotZero, slotLength } = options;
  // Refuses a name that no request could carry.
  toAudience({ network, app: address });
  if (![slotZero, slotLength - 1].every((time) => Number.isSafeInteger(time) && time >= 0)) {
    throw new InputError('VALUE_INVALID', 'slotZero and slotLength are whole milliseconds');
  }
  const clock = new Clock({ slotZero: Field(slotZero), slotLength: Field(slotLength) });
  return new VerifierSettings({ network: Field(hashText(network)), clock });
}

export function setupMessage(verifier: PublicKey, settings: VerifierSettings): Field[] {
  return signedMessage(ContractDomain.verifierSetup, verifier, VerifierSettings.toFields(settings));
}

export interface VerifierState {
  /** Newest first. */
  nullifierRoots: bigint[];
  /** The action state up to which the newest root is settled. */
  settledActions: bigint;
  /** The hash of the network's name. */
  network: bigint;
  slotZero: number;
  slotLength: number;
}

export function readVerifierState(appState: readonly Field[]): VerifierState {
  const [settledActions, network, slotZero, slotLength] = appState
    .slice(1 + nullifierRoots.size)
    .map((field) => field.toBigInt());
  return {
    nullifierRoots: nullifierRoots.read(appState),
    settledActions,
    network,
    slotZero: Number(slotZero),
    slotLength: Number(slotLength),
  };
}
