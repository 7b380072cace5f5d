import type { SnapshotStore } from './snapshot.js';

/** How a contract's off-chain state is written down. */
export interface StateCodec<State> {
  empty(): State;
  toJSON(state: State): unknown;
  fromJSON(json: unknown): State;
}

/** Keeps one contract's state between runs, if there are `snapshots` to keep it in. */
export class StateStore<State> {
  constructor(
    private readonly name: string,
    private readonly codec: StateCodec<State>,
    private readonly snapshots?: SnapshotStore,
  ) {}

  async load(): Promise<{ state: State; height: number }> {
    const snapshot = await this.snapshots?.load(this.name);
    if (snapshot === undefined) return { state: this.codec.empty(), height: 0 };
    return { state: this.codec.fromJSON(snapshot.state), height: snapshot.height };
  }

  async save(state: State, height: number): Promise<void> {
    await this.snapshots?.save(this.name, { height, state: this.codec.toJSON(state) });
  }
}
