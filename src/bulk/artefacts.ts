/** What a spreadsheet exports in place of a value: an error, a rounded number, or a display format. */

/** Excel's and Google's errors in English, German, French, Spanish, Portuguese, Italian, Dutch, Polish and Russian. */
const ERROR_WORDS =
  'REF VALUE NAME NUM NULL DIV/0 SPILL CALC FIELD BLOCKED CONNECT BUSY UNKNOWN PYTHON ERROR ' +
  'BEZUG WERT ZAHL ÜBERLAUF VALEUR NOM NOMBRE NUL VALOR NULO NOME NÚM RIF VALORE NULLO ' +
  'VERW WAARDE NAAM GETAL LEEG DEEL/0 ADR ARG NAZWA LICZBA DZIEL/0 ССЫЛКА ЗНАЧ ИМЯ ЧИСЛО ПУСТО ДЕЛ/0';
const ERROR = new RegExp(
  `^(?:#{3,}|Err:\\d{3}|#(?:N/[ABD]!?|NV|Н/Д|GETTING_DATA|[¡¿]?(?:${ERROR_WORDS.replaceAll(' ', '|')})[!?]))$`,
  'i',
);
const ERROR_OR_FORMULA = /^(?:#[¡¿]?\p{Lu}[\p{Lu}/0_. ]*[!?]$|=\$?[A-Z]+[($\d])/u;
/** 12E34 has neither a point nor a sign, and is more likely a code. */
const SCIENTIFIC = /^[-+−]?(?:\d{0,40}[.,](\d+)E(?:\+|(?=\d\d))|\d[\d.,'’\s]{0,99}?E\+)(\d+)$/i;

const CURRENCY =
  '[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|BRL|MXN|SEK|NOK|DKK|PLN|CZK|MINA|Fr\\.|Rs\\.?|kr\\.?|zł|Kč|руб\\.?|円|元';
const UNIT = `${CURRENCY}|[%‰％]|°[CF]?|kg|lbs?|[ckm]m|years?|yrs?|hours?|hrs?|days?`;
const DIGITS = "[-+−]?[.,]?\\d[\\d.,'’\\s]*";
const FORMATTED_NUMBER = new RegExp(
  `^(?:[-+−(]?(?:(?:${CURRENCY}|%)\\s?\\(?${DIGITS}[kKM-]?|${DIGITS}(?:${UNIT}))\\)?` +
    `|\\(${DIGITS}\\)|\\d[\\d.,]*-|\\d\\d?(?:,\\d\\d)+,\\d{3}(?:\\.\\d+)?)$`,
  'u',
);

const LANGUAGES = 'en de fr es pt it nl pl cs sv da nb fi hu ro tr el ru uk id'.split(' ');
const YEAR = /(?<!\d)(?:19|20)\d\d(?!\d)/;
const DATE_IN_DIGITS =
  /^(?:\d{4} ?[年년] ?\d\d? ?[月월].{0,5}|\d{4}\. ?\d\d?\. ?\d\d?\.|\d\d?\. ?\d\d?\. ?\d{4}\.|(?:0?[1-9]|1[0-2])\/(?:19|20)\d\d)$/;
let calendar: { months: Set<string>; weekdays: Set<string> } | undefined;

export function isSpreadsheetError(cell: string): boolean {
  return ERROR.test(cell);
}

/** Why a cell holds no value, whatever its column's type. */
export function lossIn(cell: string): string | undefined {
  if (isSpreadsheetError(cell)) {
    return cell.startsWith('##')
      ? 'stands for a value too wide for its column; widen it and export again'
      : "is a spreadsheet's error, not a value; mend or empty the cell";
  }
  // A spreadsheet shows a long id as 1.23E+11, and exports what it shows.
  const [, shown = '', power = '0'] = SCIENTIFIC.exec(cell) ?? [];
  return Number(power) > shown.length ? 'may have lost digits; export it in full' : undefined;
}

/** What a short text was probably meant as. */
export function disguiseOf(cell: string): 'number' | 'date' | 'formula' | undefined {
  if (ERROR_OR_FORMULA.test(cell)) return 'formula';
  if (FORMATTED_NUMBER.test(cell)) return 'number';
  return DATE_IN_DIGITS.test(cell) || isSpeltDate(cell) ? 'date' : undefined;
}

function isSpeltDate(cell: string): boolean {
  if (!YEAR.test(cell) && !/^(?:\d\d?\W*\p{L}+\W*|\p{L}{3}-)\d\d$/u.test(cell)) return false;
  const { months, weekdays } = (calendar ??= {
    months: calendarWords([
      { month: 'long' },
      { month: 'short' },
      { month: 'long', day: 'numeric' },
    ]),
    weekdays: calendarWords([{ weekday: 'long' }, { weekday: 'short' }]),
  });
  const words = wordsIn(cell);
  return (
    words.some((word) => months.has(word)) && words.every((w) => months.has(w) || weekdays.has(w))
  );
}

function calendarWords(formats: Intl.DateTimeFormatOptions[]): Set<string> {
  // The first days of a leap year's months fall on all seven weekdays.
  const days = Array.from({ length: 12 }, (_, month) => new Date(2024, month, 1, 12));
  const formatters = LANGUAGES.flatMap((language) =>
    formats.map((format) => new Intl.DateTimeFormat(language, format)),
  );
  return new Set(formatters.flatMap(({ format }) => days.flatMap((day) => wordsIn(format(day)))));
}

/** Shorter words only join a date's parts: de, of, th. */
function wordsIn(text: string): string[] {
  return text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
}
