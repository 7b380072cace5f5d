/** Proves that a stretch of the verifier's actions turns one map of nullifiers into another. */
import { Bool, Field, Provable, SelfProof, Unconstrained, ZkProgram } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import { witnessMap, writeFirstIf, type MapSlice } from '../gadgets/map-slice.js';
import type { LeafProgram, RecursiveProgram } from '../gadgets/program.js';
import { Actions, NULLIFIER_MAP_HEIGHT, pushAction, settledValue } from './entries.js';
import type { QueueEntry } from './entries.js';

interface Capacity {
  actions: number;
  links: number;
}

/** Fills the largest circuit, which is the cheapest for each action. */
export const STEP: Capacity = { actions: 24, links: 1000 };
/** A quarter of the rows. */
export const SMALL_STEP: Capacity = { actions: 7, links: 100 };

interface CursorFields {
  root: Field;
  /** The action state after the last account update that is wholly in the map. */
  settled: Field;
  /** The hash of the actions taken so far from the next update. */
  openList: Field;
  /** An action state that follows from `settled`. The contract requires it to be a recent one. */
  tip: Field;
}

export class Cursor extends structOf<CursorFields>({
  root: Field,
  settled: Field,
  openList: Field,
  tip: Field,
}) {
  static at(root: Field, settled: Field): Cursor {
    return new Cursor({ root, settled, openList: Actions.empty().hash, tip: settled });
  }
}

export class SettlementRange extends structOf<{ from: Cursor; to: Cursor }>({
  from: Cursor,
  to: Cursor,
}) {}

/** One proof's inputs, as plain JSON. */
export interface SettlementStep {
  /** The `SettlementRange`'s fields. */
  range: string[];
  /** `endsUpdate` marks the last action of an account update. */
  actions: (QueueEntry<string> & { endsUpdate: boolean })[];
  /** The hashes of later updates' action lists, which stay in the queue. */
  links: string[];
  map: MapSlice;
  /** The step is a whole settlement, and fits the small program. */
  isSmall?: boolean;
}

type Slot = QueueEntry<Field> & { isUsed: Bool; endsUpdate: Bool };

const Slot = structOf<Slot>({
  policyId: Field,
  key: Field,
  message: Field,
  isUsed: Bool,
  endsUpdate: Bool,
});

function witnessSlot(step: Unconstrained<SettlementStep>, index: number): Slot {
  return Provable.witness(Slot, () => {
    const action = step.get().actions[index];
    if (action === undefined) return Slot.empty();
    return {
      policyId: Field(action.policyId),
      key: Field(action.key),
      message: Field(action.message),
      isUsed: Bool(true),
      endsUpdate: Bool(action.endsUpdate),
    };
  });
}

function fold(from: Cursor, step: Unconstrained<SettlementStep>, slots: number): Cursor {
  const map = witnessMap(NULLIFIER_MAP_HEIGHT, () => step.get().map);
  map.root.assertEquals(from.root, 'the map is not the one that the step starts from');
  let { settled, openList } = from;
  for (let index = 0; index < slots; index++) {
    const slot = witnessSlot(step, index);
    writeFirstIf(map, slot.isUsed, slot.key, settledValue(slot.message));
    openList = Provable.if(slot.isUsed, pushAction(openList, slot), openList);
    const closes = slot.isUsed.and(slot.endsUpdate);
    settled = Provable.if(closes, Actions.updateSequenceState(settled, openList), settled);
    openList = Provable.if(closes, Actions.empty().hash, openList);
  }
  const tip = Provable.if(settled.equals(from.settled), from.tip, settled);
  return new Cursor({ root: map.root, settled, openList, tip });
}

function link(from: Field, step: Unconstrained<SettlementStep>, slots: number): Field {
  let tip = from;
  for (let index = 0; index < slots; index++) {
    const listHash = Provable.witness(Field, () => step.get().links[index] ?? 0);
    const isUsed = Provable.witness(Bool, () => index < step.get().links.length);
    tip = Provable.if(isUsed, Actions.updateSequenceState(tip, listHash), tip);
  }
  return tip;
}

function assertSame(a: Cursor, b: Cursor, message: string): void {
  const others = Cursor.toFields(b);
  Cursor.toFields(a).forEach((field, index) => field.assertEquals(others[index], message));
}

function stepOf({ actions, links }: Capacity) {
  return async (
    { from, to }: SettlementRange,
    step: Unconstrained<SettlementStep>,
  ): Promise<void> => {
    const folded = fold(from, step, actions);
    const reached = new Cursor({ ...folded, tip: link(folded.tip, step, links) });
    assertSame(reached, to, 'the step does not end where it claims');
  };
}

/** The same step with no recursion, so that a few actions settle without the long compile. */
export const smallSettlementProgram = ZkProgram({
  name: 'attesta-small-settlement',
  publicInput: SettlementRange,
  methods: { leaf: { privateInputs: [Unconstrained], method: stepOf(SMALL_STEP) } },
}) as unknown as LeafProgram<SettlementRange, SettlementStep>;

type Part = SelfProof<SettlementRange, void>;

export const settlementProgram = ZkProgram({
  name: 'attesta-settlement',
  publicInput: SettlementRange,
  methods: {
    leaf: { privateInputs: [Unconstrained], method: stepOf(STEP) },
    merge: {
      privateInputs: [SelfProof, SelfProof],
      async method({ from, to }: SettlementRange, left: Part, right: Part) {
        left.verify();
        right.verify();
        assertSame(left.publicInput.to, right.publicInput.from, 'the two parts do not meet');
        assertSame(from, left.publicInput.from, 'the merge does not span its parts');
        assertSame(to, right.publicInput.to, 'the merge does not span its parts');
      },
    },
  },
}) as unknown as RecursiveProgram<SettlementRange, SettlementStep>;
