import type { Command } from './admission.js';

export interface IncludedCommand extends Command {
  /** By account update, fee payer first. Absent if the command was applied. */
  failures?: string[][];
}

export interface Block {
  height: number;
  slot: number;
  stateHash: string;
  parentHash: string;
  commands: IncludedCommand[];
}
