import type { Claim } from '../../credential/claims.js';
import { own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import { located, SPEC_LIMITS } from '../../spec/check.js';
import { definitionOf, OPERATIONS } from '../../spec/operations/index.js';
import { parseType, type ValueType } from '../../spec/types/value-type.js';
import { literal, reference, refuse, term, tooLarge, type Place, type Term } from '../draft.js';
import { operation } from '../json-program.js';
import { unquoted } from '../rule.js';
import { bareValue, QUOTED, unquote } from '../values.js';
import { INFIX, KEY, Level, standsAlone } from './grammar.js';
import type { Scanner } from './scanner.js';

const TEXT = new RegExp(QUOTED.source, 'y');
const CALL = /[A-Za-z]\w*\(/y;
const BARE_VALUE =
  /\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d)?)?(?!\w)|-?\d+(?:\.\d+)?(?:e[+-]?\d+)?|(?:true|false|null|B62\w{48,})(?!\w)/iy;
// Read as arithmetic, 01/02/2024 would be a small number.
const OTHER_DATE = /(?!\d{4}-\d\d-\d\d)\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?!\d)/y;
// Brackets take a level of their own.
const MAX_NESTING = 2 * SPEC_LIMITS.depth + 64;
// A list or a record takes more of the call stack than other levels do.
const CONTAINER_NESTING = 3;

export class ExpressionParser {
  private nesting = 0;

  constructor(private readonly scanner: Scanner) {}

  /** An expression whose operators all bind more tightly than `floor`. */
  expression(floor = 0): Term {
    const { scanner } = this;
    if (++this.nesting > MAX_NESTING) tooLarge(scanner.here(), `${SPEC_LIMITS.depth} levels`);
    let left = this.suffixed(this.operand());
    for (let compared = false; ;) {
      const place = scanner.here();
      const infix = INFIX.find(({ symbol }) => scanner.sees(symbol));
      if (infix === undefined || infix.level <= floor) break;
      if (infix.level === Level.comparison && compared)
        refuse(place, 'join two comparisons with AND');
      compared = infix.level === Level.comparison;
      const args = [left];
      const most = definitionOf(infix.op).arity[1];
      while (scanner.sees(infix.symbol) && (args.length < 2 || most > 2)) {
        scanner.expect(infix.symbol);
        args.push(this.expression(infix.level));
      }
      left = term(place, infix.op, args);
    }
    this.nesting--;
    return left;
  }

  /** A value that needs no input. */
  constant(): Term & { value: Claim } {
    const written = this.expression();
    return folded(written) as Term & { value: Claim };
  }

  type(): ValueType {
    const place = this.scanner.here();
    const json = this.typeData(0);
    return located(place, () => parseType(json));
  }

  key(): string {
    return (this.text() ?? this.scanner.take(KEY) ?? this.scanner.fail('a name')).normalize('NFC');
  }

  private operand(): Term {
    const { scanner } = this;
    const place = scanner.here();
    if (scanner.accept('(')) {
      const inner = this.expression();
      scanner.expect(')');
      return inner;
    }
    if (scanner.peek(CALL) === 'not(' || !scanner.accept('NOT')) {
      const name = scanner.take(CALL)?.slice(0, -1);
      if (name === undefined) return this.atom(place);
      const args: Term[] = [];
      while (this.continues(')', args)) args.push(this.expression());
      return callTerm(place, name, args);
    }
    return term(place, 'not', [this.expression(Level.not)]);
  }

  private atom(place: Place): Term {
    const { scanner } = this;
    if (scanner.sees('[') || scanner.sees('{')) {
      this.nesting += CONTAINER_NESTING;
      const container = scanner.accept('[') ? this.list(place) : this.record(place);
      this.nesting -= CONTAINER_NESTING;
      return container;
    }
    const text = this.text();
    if (text !== undefined) return literal(place, text);
    if (scanner.peek(OTHER_DATE))
      refuse(place, 'write a date as 2024-01-31, or put spaces around arithmetic');
    if (scanner.peek(/-?0\d(?!\d\d-\d\d-\d\d)/y))
      refuse(place, 'a number has no leading zero; put text in quotes');
    const bare = scanner.take(BARE_VALUE);
    if (bare !== undefined)
      return unquoted(
        place,
        located(place, () => bareValue(bare)),
      );
    if (scanner.accept('INPUT')) {
      scanner.expect('.');
      return reference(place, scanner.word("an input's name"));
    }
    const name = scanner.peek(/[A-Za-z]\w*/y) ?? scanner.fail('a value');
    if (standsAlone(name)) return reference(place, scanner.word('a value'));
    return own(OPERATIONS, name)?.arity[1] === 0
      ? term(place, scanner.word('a value'), [])
      : scanner.fail('a value');
  }

  private list(place: Place): Term {
    const items: Claim[] = [];
    while (this.continues(']', items)) items.push(this.constant().value);
    return literal(place, items);
  }

  private record(place: Place): Term {
    this.scanner.expect('{');
    const members = this.members(() => this.expression());
    return term(
      place,
      'record',
      members.map(([, value]) => value),
      members.map(([key]) => key),
    );
  }

  private suffixed(operand: Term): Term {
    let result = operand;
    while (this.scanner.accept('.')) result = term(operand.place, 'property', [result], this.key());
    if (!this.scanner.accept('AS')) return result;
    return { ...(isConstant(result) ? folded(result) : result), type: this.type() };
  }

  private typeData(level: number): unknown {
    const { scanner } = this;
    if (level > 64) tooLarge(scanner.here(), '32 levels in a type');
    let type: unknown;
    if (scanner.accept('{')) type = { record: this.members(() => this.typeData(level + 1)) };
    else {
      const name = scanner.word('a type');
      type = scanner.accept('(') ? { [name]: this.length(')') } : name;
    }
    while (scanner.accept('[')) type = { array: type, length: this.length(']') };
    return type;
  }

  private length(close: string): number {
    const digits = this.scanner.take(/\d+/y) ?? this.scanner.fail('a length');
    this.scanner.expect(close);
    return Number(digits);
  }

  private members<T>(value: () => T): [string, T][] {
    const members = new Map<string, T>();
    while (this.continues('}', { length: members.size })) {
      const place = this.scanner.here();
      const key = this.key();
      if (members.has(key)) refuse(place, `two members are named ${excerpt(key)}`);
      this.scanner.expect(':');
      members.set(key, value());
    }
    return [...members];
  }

  /** Steps over the comma before a list's next item, or over the bracket that closes the list. */
  private continues(close: string, items: { length: number }): boolean {
    const { scanner } = this;
    if (scanner.accept(close)) return false;
    if (items.length > 0 && !scanner.accept(',')) scanner.fail(`a comma or ${close}`);
    return !scanner.accept(close);
  }

  private text(): string | undefined {
    const place = this.scanner.here();
    const written = this.scanner.take(TEXT);
    if (written !== undefined) return located(place, () => unquote(written));
    return this.scanner.peek(/["']/y) && refuse(place, 'this text has no closing quote');
  }
}

/** An operation's parameter is written as one more argument, and options may be one list. */
function callTerm(place: Place, op: string, args: Term[]): Term {
  const { param, arity } = located(place, () => definitionOf(op));
  if (op === 'literal' || op === 'record')
    refuse(place, 'write a value as it is, and a record as {name: value}');
  if (param !== undefined && args.length > arity[1]) {
    return term(place, op, args.slice(0, -1), folded(args[args.length - 1]).value);
  }
  const [subject, options] = args;
  const takesOptions = arity[0] === 2 && arity[1] > 2 && args.length === 2;
  if (takesOptions && options.type === undefined && Array.isArray(options.value)) {
    return term(place, op, [
      subject,
      ...options.value.map((value) => literal(options.place, value)),
    ]);
  }
  return operation(place, op, args);
}

function isConstant({ op, value, args }: Term): boolean {
  return value !== undefined || (op === 'record' && args.every(isConstant));
}

/** A record of literals as one literal. */
function folded(written: Term): Term {
  const plain = ({ op, value, args, param, place }: Term): unknown => {
    if (value !== undefined) return value;
    if (op !== 'record') refuse(place, 'expected a plain value; put text in quotes');
    return Object.fromEntries(args.map((arg, index) => [(param as string[])[index], plain(arg)]));
  };
  return written.value === undefined ? literal(written.place, plain(written)) : written;
}
