/** One-line rules: `age gte 18`. */
import { toClaim, type Claim } from '../credential/claims.js';
import { splitPath } from '../credential/path.js';
import { own } from '../io/json.js';
import { excerpt, quoted, unseenIn } from '../io/text.js';
import { located } from '../spec/check.js';
import { claimWords } from '../spec/operations/structure.js';
import { isSeveralCodes, localDateIn, slipIn } from '../spec/slips.js';
import {
  CREDENTIAL,
  literal,
  reference,
  refuse,
  term,
  tooLarge,
  type Place,
  type Term,
} from './draft.js';
import { bareValue, QUOTED, textType, unquote } from './values.js';

const OPERATORS = {
  eq: 'equals',
  ne: 'notEquals',
  lt: 'lessThan',
  lte: 'lessThanOrEqual',
  gt: 'greaterThan',
  gte: 'greaterThanOrEqual',
  oneOf: 'oneOf',
  notOneOf: 'notOneOf',
  contains: 'contains',
  exists: 'exists',
} as const;

export type RuleOperator = keyof typeof OPERATORS;

const SYMBOLS: Record<string, RuleOperator> = {
  '==': 'eq',
  '!=': 'ne',
  '<=': 'lte',
  '>=': 'gte',
  '<': 'lt',
  '>': 'gt',
};

const NAMES = Object.keys(OPERATORS).join(', ');
const OPERATOR = `(?<=\\s)(?:${Object.keys(OPERATORS).join('|')})(?!\\S)|${Object.keys(SYMBOLS).join('|')}`;
const MAX_LENGTH = 128 * 1024;

const IN_QUOTES = new RegExp(`^(?:${QUOTED.source})$`);
const OPENING = /[\p{Ps}<]/gu;
const CLOSING = /[\p{Pe}>]/gu;
const WRAPPED = /^[\p{Ps}<].*[\p{Pe}>]$/u;
const OTHER_QUOTE = /^[`´＂＇\p{Pi}\p{Pf}„‚]/u;
// Separators, the end of a quotation or a sentence, and the start of a comment.
const PUNCTUATION =
  /[,;|"，、；،｜·•\p{Pf}](?<!\p{L}’(?=\p{L}))|['`]$|^[A-Z]{2,3}[.:]$| (?:#|[/&+-]+ |or )/u;

/** One condition on one attribute, such as `new Rule('age', 'gte', 18)`. */
export class Rule {
  /** A dotted path, or `age(path)` for the years since a date. */
  readonly property: string;
  readonly operation: RuleOperator;
  /** A list for `oneOf` and `notOneOf`; absent for `exists`. */
  readonly value: Claim | undefined;

  constructor(property: string, operation: RuleOperator, value?: unknown) {
    const place = (): string => `rule ${excerpt(String(property), 60)}`;
    if (typeof property !== 'string' || property === '') refuse(place, 'needs a property');
    if (own(OPERATORS, operation) === undefined)
      refuse(place, `unknown operation ${excerpt(String(operation), 40)} (known: ${NAMES})`);
    this.property = property;
    this.operation = operation;
    this.value = value === undefined ? undefined : located(place, () => toClaim(value));
  }
}

export function ruleTerm(rule: Rule | string): Term {
  if (typeof rule === 'string') return parseRule(rule);
  const { property, operation, value } = rule;
  const place = (): string =>
    `rule ${excerpt(`${property} ${operation} ${value === undefined ? '' : claimWords(value)}`.trim(), 80)}`;
  const given =
    value === undefined ? [] : takesList(operation) && Array.isArray(value) ? value : [value];
  if (isNegative(operation)) {
    for (const item of given) if (typeof item === 'string') refuseSlip(place, item, slipIn(item));
    if (takesList(operation) && typeof value === 'string' && /[,;|]/.test(value))
      refuse(place, 'notOneOf takes an array of values, not one text that lists them');
  }
  const values = given.map((item) => unquoted(place, item));
  return condition(place, property, operation, values);
}

/** A literal that is a date or an address if it spells one. */
export function unquoted(place: Place, value: unknown): Term {
  const result = literal(place, value);
  return typeof result.value === 'string' ? { ...result, hint: textType(result.value) } : result;
}

function parseRule(source: string): Term {
  const place = (): string => `rule ${quoted(excerpt(source, 80))}`;
  if (source.length > MAX_LENGTH) tooLarge(place, '128 KiB in a rule');
  const text = source.trim();
  const quotedPath = new RegExp(`^(?:${QUOTED.source})`).exec(text)?.[0];
  const operators = new RegExp(OPERATOR, 'g');
  operators.lastIndex = quotedPath?.length ?? 0;
  const match = operators.exec(text);
  const path = text.slice(0, match?.index).trim();
  if (match === null || path === '' || (quotedPath ?? path) !== path) {
    refuse(
      place,
      `a rule is a path, an operator and a value, as in age gte 18 (operators: ${NAMES})`,
    );
  }
  const operation = own(SYMBOLS, match[0]) ?? (match[0] as RuleOperator);
  const rest = text.slice(operators.lastIndex).trim();
  const items = rest === '' ? [] : takesList(operation) ? splitList(rest) : [rest];
  // Beside 004, 364 is a code too.
  const areCodes = items.some((item) => /^0\d+$/.test(item));
  const values = items.map((item) =>
    valueTerm(place, areCodes && /^\d+$/.test(item) ? `"${item}"` : item),
  );
  items.forEach((item, index) =>
    refuseSlip(place, item, slipInItem(item, operation, items.length, index)),
  );
  return condition(
    place,
    quotedPath ? located(place, () => unquote(path)) : path,
    operation,
    values,
  );
}

function splitList(text: string): string[] {
  const item = new RegExp(`,\\s*(?:${QUOTED.source})?[^,]*`, 'g');
  return Array.from(`,${text}`.matchAll(item), ([found]) => found.slice(1).trim());
}

/** A negative test passes everybody whom its text misses, so there any doubt is refused. */
function slipInItem(
  item: string,
  operation: RuleOperator,
  count: number,
  index: number,
): string | undefined {
  if (IN_QUOTES.test(item)) {
    if (!isNegative(operation)) return undefined;
    // As written, so that an escape can ask for any character.
    const text = item.slice(1, -1);
    const unseen = unseenIn(text);
    if (unseen !== undefined)
      return `has ${unseen}; remove it, or write it as a \\u escape in double quotes`;
    const isList = text.includes(',') && (WRAPPED.test(text) || isSeveralCodes(text));
    return operation === 'notOneOf' && count === 1 && isList
      ? 'is one value that reads as several; quote each by itself'
      : undefined;
  }
  if (OTHER_QUOTE.test(item)) return 'is not in straight quotes; use " or \'';
  const isLopsided = item.match(OPENING)?.length !== item.match(CLOSING)?.length;
  if (
    (isLopsided && takesList(operation)) ||
    (isNegative(operation) && (isLopsided || WRAPPED.test(item)))
  )
    return 'has brackets; list plain values, as in notOneOf IR, KP, or put the text in quotes';
  if (!isNegative(operation)) return undefined;
  const date = localDateIn(item);
  if (date !== undefined) return `${date}; put it in quotes if text is meant`;
  const isOnlyOption = operation === 'notOneOf' && count === 1;
  const readsAsSeveral =
    PUNCTUATION.test(item) ||
    isSeveralCodes(item) ||
    (isOnlyOption && / |\p{L}{2}[/&+]\p{L}{2}/u.test(item)) ||
    (index === count - 1 && / (?:and|or|nor) /i.test(item));
  return readsAsSeveral
    ? 'may be more or less than one value; separate values with commas, as in notOneOf IR, KP, or put the text in quotes'
    : slipIn(item);
}

function refuseSlip(place: Place, text: string, slip: string | undefined): void {
  if (slip !== undefined) refuse(place, `the value ${excerpt(text, 60)} ${slip}`);
}

function valueTerm(place: Place, text: string): Term {
  if (text === '') refuse(place, 'a value is missing before or after a comma');
  if (IN_QUOTES.test(text)) {
    return {
      ...literal(
        place,
        located(place, () => unquote(text)),
      ),
      type: 'string',
    };
  }
  // `country ne US and age gte 18` must not pass as a test against one long text.
  if (/^["'[=]/.test(text) || new RegExp(OPERATOR).test(text)) {
    refuse(
      place,
      'a rule takes one condition and plain values, as in notOneOf IR, KP; put one text with operators or brackets in quotes',
    );
  }
  return unquoted(
    place,
    located(place, () => bareValue(text)),
  );
}

function condition(place: Place, property: string, operation: RuleOperator, values: Term[]): Term {
  if ((operation === 'exists') !== (values.length === 0)) {
    refuse(place, `${operation} takes ${operation === 'exists' ? 'no' : 'a'} value`);
  }
  if (operation === 'exists')
    return term(place, 'exists', [reference(place, CREDENTIAL)], property);
  const isOrdering = /^[lg]t/.test(operation);
  if (isOrdering && typeof values[0].value === 'string' && values[0].hint !== 'date') {
    refuse(place, `${operation} needs a number or an ISO date such as 2024-01-31, not text`);
  }
  const birthDate = /^age\((.+)\)$/.exec(property)?.[1];
  const attribute = attributeTerm(place, birthDate ?? property);
  const subject = birthDate === undefined ? attribute : term(place, 'age', [attribute]);
  return term(place, OPERATORS[operation], [subject, ...values]);
}

export function attributeTerm(place: Place, path: string): Term {
  if (path.length > MAX_LENGTH) tooLarge(place, '128 KiB in a path');
  return reference(place, CREDENTIAL, splitPath(path));
}

function isNegative(operation: RuleOperator): boolean {
  return operation === 'ne' || operation === 'notOneOf';
}

function takesList(operation: RuleOperator): boolean {
  return operation === 'oneOf' || operation === 'notOneOf';
}
