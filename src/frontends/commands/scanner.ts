import { InputError } from '../../errors.js';
import { excerpt, quoted } from '../../io/text.js';
import { tooLarge, type Place } from '../draft.js';

const MAX_LENGTH = 2 * 1024 * 1024;
const MAX_TOKENS = 200_000;
const GAP = /\s+|(?:\/\/|#).*|\/\*[^]*?\*\//y;
const WORD = /[A-Za-z]\w*/y;

/** Reads a program piece by piece. What a piece is depends on its place, so the parser asks. */
export class Scanner {
  private offset = 0;
  private tokens = 0;

  constructor(private readonly text: string) {
    if (text.length > MAX_LENGTH) tooLarge(this.here(), '2 MiB of text');
    this.advance(0);
  }

  get atEnd(): boolean {
    return this.offset === this.text.length;
  }

  here(): Place {
    const { text, offset } = this;
    return () => {
      const lines = text
        .slice(0, offset)
        .replace(/^\uFEFF/, '')
        .split(/\r\n?|\n/);
      return `line ${lines.length}, column ${[...lines[lines.length - 1]].length + 1}`;
    };
  }

  /** The match of a sticky pattern at this place. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text)?.[0];
  }

  take(pattern: RegExp): string | undefined {
    const found = this.peek(pattern);
    if (found !== undefined) this.advance(found.length);
    return found;
  }

  /** Whether a symbol, or a keyword in any case, comes next. */
  sees(token: string): boolean {
    if (/^[A-Z]/.test(token)) return this.peek(WORD)?.toUpperCase() === token;
    return this.text.startsWith(token, this.offset);
  }

  accept(token: string): boolean {
    const found = this.sees(token);
    if (found) this.advance(token.length);
    return found;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.fail(token);
  }

  word(what: string): string {
    return this.take(WORD) ?? this.fail(what);
  }

  fail(expected: string): never {
    const next = this.peek(/\w{1,40}|["'].{0,40}|[^]/uy);
    const found = next === undefined ? 'the end' : quoted(excerpt(next, 30));
    throw new InputError('SPEC_INVALID', `${this.here()()}: expected ${expected}, found ${found}`);
  }

  private advance(length: number): void {
    if (++this.tokens > MAX_TOKENS) tooLarge(this.here(), `${MAX_TOKENS} words and symbols`);
    this.offset += length;
    for (let gap = this.peek(GAP); gap !== undefined; gap = this.peek(GAP))
      this.offset += gap.length;
    if (this.sees('/*')) this.fail('*/ to end this comment');
  }
}
