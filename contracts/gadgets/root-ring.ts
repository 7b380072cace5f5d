import { AccountUpdate, Bool, Field, Mina, Provable, type PublicKey } from 'o1js';
import { RefusedError, type ErrorCode } from '../../src/errors.js';
import { appStateOf, optional, requireStateIf } from './account-state.js';

/**
 * The recent roots of a map, from `offset` on in an account's state: the index of the newest, then the
 * slots. A root never moves, so a transaction that requires only its slot outlives later writes.
 */
export class RootRing {
  constructor(
    readonly size: number,
    /** The refusal when a root is in no slot. */
    private readonly stale: { code: ErrorCode; message: string },
    private readonly offset = 0,
  ) {}

  /** For `@state`, which must declare it first. */
  get layout(): ReturnType<typeof Provable.Array<typeof Field>> {
    return Provable.Array(Field, 1 + this.size);
  }

  /** The roots in an account's state, newest first. */
  read(appState: readonly Field[]): bigint[] {
    return this.newestFirst(appState).map((slot) => appState[this.fieldOf(slot)].toBigInt());
  }

  filledWith(root: Field): Field[] {
    return [Field(0), ...Array<Field>(this.size).fill(root)];
  }

  fill(update: AccountUpdate, root: Field): void {
    this.filledWith(root).forEach((field, index) => {
      AccountUpdate.setValue(update.update.appState[this.offset + index], field);
    });
  }

  /** Requires `root` to be in the ring. The prover picks the slot that will last longest. */
  requireRecent(update: AccountUpdate, root: Field, isNeeded: Bool = Bool(true)): void {
    // Flags cost fewer rows than an index, which keeps the verifier's `admit` in a 2^14 domain.
    const flags = Provable.witness(Provable.Array(Bool, this.size), () => {
      const chosen = isNeeded.toBoolean() ? this.slotOf(update.publicKey, root) : 0;
      return this.slots().map((slot) => slot === chosen);
    });
    this.requireAt(update, flags, root);
  }

  /** Requires `from` to be the newest root and adds `to`; with `forget`, `to` takes every slot. */
  advance(update: AccountUpdate, from: Field, to: Field, forget: Bool = Bool(false)): void {
    const newest = Provable.witness(Field, () => appStateOf(update.publicKey)?.[this.offset] ?? 0);
    requireStateIf(Bool(true), update, this.offset, newest);
    this.requireAt(
      update,
      this.slots().map((slot) => newest.equals(slot)),
      from,
    );

    const next = Provable.if(newest.equals(this.size - 1), Field(0), newest.add(1));
    AccountUpdate.setValue(update.update.appState[this.offset], next);
    for (const slot of this.slots()) {
      update.update.appState[this.fieldOf(slot)] = optional(next.equals(slot).or(forget), to);
    }
  }

  private requireAt(update: AccountUpdate, flags: Bool[], root: Field): void {
    const count = flags.reduce((sum, flag) => sum.add(flag.toField()), Field(0));
    count.assertEquals(1, 'the root must be in one slot of the ring');
    flags.forEach((flag, slot) => {
      requireStateIf(flag, update, this.fieldOf(slot), root);
    });
  }

  private fieldOf(slot: number): number {
    return this.offset + 1 + slot;
  }

  private slots(): number[] {
    return Array.from({ length: this.size }, (_, slot) => slot);
  }

  private slotOf(address: PublicKey, root: Field): number {
    const appState = appStateOf(address);
    const slot =
      appState &&
      this.newestFirst(appState).find((index) =>
        appState[this.fieldOf(index)].equals(root).toBoolean(),
      );
    if (slot !== undefined) return slot;
    // o1js first runs a transaction only to learn which accounts to fetch.
    if (Mina.currentTransaction()?.fetchMode === 'test') return 0;
    throw new RefusedError(this.stale.code, this.stale.message);
  }

  private newestFirst(appState: readonly Field[]): number[] {
    const newest = Number(appState[this.offset].toBigInt() % BigInt(this.size));
    return this.slots().map((age) => (newest - age + this.size) % this.size);
  }
}
