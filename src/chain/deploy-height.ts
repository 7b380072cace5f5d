import { FINAL_DEPTH, type ChainSource } from './source.js';

export interface DeployHeightOptions {
  /**
   * Gets the `deployHeights` of the contracts that are about to be set up. It is called before
   * anything is sent, because a later run cannot learn them.
   */
  onDeployHeights?: (heights: Record<string, number>) => void | Promise<void>;
}

/** No fork can put a transaction that is in no block yet below this height. */
export async function lowestOpenHeight(source: ChainSource): Promise<number> {
  return Math.max((await source.tip()).height - FINAL_DEPTH, 1);
}
