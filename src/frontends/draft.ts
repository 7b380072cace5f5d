/** What every front end parses into: a Spec whose types may still be open. */
import { toClaim, type Claim } from '../credential/claims.js';
import { InputError } from '../errors.js';
import { located, SPEC_LIMITS } from '../spec/check.js';
import type { AttestationInput, InputDeclaration } from '../spec/data.js';
import { wrongType } from '../spec/operations/definition.js';
import type { ValueType } from '../spec/types/value-type.js';

/** The attestation that a front end may use without declaring it. */
export const CREDENTIAL = 'credential';

/** Where a term was written. It is worked out only for an error. */
export type Place = () => string;

export interface Term {
  op: string;
  args: Term[];
  param?: unknown;
  /** Set on a literal whose type its place decides. */
  value?: Claim;
  /** What that literal is if nothing else decides. */
  hint?: ValueType;
  /** The type that the author stated. */
  type?: ValueType;
  /** Set on a term of a stored Spec, which is never corrected. */
  isStored?: boolean;
  place: Place;
  /** Nodes once shared terms are written out, so that a runaway is refused before it is walked. */
  size: number;
  depth: number;
}

export type DraftInput =
  | { declared: InputDeclaration }
  /** Its use may refine the hint. Text that is `narrowOnly` becomes only a key, signature or Field. */
  | { role: 'public'; hint: ValueType; orderedHint?: ValueType; narrowOnly?: boolean }
  | { withShape(shape: ValueType): AttestationInput };

export interface Draft {
  inputs: Map<string, DraftInput>;
  defaults: Map<string, { value: Claim; place: Place }>;
  conditions: Term[];
  /** Named outputs, or one value that is the whole output. */
  outputs: Map<string, Term> | Term;
  /** Whether the credential is needed even if no term mentions it. */
  needsCredential?: boolean;
  /** Whether the inputs are those of a stored Spec. */
  isStored?: boolean;
}

export function emptyDraft(): Draft {
  return { inputs: new Map(), defaults: new Map(), conditions: [], outputs: new Map() };
}

/** Keeps what a draft says so far as it is, so that it keeps its key. What is added is corrected. */
export function asStored(draft: Draft): Draft {
  const keep = (written: Term): Term => ({ ...written, isStored: true });
  const { conditions, outputs } = draft;
  return {
    ...draft,
    isStored: true,
    conditions: conditions.map(keep),
    outputs:
      outputs instanceof Map
        ? new Map([...outputs].map(([name, value]) => [name, keep(value)]))
        : keep(outputs),
  };
}

export function term(place: Place, op: string, args: Term[], param?: unknown): Term {
  const size = args.reduce((sum, arg) => sum + arg.size, 1);
  const depth = args.reduce((most, arg) => Math.max(most, arg.depth + 1), 0);
  if (size > SPEC_LIMITS.nodes) tooLarge(place, `${SPEC_LIMITS.nodes} nodes`);
  if (depth > SPEC_LIMITS.depth) tooLarge(place, `${SPEC_LIMITS.depth} levels`);
  return { op, args, param, place, size, depth };
}

export function literal(place: Place, given: unknown, hint?: ValueType): Term {
  const value = located(place, () => toClaim(given));
  return { ...term(place, 'literal', []), value, hint };
}

/** An input, or a member of it. */
export function reference(place: Place, input: string, path: string[] = []): Term {
  return path.reduce(
    (parent, key) => term(place, 'property', [parent], key),
    term(place, 'input', [], input),
  );
}

/** The inverse of `reference`. */
export function referenceIn(root: Term): { input: string; path: string[] } | undefined {
  const path: string[] = [];
  let at = root;
  for (; at.op === 'property' && at.args.length === 1; at = at.args[0]) {
    path.unshift(String(at.param).normalize('NFC'));
  }
  return at.op === 'input' ? { input: String(at.param), path } : undefined;
}

export function allOf(place: Place, conditions: Term[]): Term {
  if (conditions.length > 1) return term(place, 'and', conditions);
  return conditions[0] ?? literal(place, true);
}

export function refuse(place: Place, problem: string): never {
  return located(place, () => wrongType(problem));
}

export function tooLarge(place: Place, limit: string): never {
  throw new InputError('LIMIT_EXCEEDED', `${place()}: the Spec has more than ${limit}`);
}
