import type { SnapshotStore } from './snapshot.js';

/** How a contract's off-chain state is written down. */
export interface StateCodec<State> {
  empty(): State;
  toJSON(state: State): unknown;
  fromJSON(json: unknown): State;
  /** For a state that can outgrow one string. Each change is a small piece of plain JSON. */
  incremental?: {
    changesOf(state: State, earlier?: State): Iterable<unknown>;
    fromChanges(changes: Iterable<unknown>): State;
  };
}

/** A snapshot that grows by changes. */
export interface Journal {
  read(): Promise<{ height: number; changes: Iterable<unknown> } | undefined>;
  /**
   * Stores the changes since the last state that was read or written, or all of them if it must.
   * False if it stored nothing.
   */
  write(height: number, changes: (isWhole: boolean) => Iterable<unknown>): Promise<boolean>;
}

/** Not a method of the store, so that a store which wraps or copies one still sees every save. */
export const journalsOf = new WeakMap<SnapshotStore, (name: string) => Journal>();

/** Keeps one contract's state between runs, if there are `snapshots` to keep it in. */
export class StateStore<State> {
  private readonly journal?: Journal;
  private journalled?: State;

  constructor(
    private readonly name: string,
    private readonly codec: StateCodec<State>,
    private readonly snapshots?: SnapshotStore,
  ) {
    this.journal = codec.incremental && snapshots && journalsOf.get(snapshots)?.(name);
  }

  async load(): Promise<{ state: State; height: number }> {
    const { codec } = this;
    const stored = await this.journal?.read();
    if (stored && codec.incremental) {
      this.journalled = codec.incremental.fromChanges(stored.changes);
      return { state: this.journalled, height: stored.height };
    }
    const snapshot = await this.snapshots?.load(this.name);
    if (snapshot === undefined) return { state: codec.empty(), height: 0 };
    return { state: codec.fromJSON(snapshot.state), height: snapshot.height };
  }

  async save(state: State, height: number): Promise<void> {
    const { incremental } = this.codec;
    if (this.journal && incremental) {
      const isWritten = await this.journal.write(height, (isWhole) =>
        incremental.changesOf(state, isWhole ? undefined : this.journalled),
      );
      if (isWritten) this.journalled = state;
    } else {
      await this.snapshots?.save(this.name, { height, state: this.codec.toJSON(state) });
    }
  }
}
