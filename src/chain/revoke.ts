/**
 * Revokes in rounds. Each update of a round is proved on the state that the one before leaves, so
 * all its transactions can go into one block, and presentations in flight are voided only once.
 */
import { Field, type PrivateKey } from 'o1js';
import { IssuerRegistry } from '../../contracts/registry/issuer-registry.js';
import { IDS_PER_REVOCATION, Revocation } from '../../contracts/registry/revocation.js';
import { readRegistryState } from '../../contracts/registry/state.js';
import { RefusedError } from '../errors.js';
import { revocationKey } from '../presentation/request/registry-view.js';
import type { ChainReader } from './reader.js';
import { assertRegistered, registryViewOf, type RegistryData } from './registry-replay.js';
import { readSetUp, type Synced } from './replica.js';
import { proveOnState, sendBackToBack, type Proved, type Receipt } from './transactions.js';

/** A transaction has 16 segments, and its fee payer takes one. These emit 480 of 1,024 fields. */
const UPDATES_PER_TRANSACTION = 15;
const TRANSACTIONS_PER_BLOCK = 12;
const LONGEST_ROUND = UPDATES_PER_TRANSACTION * TRANSACTIONS_PER_BLOCK;
const SINGLE_UPDATE_ATTEMPTS = 4;

export async function revoke(
  client: ChainReader,
  issuer: PrivateKey,
  ids: readonly bigint[],
): Promise<Receipt[]> {
  const address = issuer.toPublicKey();
  const all = ids.map((id) => ({ id, key: revocationKey(address, Field(id)).toBigInt() }));
  const receipts: Receipt[] = [];
  let [most, losses] = [LONGEST_ROUND, 0];
  for (let left = all; ;) {
    const before = await client.syncRegistry();
    left = left.filter(({ key }) => before.state.revocations.get(key) === undefined);
    if (left.length === 0) return receipts;
    assertRegistered(registryViewOf(client.registryAddress, before), address);
    await client.prepare('registry');
    const parts = inGroups(left, IDS_PER_REVOCATION).slice(0, most);
    try {
      const transactions = await proveRound(client, issuer, before, parts);
      await sendBackToBack(client.source, client.sendOptions(), transactions, (receipt) =>
        receipts.push(receipt),
      );
      left = left.slice(parts.flat().length);
      if (left.length === 0) return receipts;
      [most, losses] = [Math.min(2 * most, LONGEST_ROUND), 0];
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      if ((await client.syncRegistry()).state === before.state) throw error;
      if (parts.length === 1 && ++losses === SINGLE_UPDATE_ATTEMPTS) throw error;
      // A shorter round is proved sooner, so it can fit between another issuer's revocations.
      most = Math.ceil(parts.length / 2);
    }
  }
}

async function proveRound(
  client: ChainReader,
  issuer: PrivateKey,
  start: Synced<RegistryData>,
  parts: { id: bigint; key: bigint }[][],
): Promise<Proved[]> {
  const { source, registryAddress: address } = client;
  const view = registryViewOf(address, start);
  const revocations = view.revocations.clone();
  let { appState } = start.zkapp;
  const proved: Proved[] = [];
  for (const part of parts) {
    const ids = part.map(({ id }) => id);
    const label = `Proving revocation ${proved.length + 1} of ${parts.length}`;
    const one = await client.progress(label, () =>
      proveOnState(source, client.sendOptions(), { address, appState }, () =>
        new IssuerRegistry(address).revoke(Revocation.sign(issuer, address, ids), {
          ...view,
          revocations,
        }),
      ),
    );
    proved.push(one);
    revocations.setAll(part.map(({ key }) => [key, 1n]));
    appState = one.transaction.accountUpdates[0].update.appState.map(({ isSome, value }, index) =>
      isSome.toBoolean() ? value : appState[index],
    );
    const now = readRegistryState((await readSetUp(source, address, 'registry')).appState);
    if (now.revocationLog !== start.state.revocationLog) {
      throw new RefusedError('REGISTRY_CHANGED', 'other revocations keep landing first; try again');
    }
  }
  // A proof covers only its own account update, so it holds in any transaction.
  return inGroups(proved, UPDATES_PER_TRANSACTION).map((group) => {
    const updates = group.flatMap(({ transaction }) => transaction.accountUpdates);
    group[0].transaction.accountUpdates = updates;
    return group[0];
  });
}

function inGroups<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
