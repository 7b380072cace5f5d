/** What the parser and the printer of the command language agree on. */
import { own } from '../../io/json.js';
import { OPERATIONS } from '../../spec/operations/index.js';

/** How tightly each kind of operator binds. */
export const Level = { or: 1, and: 2, not: 3, comparison: 4, sum: 5, product: 6, atom: 7 } as const;

export interface Infix {
  symbol: string;
  op: string;
  level: number;
}

/** A symbol comes before any that it starts with. Every other operation is written as a call. */
export const INFIX: readonly Infix[] = [
  { symbol: 'OR', op: 'or', level: Level.or },
  { symbol: 'AND', op: 'and', level: Level.and },
  { symbol: '==', op: 'equals', level: Level.comparison },
  { symbol: '!=', op: 'notEquals', level: Level.comparison },
  { symbol: '<=', op: 'lessThanOrEqual', level: Level.comparison },
  { symbol: '>=', op: 'greaterThanOrEqual', level: Level.comparison },
  { symbol: '<', op: 'lessThan', level: Level.comparison },
  { symbol: '>', op: 'greaterThan', level: Level.comparison },
  { symbol: '+', op: 'add', level: Level.sum },
  { symbol: '-', op: 'sub', level: Level.sum },
  { symbol: '*', op: 'mul', level: Level.product },
  { symbol: '/', op: 'div', level: Level.product },
];

/** A key that needs no quotes. */
export const KEY = /[\p{L}\p{M}\p{N}_@]+/uy;

const KEYWORDS = new Set(
  'AND AS ASSERT ATTESTATION CONSTANT ELSE ENDIF FALSE IF INPUT NOT NULL OR OUTPUT PRIVATE SET THEN TRUE WITH'.split(
    ' ',
  ),
);

/** Whether an input of this name can be written without `input.` in front. */
export function standsAlone(name: string): boolean {
  const isConstantOperation = own(OPERATIONS, name)?.arity[1] === 0;
  return !KEYWORDS.has(name.toUpperCase()) && !isConstantOperation && !/^B62\w{48}/.test(name);
}
