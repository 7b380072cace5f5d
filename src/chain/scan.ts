import type { PublicKey } from 'o1js';
import type { Replay, ZkappState } from './replay.js';
import type { ChainSource, ListedBlock, Page, Tip } from './source.js';

/** A contract's account, and the block it belongs to. */
export interface Target {
  zkapp: ZkappState;
  tip: Tip;
}

export interface Contract<State> {
  source: ChainSource;
  address: PublicKey;
  replay: Replay<State>;
}

/** A state that stops short of the account's, and whether it answers the question at hand. */
export interface Covered<State> {
  state: State;
  isEnough: boolean;
}

/** Like `Replay.advance`, for blocks that lack the newest. Undefined if they lead nowhere. */
export type Cover<State> = (
  known: State,
  from: number,
  blocks: ListedBlock[],
  zkapp: ZkappState,
) => Covered<State> | undefined;

export interface ScanPlan<State> {
  known: State;
  /** Descending heights, at each of which the history may be whole. */
  floors: number[];
  /** Reads to the last floor even if the newest blocks are plainly not the account's. */
  isStubborn: boolean;
  /** Takes an empty page below the first rows for the start of the history. */
  stopsAtGap: boolean;
  cover?: Cover<State>;
}

export type ScanResult<State> =
  { state: State } | { problem: string; covered?: Covered<State> & { height: number | undefined } };

/** Replaying this many rows takes about as long as fetching a page. */
const ROWS_PER_PAGE = 1_000;

/**
 * Reads a contract's history from the tip backwards, until it leads to the account's state. If a
 * page fails, `run` throws, and the next `run` goes on from that page.
 */
export class Scan<State> {
  /** The lowest height that was read, and the lowest at which the archive listed anything. */
  from: number;
  oldest?: number;
  private blocks: ListedBlock[] = [];
  private rows = 0;
  private unchecked = { pages: 0, rows: 0 };
  private readonly sieve?: (blocks: ListedBlock[]) => ListedBlock[];

  constructor(
    private readonly contract: Contract<State>,
    readonly target: Target,
    private readonly plan: ScanPlan<State>,
  ) {
    this.from = target.tip.height + 1;
    this.sieve = contract.replay.sieve?.(target.zkapp);
  }

  async run(): Promise<ScanResult<State>> {
    const { floors, cover, isStubborn, stopsAtGap } = this.plan;
    for (;;) {
      const isFirst = this.from > this.target.tip.height;
      const listed = await this.readPage(floors[0]);
      const isGap = listed === 0 && this.oldest !== undefined;
      const reaches = this.reachesAccount();
      const givesUp = (reaches === false && !isStubborn && !cover) || (isGap && stopsAtGap);
      const isAtFloor = this.from <= floors[0];
      // Each check replays all rows, so a long history is checked rarely, and in linear time.
      const isDue = this.unchecked.rows > 0 && this.rows <= this.unchecked.pages * ROWS_PER_PAGE;
      if (!(givesUp || isAtFloor || isDue || (isFirst && this.rows === 0))) continue;
      const result = await this.check();
      if ('state' in result || result.covered || givesUp || this.from <= 1) return result;
      if (isAtFloor) floors.shift();
      if (floors.length > 0) continue;
      if (!reaches) return result;
      // The newest actions are there, so waiting would not help.
      floors.push(1);
    }
  }

  /** Whether the newest actions are the account's, by the archive's word. Undefined without it. */
  reachesAccount(): boolean | undefined {
    const ends = this.chains().map((blocks) => blocks.at(-1)?.actionState);
    if (ends.includes(this.target.zkapp.actionState[0].toString())) return true;
    return ends.includes(undefined) ? undefined : false;
  }

  /** Resolves to the number of blocks that the archive listed. */
  private async readPage(floor: number): Promise<number> {
    const page = await this.fetchPage(floor);
    const kept = this.sieve?.(page.blocks) ?? page.blocks;
    const rows = kept.reduce((sum, { updates }) => sum + updates.flat().length, 0);
    this.from = page.from;
    this.oldest = page.blocks[0]?.height ?? this.oldest;
    this.blocks = kept.concat(this.blocks);
    this.rows += rows;
    this.unchecked = { pages: this.unchecked.pages + 1, rows: this.unchecked.rows + rows };
    return page.blocks.length;
  }

  private async fetchPage(from: number): Promise<Page> {
    const { source, address, replay } = this.contract;
    if (source.lastPage) return source.lastPage(replay.kind, address, from, this.from - 1);
    const blocks = await source.emitted(replay.kind, address, from, this.target.tip);
    return { from, blocks: blocks.filter(({ height }) => height < this.from) };
  }

  private async check(): Promise<ScanResult<State>> {
    const { replay } = this.contract;
    const advance = replay.advanceWithPauses ?? replay.advance;
    const { known, cover } = this.plan;
    const { zkapp } = this.target;
    const chains = this.chains();
    let problem = '';
    this.unchecked = { pages: 0, rows: 0 };
    for (const blocks of chains) {
      const state = await advance(known, this.from, blocks, zkapp);
      if (typeof state !== 'string') return { state };
      problem = state;
    }
    const covered = cover?.(known, this.from, chains[0], zkapp);
    return { problem, covered: covered && { ...covered, height: chains[0].at(-1)?.height } };
  }

  /** The best chain's blocks, and then with rivals in its gaps: they often hold the same rows. */
  private chains(): ListedBlock[][] {
    const best = this.blocks.filter(({ isRival }) => !isRival);
    if (best.length === this.blocks.length) return [best];
    const heights = new Set(best.map(({ height }) => height));
    return [best, this.blocks.filter(({ isRival, height }) => !isRival || !heights.has(height))];
  }
}
