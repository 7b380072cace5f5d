/** Text in a list of values that was plainly meant as other text, and so would match nobody. */
import { addressIn } from '../core/keys.js';
import { parseIsoTime } from '../core/time.js';
import { unseenIn } from '../io/text.js';

const CODE = '(?:[A-Z]{2,3}|[a-z]{2}|\\d{3})';
const JOINER = '(?: ?[,;|/&+] ?| (?:(?:and|or|AND|OR) )?)';
const CODES = new RegExp(`^${CODE}(?:${JOINER}${CODE})+$`);

/** Whether text reads as several short codes, as `IR KP` and `IR/KP` do. */
export function isSeveralCodes(text: string): boolean {
  return text.length < 4_096 && CODES.test(text);
}

const LOCAL_DATE =
  /^(?:\d\d?([./-])\d\d?\1\d{4}|\d{4}([./])\d\d?\2\d\d?|\d\d?\.?[ -]\p{L}{3,9}\.?[ -]\d{4}|\p{L}{3,9}\.? \d\d?, \d{4})$/u;

/** Such text never equals a date, though it may be just what an issuer signed. */
export function localDateIn(text: string): string | undefined {
  return LOCAL_DATE.test(text) ? 'is text, not an ISO date such as 2024-01-31' : undefined;
}

/** What is wrong with the text, as words that follow it in a sentence. */
export function slipIn(text: string): string | undefined {
  const unseen = unseenIn(text);
  if (unseen !== undefined) return `has ${unseen}`;
  const address = text.replace(/^did:mina:/, '');
  if (/^\W?(?:B?6)?2q\w{45}|^B62\w{20}/i.test(address) && addressIn(address) === undefined)
    return 'is not a valid Mina address';
  if (/^\d{4}-\d\d-\d\d(?:T[\d:.+Z-]*)?$/.test(text) && parseIsoTime(text) === undefined)
    return 'is not a real ISO date, or is a time without its zone';
  if (/^["'`\p{Pi}\p{Pf}„‚].*["'`\p{Pi}\p{Pf}]$|^[,;]|[,;]$/u.test(text))
    return 'has quotes or a separator as part of its text';
  if (/[,;|]/.test(text) && isSeveralCodes(text)) return 'is one value that reads as several';
  return undefined;
}
