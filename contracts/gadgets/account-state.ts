/** State at fixed places of an account, where o1js's `@state` cannot put it. */
import { AccountUpdate, Bool, Mina, Provable, type Field, type PublicKey } from 'o1js';
import type { StructOf } from '../../src/core/struct.js';

/** Requires a state field's value. An earlier requirement of the same field stays in force. */
export function requireStateIf(
  condition: Bool,
  update: AccountUpdate,
  index: number,
  value: Field,
): void {
  const { state } = update.body.preconditions.account;
  const earlier = state[index];
  if (earlier.isSome.isConstant() && !earlier.isSome.toBoolean()) {
    state[index] = optional(condition, value);
    return;
  }
  const agree = earlier.isSome.and(condition).implies(earlier.value.equals(value));
  agree.assertTrue('one state field is required to have two values');
  state[index] = {
    isSome: earlier.isSome.or(condition),
    value: Provable.if(condition, value, earlier.value),
  };
}

// Mina hashes an unset field as zero.
export function optional(isSome: Bool, value: Field): { isSome: Bool; value: Field } {
  return { isSome, value: value.mul(isSome.toField()) };
}

/** For witnesses only. */
export function appStateOf(address: PublicKey): Field[] | undefined {
  return Mina.getAccount(address.toConstant()).zkapp?.appState;
}

/** A Struct that starts at `offset` in an account's state. */
export class StatePart<T> {
  constructor(
    private readonly type: StructOf<T>,
    private readonly offset: number,
  ) {}

  /** The offset of whatever comes next. */
  get end(): number {
    return this.offset + this.type.sizeInFields();
  }

  read(appState: readonly Field[] | undefined): T {
    if (appState === undefined) return this.type.empty();
    return this.type.fromFields(appState.slice(this.offset, this.end));
  }

  getAndRequire(update: AccountUpdate): T {
    const value = Provable.witness(this.type, () => this.read(appStateOf(update.publicKey)));
    this.requireIf(Bool(true), update, value);
    return value;
  }

  requireIf(condition: Bool, update: AccountUpdate, value: T): void {
    this.type.toFields(value).forEach((field, index) => {
      requireStateIf(condition, update, this.offset + index, field);
    });
  }

  set(update: AccountUpdate, value: T): void {
    this.type.toFields(value).forEach((field, index) => {
      AccountUpdate.setValue(update.update.appState[this.offset + index], field);
    });
  }
}
