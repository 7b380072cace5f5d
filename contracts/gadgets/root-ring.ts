import { AccountUpdate, Bool, Field, Mina, Provable, type PublicKey } from 'o1js';
import { RefusedError, type ErrorCode } from '../../src/errors.js';

/**
 * The recent roots of a map, at the start of an account's state: the index of the newest, then the
 * slots. A root never moves, so a transaction that requires only its slot outlives later writes.
 */
export class RootRing {
  constructor(
    readonly size: number,
    /** The refusal when a root is in no slot. */
    private readonly stale: { code: ErrorCode; message: string },
  ) {}

  /** For `@state`, which must declare it first. */
  get layout(): ReturnType<typeof Provable.Array<typeof Field>> {
    return Provable.Array(Field, 1 + this.size);
  }

  /** The roots in an account's state, newest first. */
  read(appState: readonly Field[]): bigint[] {
    return this.newestFirst(appState).map((slot) => appState[1 + slot].toBigInt());
  }

  filledWith(root: Field): Field[] {
    return [Field(0), ...Array<Field>(this.size).fill(root)];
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
    const newest = Provable.witness(Field, () => appStateOf(update.publicKey)?.[0] ?? 0);
    AccountUpdate.assertEquals(update.body.preconditions.account.state[0], newest);
    this.requireAt(
      update,
      this.slots().map((slot) => newest.equals(slot)),
      from,
    );

    const next = Provable.if(newest.equals(this.size - 1), Field(0), newest.add(1));
    AccountUpdate.setValue(update.update.appState[0], next);
    for (const slot of this.slots()) {
      update.update.appState[1 + slot] = optional(next.equals(slot).or(forget), to);
    }
  }

  private requireAt(update: AccountUpdate, flags: Bool[], root: Field): void {
    const count = flags.reduce((sum, flag) => sum.add(flag.toField()), Field(0));
    count.assertEquals(1, 'the root must be in one slot of the ring');
    flags.forEach((flag, slot) => {
      update.body.preconditions.account.state[1 + slot] = optional(flag, root);
    });
  }

  private slots(): number[] {
    return Array.from({ length: this.size }, (_, slot) => slot);
  }

  private slotOf(address: PublicKey, root: Field): number {
    const appState = appStateOf(address);
    const slot =
      appState &&
      this.newestFirst(appState).find((index) => appState[1 + index].equals(root).toBoolean());
    if (slot !== undefined) return slot;
    // o1js first runs a transaction only to learn which accounts to fetch.
    if (Mina.currentTransaction()?.fetchMode === 'test') return 0;
    throw new RefusedError(this.stale.code, this.stale.message);
  }

  private newestFirst(appState: readonly Field[]): number[] {
    const newest = Number(appState[0].toBigInt() % BigInt(this.size));
    return this.slots().map((age) => (newest - age + this.size) % this.size);
  }
}

function appStateOf(address: PublicKey): Field[] | undefined {
  return Mina.getAccount(address.toConstant()).zkapp?.appState;
}

// Mina hashes an unset field as zero.
function optional(isSome: Bool, value: Field): { isSome: Bool; value: Field } {
  return { isSome, value: value.mul(isSome.toField()) };
}
