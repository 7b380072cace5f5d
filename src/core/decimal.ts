/** Numbers are fixed-point: a whole count of 10^-18 units, below 10^48 in magnitude. */
export const DECIMAL_PLACES = 18;
export const UNIT = 10n ** BigInt(DECIMAL_PLACES);
export const NUMBER_LIMIT = 10n ** 48n;

/** A number as `digits × 10^exponent`, with no zero at either end of `digits`. */
interface Scientific {
  negative: boolean;
  digits: string;
  exponent: number;
}

/** Units of decimal text, or undefined if it is not a number or needs more than 18 places. */
export function parseUnits(text: string): bigint | undefined {
  const number = parseScientific(text);
  if (number === undefined || number.exponent < -DECIMAL_PLACES || number.exponent > 100) {
    return undefined;
  }
  const units = BigInt(number.digits) * 10n ** BigInt(number.exponent + DECIMAL_PLACES);
  return number.negative ? -units : units;
}

export function formatUnits(units: bigint): string {
  const magnitude = units < 0n ? -units : units;
  const fraction = (magnitude % UNIT).toString().padStart(DECIMAL_PLACES, '0').replace(/0+$/, '');
  return `${units < 0n ? '-' : ''}${magnitude / UNIT}${fraction && `.${fraction}`}`;
}

export function unitsInRange(units: bigint): boolean {
  return -NUMBER_LIMIT * UNIT < units && units < NUMBER_LIMIT * UNIT;
}

/** True if a JavaScript number holds this decimal text without changing it. */
export function survivesAsDouble(text: string): boolean {
  const written = parseScientific(text);
  const held = parseScientific(String(Number(text)));
  return written !== undefined && JSON.stringify(written) === JSON.stringify(held);
}

function parseScientific(text: string): Scientific | undefined {
  const match = text.length <= 200 && /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', power = '0'] = match;
  const padded = (whole + fraction).replace(/^0+/, '');
  const digits = padded.replace(/0+$/, '');
  if (digits === '') return { negative: false, digits: '0', exponent: 0 };
  const exponent = Number(power) - fraction.length + padded.length - digits.length;
  return { negative: sign === '-', digits, exponent };
}
