/** Where a wallet keeps its one encrypted text. */
export interface WalletStorage {
  /** Undefined if nothing was ever written. */
  read(): Promise<string | undefined>;
  /**
   * Replaces the text with what `change` makes of it, wholly or not at all. No other writer, in any
   * tab or process, may come between the read and the write. If `change` throws, so does this.
   */
  update(change: (current: string | undefined) => string): Promise<void>;
}

/** Forgets everything when the process or page ends. */
export function memoryStorage(): WalletStorage {
  let text: string | undefined;
  return {
    read: async () => text,
    async update(change) {
      text = change(text);
    },
  };
}
