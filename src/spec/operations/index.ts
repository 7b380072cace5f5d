import { own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import { arithmeticOperations } from './arithmetic.js';
import { contextOperations } from './context.js';
import { cryptographyOperations } from './cryptography.js';
import { wrongType, type Definitions, type OperationDefinition } from './definition.js';
import { equalityOperations } from './equality.js';
import { logicOperations } from './logic.js';
import { membershipOperations } from './membership.js';
import { orderOperations } from './order.js';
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
};

export function definitionOf(op: string): OperationDefinition {
  return own(OPERATIONS, op) ?? wrongType(`unknown operation ${excerpt(op, 40)}`);
}
