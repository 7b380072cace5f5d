import { PublicKey, Reducer, TokenId, type Account, type Field } from 'o1js';
import type { Block } from './block.js';

interface Row {
  accountUpdateId: string;
  data: string[];
  transactionInfo: {
    hash: string;
    memo: string;
    status: 'applied';
    authorizationKind: string;
    sequenceNumber: number;
    zkappAccountUpdateIds: number[];
  };
}

/** What one account emitted in one block. */
export interface ArchiveEntry {
  block: Block;
  events: Row[];
  actions: Row[];
  /** At the end of this block, then at the end of the four blocks with actions before it. */
  actionStates: string[];
}

type AccountLookup = (address: PublicKey, tokenId: Field) => Account | undefined;

const JUNK_EVENTS = 1024;

/** Events and actions by account. Failed commands leave nothing here. */
export class ArchiveStore {
  private readonly byAccount = new Map<string, ArchiveEntry[]>();
  private lastUpdateId = 0;

  entries(address: string, tokenId: string): readonly ArchiveEntry[] {
    return this.byAccount.get(`${address} ${tokenId}`) ?? [];
  }

  /** Call this when the ledger is at the end of `block`. Each account with events gets `junk` too. */
  add(block: Block, lookUp: AccountLookup, junk = 0): void {
    const withEvents = new Set<ArchiveEntry>();
    block.commands.forEach(({ hash, json, failures }, sequenceNumber) => {
      if (failures !== undefined) return;
      const zkappAccountUpdateIds = json.accountUpdates.map(() => ++this.lastUpdateId);
      json.accountUpdates.forEach(({ body }, position) => {
        if (body.events.length + body.actions.length === 0) return;
        const { isProved, isSigned } = body.authorizationKind;
        const toRow = (data: string[]): Row => ({
          accountUpdateId: String(zkappAccountUpdateIds[position]),
          data,
          transactionInfo: {
            hash,
            memo: json.memo,
            status: 'applied',
            authorizationKind: isProved ? 'Proof' : isSigned ? 'Signature' : 'None_given',
            sequenceNumber,
            zkappAccountUpdateIds,
          },
        });
        const entry = this.entryAt(block, body.publicKey, body.tokenId, lookUp);
        entry.events.push(...body.events.map(toRow));
        entry.actions.push(...body.actions.map(toRow));
        if (body.events.length > 0) withEvents.add(entry);
      });
    });
    let sequenceNumber = block.commands.length;
    for (const { events } of withEvents) {
      for (let i = 0; i < junk; i++) events.push(...this.junkRows(sequenceNumber++));
    }
  }

  /** Puts a stranger's transaction into the newest block, which must be empty. */
  addJunk(block: Block, address: string): void {
    const entry = this.entryAt(block, address, TokenId.toBase58(TokenId.default), () => undefined);
    entry.events.push(...this.junkRows(0));
  }

  /** Emitting an event needs no permission, and junk leaves no trace in the account. */
  private junkRows(sequenceNumber: number): Row[] {
    const id = ++this.lastUpdateId;
    const transactionInfo: Row['transactionInfo'] = {
      hash: `junk-${id}`,
      memo: '',
      status: 'applied',
      authorizationKind: 'None_given',
      sequenceNumber,
      zkappAccountUpdateIds: [id],
    };
    return Array.from({ length: JUNK_EVENTS }, (_, i) => ({
      accountUpdateId: String(id),
      data: [String(i)],
      transactionInfo,
    }));
  }

  private entryAt(
    block: Block,
    address: string,
    token: string,
    lookUp: AccountLookup,
  ): ArchiveEntry {
    const key = `${address} ${token}`;
    const entries = this.byAccount.get(key) ?? [];
    this.byAccount.set(key, entries);
    const last = entries.at(-1);
    if (last?.block === block) return last;
    // The ledger's own five states shift once a slot, and here a slot may have many blocks.
    const before = last?.actionStates ?? Array<string>(5).fill(`${Reducer.initialActionState}`);
    const account = lookUp(PublicKey.fromBase58(address), TokenId.fromBase58(token));
    const state = account?.zkapp?.actionState[0].toString() ?? before[0];
    const actionStates = state === before[0] ? before : [state, ...before.slice(0, 4)];
    const entry = { block, events: [], actions: [], actionStates };
    entries.push(entry);
    return entry;
  }
}
