/** Turns statements into values: after an IF, each output is a choice between its two branches. */
import { excerpt } from '../../io/text.js';
import { SPEC_LIMITS } from '../../spec/check.js';
import { asBoolean } from '../compile.js';
import { allOf, literal, refuse, term, tooLarge, type Place, type Term } from '../draft.js';

interface Output {
  value: Term;
  /** Whether this block sets it on every path, so that no earlier value shows through. */
  isTotal: boolean;
  /** An IF that leaves it without a value on some path. */
  gap?: Place;
}

export class Block {
  readonly conditions: Term[] = [];
  readonly depth: number;
  private readonly outputs = new Map<string, Output>();
  private readonly budget: { steps: number };

  constructor(private readonly outer?: Block) {
    this.depth = outer === undefined ? 0 : outer.depth + 1;
    this.budget = outer?.budget ?? { steps: SPEC_LIMITS.nodes };
  }

  set(place: Place, name: string, value: Term): void {
    this.assign(place, name, { value, isTotal: true });
  }

  join(place: Place, written: Term, yes: Block, no: Block): void {
    const condition = asBoolean(written);
    const names = new Set([...yes.outputs.keys(), ...no.outputs.keys()]);
    const asserts = yes.conditions.length + no.conditions.length > 0;
    if (names.size === 0 && !asserts) refuse(place, 'this IF sets no output and asserts nothing');
    if (asserts) {
      const [a, b] = [yes, no].map((branch) => allOf(place, branch.conditions));
      this.conditions.push(choose(place, condition, a, b));
    }
    for (const name of names) {
      // A path that does not say it is valid is not.
      const missing: Output = {
        value: literal(place, false),
        isTotal: false,
        gap: name === 'valid' ? undefined : place,
      };
      const [a, b] = [yes, no].map((branch) => branch.lookUp(name) ?? missing);
      this.assign(place, name, {
        value: choose(place, condition, a.value, b.value),
        isTotal: [yes, no].every((branch) => branch.outputs.get(name)?.isTotal),
        gap: a.gap ?? b.gap,
      });
    }
  }

  results(): Map<string, Term> {
    return new Map(
      Array.from(this.outputs, ([name, { value, gap }]) => {
        if (gap) refuse(gap, `the output ${excerpt(name)} is not set on every path of this IF`);
        return [name, value];
      }),
    );
  }

  private assign(place: Place, name: string, output: Output): void {
    if (--this.budget.steps < 0) tooLarge(place, `${SPEC_LIMITS.nodes} nodes`);
    const earlier = this.outputs.get(name);
    // Two IFs in a row that both decide `valid` would drop the first condition in silence.
    if (earlier !== undefined && earlier.value.value === undefined && output.isTotal) {
      refuse(
        place,
        `this discards the earlier value of ${excerpt(name)}; nest the IFs, or use AND`,
      );
    }
    this.outputs.set(name, { ...output, isTotal: output.isTotal || earlier?.isTotal === true });
  }

  private lookUp(name: string): Output | undefined {
    return this.outputs.get(name) ?? this.outer?.lookUp(name);
  }
}

/** `ifThenElse`, said with AND, OR and NOT where a branch is true or false. */
function choose(place: Place, condition: Term, yes: Term, no: Term): Term {
  const negated = (): Term => term(place, 'not', [condition]);
  if (yes.value === true && no.value === false) return condition;
  if (yes.value === false && no.value === true) return negated();
  if (no.value === false) return term(place, 'and', [condition, yes]);
  if (yes.value === true) return term(place, 'or', [condition, no]);
  if (no.value === true) return term(place, 'or', [negated(), yes]);
  if (yes.value === false) return term(place, 'and', [negated(), no]);
  return term(place, 'ifThenElse', [condition, yes, no]);
}
