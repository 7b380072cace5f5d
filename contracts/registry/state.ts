/** The layout of an `IssuerRegistry`'s state, for those who read it from outside. */
import { AccountUpdate, Bool, Field, Provable, PublicKey } from 'o1js';
import { IndexedMap } from '../../src/core/indexed-map.js';
import { structOf } from '../../src/core/struct.js';
import { REVOCATION_MAP_HEIGHT } from '../../src/presentation/request/registry-view.js';
import type { Policy } from '../policy/policy.js';
import { unlessEmpty } from './log.js';
import { requireStateIf } from '../gadgets/account-state.js';
import { RootRing } from '../gadgets/root-ring.js';

export const issuerRoots = new RootRing(23, {
  code: 'REGISTRY_CHANGED',
  message: 'the registry no longer accepts this list of issuers; prove again',
});

const REVOCATIONS_ROOT = 1 + issuerRoots.size;

export class Revocations extends structOf<{ root: Field; log: Field }>({
  root: Field,
  log: Field,
}) {}

interface AdministrationFields {
  admin: PublicKey;
  /** Has been offered the role, or is the empty key. */
  nextAdmin: PublicKey;
  sequence: Field;
  log: Field;
}

export class Administration extends structOf<AdministrationFields>({
  admin: PublicKey,
  nextAdmin: PublicKey,
  sequence: Field,
  log: Field,
}) {}

export interface RegistryState {
  /** Newest first. */
  issuerRoots: bigint[];
  revocationsRoot: bigint;
  admin: PublicKey;
  nextAdmin: PublicKey | undefined;
  /** The hashes of the last admin or issuer event, and of the last revocation event. */
  adminLog: bigint;
  revocationLog: bigint;
}

export function readRegistryState(appState: readonly Field[]): RegistryState {
  const [revocationsRoot, revocationLog, ...rest] = appState.slice(REVOCATIONS_ROOT);
  const { admin, nextAdmin, log } = Administration.fromFields(rest);
  return {
    issuerRoots: issuerRoots.read(appState),
    revocationsRoot: revocationsRoot.toBigInt(),
    admin,
    nextAdmin: unlessEmpty(nextAdmin),
    adminLog: log.toBigInt(),
    revocationLog: revocationLog.toBigInt(),
  };
}

export function noRevocations(): Field {
  return Field(IndexedMap.from(REVOCATION_MAP_HEIGHT).root);
}

/**
 * Ties a presentation's roots to the policy's own list, or to its registry's present state.
 * Unless `isLive`, the caller vouches for a registry's revocations root.
 */
export function requireTrusted(
  policy: Policy,
  roots: { issuersRoot: Field; revocationsRoot: Field },
  isLive: Bool = Bool(true),
): void {
  const hasRegistry = policy.registry.isEmpty().not();
  const isOwnList = roots.issuersRoot
    .equals(policy.issuersRoot)
    .and(roots.revocationsRoot.equals(noRevocations()));
  Provable.if(hasRegistry, policy.issuersRoot.equals(0), isOwnList).assertTrue(
    "the issuers are not the policy's",
  );

  const registry = AccountUpdate.createIf(hasRegistry, policy.registry).value;
  registry.account.provedState.requireEquals(Bool(true));
  issuerRoots.requireRecent(registry, roots.issuersRoot, hasRegistry);
  requireRevocationsIf(isLive, registry, roots.revocationsRoot);
}

export function requireRevocationsIf(condition: Bool, registry: AccountUpdate, root: Field): void {
  requireStateIf(condition, registry, REVOCATIONS_ROOT, root);
}
