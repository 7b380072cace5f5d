/** The statements of the command language. */
import { claimToJson, isClaimRecord } from '../../credential/claims.js';
import { excerpt } from '../../io/text.js';
import { kindOf, type KindOptions } from '../../spec/attestations/kind.js';
import { located, SPEC_LIMITS, SpecChecker } from '../../spec/check.js';
import type { AttestationInput } from '../../spec/data.js';
import { isRecordType, type ValueType } from '../../spec/types/value-type.js';
import { impliedType } from '../compile.js';
import {
  asStored,
  emptyDraft,
  refuse,
  tooLarge,
  type Draft,
  type DraftInput,
  type Place,
  type Term,
} from '../draft.js';
import { textType } from '../values.js';
import { Block } from './block.js';
import { ExpressionParser } from './expressions.js';
import { Scanner } from './scanner.js';

const MAX_IF_DEPTH = 100;

export function commandsDraft(text: string): Draft {
  return new CommandParser(text).program();
}

class CommandParser {
  private readonly draft = emptyDraft();
  private readonly scanner: Scanner;
  private readonly parser: ExpressionParser;
  private readonly defaults = new Map<string, ReturnType<ExpressionParser['constant']>>();
  private whole: Term | undefined;

  constructor(text: string) {
    this.scanner = new Scanner(text);
    this.parser = new ExpressionParser(this.scanner);
  }

  program(): Draft {
    const { scanner, draft } = this;
    const block = new Block();
    const isStored = scanner.accept('UNCORRECTED');
    if (isStored) scanner.expect(';');
    if (scanner.atEnd) scanner.fail('a statement');
    while (!scanner.atEnd) this.statement(block);
    const outputs = block.results();
    if (this.whole && outputs.size > 0)
      refuse(this.whole.place, 'OUTPUT and SET OUTPUT cannot be mixed');
    for (const [name, value] of this.defaults) this.applyDefault(name, value);
    const written = { ...draft, conditions: block.conditions, outputs: this.whole ?? outputs };
    return isStored ? asStored(written) : written;
  }

  private statement(block: Block): void {
    const { scanner, parser } = this;
    const place = scanner.here();
    if (scanner.accept('IF')) return this.branch(place, block);
    const isSet = scanner.accept('SET');
    if (isSet && scanner.accept('OUTPUT')) block.set(place, parser.key(), parser.expression());
    else if (!isSet && scanner.accept('ASSERT')) block.conditions.push(parser.expression());
    else if (block.depth > 0)
      scanner.fail(isSet ? 'OUTPUT' : 'SET OUTPUT, ASSERT, IF, ELSE or ENDIF');
    else if (isSet) this.setInput(place);
    else this.declaration(place);
    scanner.expect(';');
  }

  private branch(place: Place, block: Block): void {
    const { scanner } = this;
    if (block.depth >= MAX_IF_DEPTH) tooLarge(place, `${MAX_IF_DEPTH} levels of IF`);
    const condition = this.parser.expression();
    scanner.expect('THEN');
    const [yes, no] = [new Block(block), new Block(block)];
    while (!scanner.sees('ELSE') && !scanner.sees('ENDIF')) this.statement(yes);
    if (scanner.accept('ELSE')) {
      while (!scanner.sees('ELSE') && !scanner.sees('ENDIF')) this.statement(no);
    }
    scanner.expect('ENDIF');
    scanner.accept(';');
    block.join(place, condition, yes, no);
  }

  private setInput(place: Place): void {
    if (!this.scanner.accept('INPUT')) this.scanner.fail('INPUT or OUTPUT');
    const name = this.scanner.word("an input's name");
    if (this.defaults.has(name)) refuse(place, `the input ${excerpt(name)} is set twice`);
    this.defaults.set(name, this.parser.constant());
  }

  private applyDefault(name: string, written: ReturnType<ExpressionParser['constant']>): void {
    const { value, place } = written;
    const input = this.draft.inputs.get(name);
    const type = written.type ?? impliedType(written, undefined);
    if (input !== undefined) {
      const isPublic = 'declared' in input && input.declared.role === 'public';
      if (!isPublic) refuse(place, `${excerpt(name)} is not a public input`);
    } else if (written.type !== undefined || isRecordType(type)) {
      this.declare(place, name, checked(place, name, { role: 'public', type }));
    } else {
      const orderedHint = typeof value === 'string' ? textType(value) : undefined;
      this.declare(place, name, { role: 'public', hint: type, orderedHint });
    }
    this.draft.defaults.set(name, { value, place });
  }

  private declaration(place: Place): void {
    const { scanner, parser } = this;
    if (scanner.accept('OUTPUT')) {
      if (this.whole) refuse(place, 'there can be only one OUTPUT');
      this.whole = parser.expression();
      return;
    }
    const keyword =
      ['INPUT', 'PRIVATE', 'CONSTANT', 'ATTESTATION'].find((word) => scanner.accept(word)) ??
      scanner.fail(
        'a statement (SET, IF, ASSERT, INPUT, PRIVATE, CONSTANT, ATTESTATION or OUTPUT)',
      );
    const name = scanner.word("an input's name");
    scanner.expect(':');
    if (keyword === 'ATTESTATION') return this.declare(place, name, this.attestation(place, name));
    const type = parser.type();
    if (keyword === 'CONSTANT') scanner.expect('=');
    const declaration =
      keyword === 'CONSTANT'
        ? { role: 'constant', type, value: claimToJson(parser.constant().value) }
        : { role: keyword === 'INPUT' ? 'public' : 'private', type };
    this.declare(place, name, checked(place, name, declaration));
  }

  private attestation(place: Place, name: string): DraftInput {
    const { scanner, parser } = this;
    const kind = scanner.take(/[A-Za-z][\w-]*/y) ?? parser.key();
    located(place, () => kindOf({ kind }));
    const shape = scanner.sees(';') || scanner.sees('WITH') ? undefined : parser.type();
    const given = scanner.accept('WITH') ? parser.constant().value : {};
    if (!isClaimRecord(given)) refuse(place, 'WITH takes an object of options');
    const options = claimToJson(given) as KindOptions;
    const withShape = (type: ValueType): AttestationInput => ({
      role: 'attestation',
      kind,
      type,
      options,
    });
    return shape === undefined ? { withShape } : checked(place, name, withShape(shape));
  }

  private declare(place: Place, name: string, input: DraftInput): void {
    const { inputs } = this.draft;
    if (inputs.has(name)) refuse(place, `the input ${excerpt(name)} is declared twice`);
    if (inputs.size >= SPEC_LIMITS.inputs) tooLarge(place, `${SPEC_LIMITS.inputs} inputs`);
    inputs.set(name, input);
  }
}

function checked(place: Place, name: string, declaration: object): DraftInput {
  return { declared: located(place, () => new SpecChecker({ [name]: declaration }).inputs[name]) };
}
