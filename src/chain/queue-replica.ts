import { Field, type PublicKey } from 'o1js';
import { readGatedState } from '../../contracts/gated/state.js';
import type { QueueEntry } from '../../contracts/queue/entries.js';
import { readVerifierState } from '../../contracts/verifier/state.js';
import {
  actionStateAt,
  countedIn,
  gatedQueueReplay,
  queueReplay,
  statusIn,
  type NullifierStatus,
  type QueueData,
} from './queue-replay.js';
import { Replica, type ReplicaOptions, type ZkappState } from './replica.js';
import type { Cover } from './scan.js';

/** What the account vouches for in a queue that lacks its newest actions. */
type Vouched = 'all that it holds' | 'all that is settled' | 'an earlier settlement';

/** A queue, with the questions that need not wait for an archive that is behind. */
export class QueueReplica extends Replica<QueueData> {
  constructor(options: ReplicaOptions, address: PublicKey, contract: 'verifier' | 'zkApp') {
    super(options, address, contract === 'verifier' ? queueReplay : gatedQueueReplay);
  }

  /** A first use stays the first whatever follows it, but `unused` needs every action. */
  async statusOf(key: bigint): Promise<NullifierStatus> {
    const cover = this.coverFor((queue, vouched) => {
      const { status } = statusIn(queue, key);
      return status === 'settled' || (status === 'queued' && vouched === 'all that it holds');
    });
    return statusIn(await this.syncOrCover(cover), key);
  }

  async counted(): Promise<QueueEntry[]> {
    const cover = this.coverFor((_queue, vouched) => vouched !== 'an earlier settlement');
    return countedIn(await this.syncOrCover(cover));
  }

  private coverFor(answers: (queue: QueueData, vouched: Vouched) => boolean): Cover<QueueData> {
    return (known, from, blocks, zkapp) => {
      const isRead = blocks.length > 0;
      const end = isRead
        ? blocks[blocks.length - 1].actionState
        : actionStateAt(known.updates, known.updates.length);
      if (end === undefined) return undefined;
      // The settled part is still checked against the account's own root.
      const shortened = { ...zkapp, actionState: [Field(end)] };
      const state = this.contract.replay.advance(
        known,
        isRead ? from : Infinity,
        blocks,
        shortened,
      );
      if (typeof state === 'string') {
        const isRecent = this.recentRoots(zkapp).includes(known.map.root);
        const isEnough = isRecent && answers(known, 'an earlier settlement');
        return isEnough ? { state: known, isEnough } : undefined;
      }
      const isRecent = zkapp.actionState.some((recent) => recent.toBigInt() === BigInt(end));
      const isEnough = answers(state, isRecent ? 'all that it holds' : 'all that is settled');
      return isEnough || isRead ? { state, isEnough } : undefined;
    };
  }

  private recentRoots({ appState }: ZkappState): readonly bigint[] {
    const read = this.contract.replay.contract === 'verifier' ? readVerifierState : readGatedState;
    return read(appState).nullifierRoots;
  }
}
