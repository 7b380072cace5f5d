import { own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import type { ValueType } from '../types/value-type.js';
import { arithmeticOperations } from './arithmetic.js';
import { contextOperations } from './context.js';
import { cryptographyOperations } from './cryptography.js';
import { wrongType, type Definitions, type OperationDefinition, type Slot } from './definition.js';
import { equalityOperations } from './equality.js';
import { logicOperations } from './logic.js';
import { membershipOperations } from './membership.js';
import { orderOperations } from './order.js';
import { strictOperations } from './strict.js';
import { structureOperations } from './structure.js';

export const OPERATIONS: Definitions = {
  ...structureOperations,
  ...logicOperations,
  ...equalityOperations,
  ...orderOperations,
  ...arithmeticOperations,
  ...membershipOperations,
  ...contextOperations,
  ...cryptographyOperations,
  ...strictOperations,
};

export function definitionOf(op: string): OperationDefinition {
  return own(OPERATIONS, op) ?? wrongType(`unknown operation ${excerpt(op, 40)}`);
}

export function slotOf(op: string, index: number): Slot {
  const { takes = ['free'] } = definitionOf(op);
  return takes[Math.min(index, takes.length - 1)];
}

export function isShared(slot: Slot): slot is 'alike' | 'ordered' {
  return slot === 'alike' || slot === 'ordered';
}

/** The type that each operand should take if it is a literal, given the types of those that are not. */
export function expectedTypes(
  op: string,
  types: readonly (ValueType | undefined)[],
): (ValueType | undefined)[] {
  const model = types.find((type, index) => type !== undefined && isShared(slotOf(op, index)));
  return types.map((_, index) => {
    const slot = slotOf(op, index);
    if (typeof slot === 'function') return types[0] && slot(types[0]);
    if (isShared(slot)) return model;
    return slot === 'free' || slot === 'attestation' ? undefined : slot;
  });
}
