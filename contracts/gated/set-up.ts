import { Field, Permissions, PublicKey, type AccountUpdate } from 'o1js';
import { hashText } from '../../src/core/hash.js';
import { IndexedMap } from '../../src/core/indexed-map.js';
import { toPublicKey, type AddressLike } from '../../src/core/keys.js';
import { InputError } from '../../src/errors.js';
import { lockedPermissions } from '../gadgets/authority.js';
import { zkAppAudienceOf } from '../policy/policy.js';
import { Actions, NULLIFIER_MAP_HEIGHT } from '../queue/entries.js';
import { settingsOf } from '../verifier/state.js';
import { GatedPolicy, type GatedRequest } from './policy.js';
import { GOVERNANCE, Place, PLACES, POLICIES, SETTINGS, SETTLED, settledRoots } from './state.js';

export interface GateOptions {
  /** The first policy. Its network and scope are the zkApp's for good. */
  request: GatedRequest;
  /** The Spec's key, unless the request has `keyHash`. */
  verificationKey?: { hash: Field | string };
  /** When global slot 0 began, and a slot's length, in milliseconds. `deployGated` fills them in. */
  slotZero: number;
  slotLength: number;
  /** Who may replace the policy. Default: nobody. */
  admin?: AddressLike;
  /** Seconds from announcing a policy to its taking force. Default: a day. */
  changeDelay?: number;
  /** Seconds for which the previous policy is accepted after that. Default: an hour. */
  grace?: number;
}

const LONGEST_WAIT = 366 * 86_400;

/** Whoever can touch the account can create markers under its token, so only proofs may. */
export function gatedPermissions(): Permissions {
  const proof = Permissions.proof();
  return {
    ...lockedPermissions(),
    access: proof,
    editActionState: proof,
    send: proof,
    receive: proof,
  };
}

/** Writes all of the base's state, and returns the policy. */
export function writeSetUp(self: AccountUpdate, options: GateOptions): GatedPolicy {
  const { request, verificationKey, admin, changeDelay = 86_400, grace = 3_600 } = options;
  const { slotZero, slotLength } = options;
  const audience = zkAppAudienceOf(request);
  if (audience.app !== self.publicKey.toBase58()) {
    throw new InputError('POLICY_INVALID', `the request is for another zkApp, ${audience.app}`);
  }
  const policy = GatedPolicy.fromRequest(request, verificationKey);
  SETTINGS.set(self, {
    ...settingsOf(self.publicKey, { network: audience.network, slotZero, slotLength }),
    scope: Field(request.scope === undefined ? 0n : hashText(request.scope)),
    grace: toMilliseconds(grace, 'grace'),
  });
  GOVERNANCE.set(self, {
    admin: admin === undefined ? PublicKey.empty() : toPublicKey(admin, 'the admin'),
    changeDelay: toMilliseconds(changeDelay, 'changeDelay'),
  });
  POLICIES.set(self, { newest: policy.id(), previous: Field(0), since: Field(0) });
  for (const part of PLACES) part.set(self, Place.empty());
  SETTLED.set(self, { actionState: Actions.emptyActionState() });
  settledRoots.fill(self, Field(IndexedMap.from(NULLIFIER_MAP_HEIGHT).root));
  return policy;
}

function toMilliseconds(seconds: number, name: string): Field {
  const isValid = Number.isInteger(seconds) && seconds >= 0 && seconds <= LONGEST_WAIT;
  if (isValid) return Field(seconds * 1000);
  throw new InputError('VALUE_INVALID', `${name} must be 0 to ${LONGEST_WAIT} whole seconds`);
}
