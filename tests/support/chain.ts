/** A local chain with both contracts set up, and its state rebuilt as any reader would. */
import { AccountUpdate, Mina, PrivateKey, type PublicKey } from 'o1js';
import {
  applyEntries,
  CredentialVerifier,
  decodeActions,
  IssuerRegistry,
  NULLIFIER_MAP_HEIGHT,
  planSettlement,
  proveSettlement,
  readLog,
  readRegistryState,
  readVerifierState,
  Settlement,
  VerifierSetup,
} from '../../contracts/index.js';
import { Domain } from '../../src/core/domains.js';
import { hashIn } from '../../src/core/hash.js';
import { IndexedMap } from '../../src/core/indexed-map.js';
import {
  ISSUER_MAP_HEIGHT,
  issuerKey,
  REVOCATION_MAP_HEIGHT,
  type RegistryView,
} from '../../src/presentation/request/registry-view.js';
import './chain-speed.js';

export const CLOCK = { slotZero: Date.parse('2030-01-01T00:00:00Z'), slotLength: 90_000 };
export const NETWORK = 'local';
export const START_SLOT = 100;
export const STATE_CHANGED = /Account_app_state.*precondition_unsatisfied/;

export const timeOf = (slot: number) => CLOCK.slotZero + slot * CLOCK.slotLength;
export const newAddress = () => PrivateKey.random().toPublicKey();

export type Chain = Awaited<ReturnType<typeof startChain>>;

export async function startChain({ proofsEnabled = false, initialize = true } = {}) {
  const local = await Mina.LocalBlockchain({ proofsEnabled });
  Mina.setActiveInstance(local);
  local.setGlobalSlot(START_SLOT);
  const [payer, admin, ...users] = local.testAccounts;
  const [registryKey, verifierKey] = Mina.TestPublicKey.random(2);
  const registry = new IssuerRegistry(registryKey);
  const verifier = new CredentialVerifier(verifierKey);
  const stateOf = (address: PublicKey) => Mina.getAccount(address).zkapp!.appState;
  // LocalBlockchain records the actions of rejected transactions too, so keep those that applied.
  const updates: AccountUpdate[] = [];

  /** Proves now and sends later, as a transaction in flight. */
  async function prepare(body: () => Promise<unknown>, signers: { key: PrivateKey }[] = []) {
    const tx = await Mina.transaction(payer, async () => void (await body()));
    await tx.prove();
    return {
      tx,
      async send() {
        tx.transaction.feePayer.body.nonce = Mina.getAccount(payer).nonce;
        await tx.sign([payer.key, ...signers.map(({ key }) => key)]).send();
        updates.push(...tx.transaction.accountUpdates);
      },
    };
  }

  async function send(body: () => Promise<unknown>, signers: { key: PrivateKey }[] = []) {
    await (await prepare(body, signers)).send();
  }

  const bodiesOf = (address: PublicKey) =>
    updates.filter((one) => one.publicKey.equals(address).toBoolean()).map((one) => one.body);
  const events = () =>
    bodiesOf(registryKey).flatMap((body) => body.events.data.map((event) => event.map(String)));
  const registryState = () => readRegistryState(stateOf(registryKey));
  const verifierState = () => readVerifierState(stateOf(verifierKey));

  function view(): RegistryView {
    const state = registryState();
    const issuers = IndexedMap.from(ISSUER_MAP_HEIGHT);
    const revocations = IndexedMap.from(REVOCATION_MAP_HEIGHT);
    const grants = new Map<bigint, bigint[]>();
    const changes = [state.adminLog, state.revocationLog].flatMap((log) => readLog(events(), log));
    for (const change of changes) {
      if (change.type === 'revocation') revocations.setAll([[change.key, 1n]]);
      if (change.type !== 'issuer') continue;
      const key = issuerKey(change.issuer).toBigInt();
      issuers.setAll([[key, change.grant ? hashIn(Domain.grant, change.grant) : 0n]]);
      if (change.grant) grants.set(key, change.grant);
      else grants.delete(key);
    }
    const address = registryKey.toBase58();
    return { address, issuers, grants, revocations, acceptedIssuerRoots: state.issuerRoots };
  }

  /** Every action so far, the settled map, and what `planSettlement` needs. */
  function queue() {
    const { Actions } = AccountUpdate;
    const lists = bodiesOf(verifierKey).flatMap(({ actions }) => (actions.data[0] ? actions : []));
    const actionState = verifierState().settledActions;
    let settled = 0;
    for (let state = Actions.emptyActionState(); state.toBigInt() !== actionState; settled++) {
      state = Actions.updateSequenceState(state, lists[settled].hash);
    }
    const all = lists.map(({ data }) => decodeActions(data.map((action) => action.map(String))));
    const map = IndexedMap.from(NULLIFIER_MAP_HEIGHT);
    const counted = applyEntries(map, all.slice(0, settled).flat());
    return { map, counted, actionState, pending: all.slice(settled), entries: all.flat() };
  }

  async function prepareSettle(maxActions?: number) {
    const plan = planSettlement({ ...queue(), maxActions });
    const settlement = await Settlement.from(await proveSettlement(plan.steps, { proofsEnabled }));
    return prepare(() => verifier.settle(settlement));
  }

  const setup = VerifierSetup.sign(verifierKey.key, { network: NETWORK, ...CLOCK });
  await send(async () => {
    AccountUpdate.fundNewAccount(payer, 2);
    await registry.deploy();
    await verifier.deploy();
  }, [registryKey, verifierKey]);
  if (initialize) {
    await send(async () => {
      await registry.initialize(admin);
      await verifier.initialize(setup);
    }, [registryKey]);
  }

  return {
    ...{ local, payer, admin, users, registryKey, verifierKey, registry, verifier, setup },
    ...{ prepare, send, events, view, queue, registryState, verifierState, prepareSettle },
    settle: async (maxActions?: number) => (await prepareSettle(maxActions)).send(),
    register: (issuer: PublicKey, types = ['*']) =>
      send(() => registry.register(issuer, types, view()), [admin]),
  };
}
