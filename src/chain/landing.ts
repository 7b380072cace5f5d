/** Whether a transaction can still be applied. A block takes the fee even of one that fails. */
import { Mina, type Account, type AccountUpdate } from 'o1js';
import { oneAtATime } from '../presentation/provers/prover.js';
import { ForeseenFailure } from './failures.js';
import type { ChainSource } from './source.js';

/** The current slot's block is made already, and about one slot in four gets none. */
const MARGIN_SLOTS = 2;

/** How many slots after the current one a transaction must stay valid. */
export function marginOn(source: ChainSource): Promise<number> {
  return oneAtATime(() => source.activate().then(() => activeMargin(source)));
}

async function activeMargin(source: ChainSource): Promise<number> {
  const isInProcess = 'setGlobalSlot' in Mina.activeInstance;
  return isInProcess || (await source.includesAtOnce?.()) ? 0 : MARGIN_SLOTS;
}

/** The first and the last slot in which every update applies. */
export function slotsOf(updates: readonly AccountUpdate[]): [number, number] {
  const windows = updates
    .map(({ body }) => body.preconditions.validWhile)
    .filter(({ isSome }) => isSome.toBoolean())
    .map(({ value }) => [value.lower, value.upper].map((slot) => Number(slot.toBigint())));
  return [
    Math.max(...windows.map(([first]) => first)),
    Math.min(...windows.map(([, last]) => last)),
  ];
}

/**
 * Holds updates, in the order in which they will be applied, against the chain as it is now. Call it
 * inside `oneAtATime`, with the source active.
 */
export async function assertCanLand(
  source: ChainSource,
  updates: readonly AccountUpdate[],
): Promise<void> {
  const byAccount = new Map<string, AccountUpdate[]>();
  for (const update of updates) {
    const id = `${update.publicKey.toBase58()} ${update.tokenId}`;
    byAccount.set(id, [...(byAccount.get(id) ?? []), update]);
  }
  const failures: string[] = [];
  for (const own of byAccount.values()) {
    if (!own.some(hasCheckedPrecondition)) continue;
    const account = await source.account(own[0].publicKey, own[0].tokenId);
    if (account !== undefined) failures.push(...unsatisfiedOn(account, own));
  }
  const [first, last] = slotsOf(updates);
  if (last < Infinity) {
    const [now, margin] = [await source.currentSlot(), await activeMargin(source)];
    if (now + Math.min(margin, 1) < first || now + margin > last) failures.push('Valid_while');
  }
  if (failures.length === 0) return;
  throw new ForeseenFailure(failures.map((name) => `${name}_precondition_unsatisfied`));
}

function hasCheckedPrecondition({ body }: AccountUpdate): boolean {
  const { isNew, nonce, actionState, state } = body.preconditions.account;
  return [isNew, nonce, actionState, ...state].some(({ isSome }) => isSome.toBoolean());
}

function unsatisfiedOn({ zkapp, nonce: used }: Account, updates: AccountUpdate[]): string[] {
  const names: string[] = [];
  const appState = [...(zkapp?.appState ?? [])];
  let actionStates = zkapp?.actionState;
  for (const { body } of updates) {
    const { isNew, nonce, actionState, state } = body.preconditions.account;
    if (isNew.isSome.and(isNew.value).toBoolean()) names.push('Account_is_new');
    // A nonce that is too low may still rise, through a transaction in the mempool.
    if (nonce.isSome.toBoolean() && used.toBigint() > nonce.value.upper.toBigint()) {
      names.push('Account_nonce');
    }
    const isKept = actionStates?.some((kept) => kept.equals(actionState.value).toBoolean()) ?? true;
    if (actionState.isSome.toBoolean() && !isKept) names.push('Account_action_state');
    if (body.actions.data.length > 0) actionStates = undefined;
    state.forEach(({ isSome, value }, index) => {
      const differs = value.toBigInt() !== (appState[index]?.toBigInt() ?? 0n);
      if (isSome.toBoolean() && differs) names.push(`Account_app_state_${index}`);
      const write = body.update.appState[index];
      if (write.isSome.toBoolean()) appState[index] = write.value;
    });
  }
  return names;
}
