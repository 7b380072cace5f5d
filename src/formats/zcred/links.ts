/** The transformation links of zcred schemas: how an attribute becomes field elements. */
import { bytesToNumberBE } from '@noble/curves/utils.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { base58, hex } from '@scure/base';
import { iso31661 } from 'iso-3166';
import { PublicKey } from 'o1js';
import { MODULUS } from '../../core/field.js';
import { toBigInts } from '../../core/hash.js';
import { addressIn } from '../../core/keys.js';
import { parseIsoTime } from '../../core/time.js';
import { InputError, messageOf } from '../../errors.js';
import { own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';

type Link = (value: unknown) => unknown;

export const MS_FROM_1900_TO_1970 = 2_208_988_800_000n;
const MAX_TEXT_LENGTH = 64 * 1024;

class Fields {
  constructor(readonly elements: bigint[]) {}
}

const sized = [16, 32, 64, 128, 256].flatMap((bits): [string, Link][] => [
  [`bytes-uint${bits}`, (value) => uint(bigEndian(value), bits)],
  [`uint${bits}-mina:field`, (value) => field(uint(value, bits))],
]);

const LINKS: Record<string, Link> = {
  ...Object.fromEntries(sized),
  'utf8-bytes': (value) => utf8ToBytes(text(value)),
  'ascii-bytes': (value) => Uint8Array.from(text(value, /^[^\u0100-\uffff]*$/), codeUnit),
  '0xhex-bytes': (value) => hex.decode(text(value, /^0x([0-9a-f]{2})*$/i).slice(2)),
  'base58-bytes': (value) => base58.decode(text(value, /^[1-9A-HJ-NP-Za-km-z]{0,1024}$/)),
  'bytes-uint': bigEndian,
  'ascii-uint': (value) => BigInt(text(value, /^\d{1,1024}$/)),
  'mina:mod.order': (value) => uint(value) % MODULUS,
  'uint-mina:field': (value) => field(uint(value)),
  'boolean-mina:bool': boolean,
  'mina:bool-mina:field': (value) => field(BigInt(boolean(value))),
  'isodate-unixtime': (value) => BigInt(time(value)),
  'isodate-unixtime19': (value) => BigInt(time(value)) + MS_FROM_1900_TO_1970,
  'isodate-bytesdate': (value) => dateToBytes(new Date(time(value))),
  'bytesdate-unixtime19': (value) => BigInt(bytesToTime(bytes(value))) + MS_FROM_1900_TO_1970,
  'unixtime-uint64': (value) => uint(value, 64),
  'unixtime19-uint64': (value) => uint(value, 64),
  'iso3166alpha2-iso3166numeric': (value) => country('alpha2', value),
  'iso3166alpha3-iso3166numeric': (value) => country('alpha3', value),
  'iso3166numeric-uint16': (value) => uint(value, 16),
  'base58-mina:publickey': (value) => addressIn(text(value)) ?? needs('a Mina address'),
  'mina:publickey-mina:fields': (value) =>
    value instanceof PublicKey ? new Fields(toBigInts(value.toFields())) : needs('a public key'),
};

/** Applies links left to right. `name` is the attribute's path, for the error. */
export function applyLinks(value: unknown, links: readonly string[], name: string): bigint[] {
  const fail = (problem: string): never => {
    throw new InputError('LINK_FAILED', `${excerpt(name)}: ${problem}`);
  };
  const result = links.reduce((input, link) => {
    const apply = own(LINKS, link) ?? fail(`the link ${excerpt(link, 60)} is not supported`);
    try {
      return apply(input);
    } catch (error) {
      return fail(`the link ${link} ${messageOf(error)}`);
    }
  }, value);
  return result instanceof Fields ? result.elements : fail('its links do not end in a Mina field');
}

function needs(what: string): never {
  throw new Error(`needs ${what}`);
}

function text(value: unknown, pattern?: RegExp): string {
  if (typeof value !== 'string' || value.length > MAX_TEXT_LENGTH) needs('text of at most 64 KiB');
  return pattern === undefined || pattern.test(value) ? value : needs('text in its own alphabet');
}

function codeUnit(character: string): number {
  return character.charCodeAt(0);
}

function bytes(value: unknown): Uint8Array {
  return ArrayBuffer.isView(value) ? (value as Uint8Array) : needs('bytes');
}

function bigEndian(value: unknown): bigint {
  return bytesToNumberBE(bytes(value));
}

function boolean(value: unknown): boolean {
  return typeof value === 'boolean' ? value : needs('true or false');
}

function uint(value: unknown, bits?: number): bigint {
  const number = Number.isSafeInteger(value) ? BigInt(value as number) : value;
  if (typeof number !== 'bigint' || number < 0n) needs('a whole number that is not negative');
  return bits === undefined || number >> BigInt(bits) === 0n
    ? number
    : needs(`a value that fits ${bits} bits`);
}

// o1js reduces a larger number when it makes a Field, and so do the issuers that use it.
function field(value: bigint): Fields {
  return new Fields([value % MODULUS]);
}

function time(value: unknown): number {
  return parseIsoTime(text(value)) ?? needs('an ISO date, or a time with its zone');
}

function country(code: 'alpha2' | 'alpha3', value: unknown): bigint {
  const entry = iso31661.find((candidate) => candidate[code] === value);
  return entry === undefined ? needs('an ISO 3166 country code') : BigInt(entry.numeric);
}

function dateToBytes(date: Date): Uint8Array {
  const [year, ms] = [date.getUTCFullYear(), date.getUTCMilliseconds()];
  const day = [year >> 8, year & 0xff, date.getUTCMonth() + 1, date.getUTCDate()];
  const clock = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  return Uint8Array.of(...day, ...clock, ms >> 8, ms & 0xff);
}

function bytesToTime(date: Uint8Array): number {
  if (date.length !== 9) needs('the nine bytes of a date');
  const [yearHigh, yearLow, month, day, hour, minute, second, msHigh, msLow] = date;
  const year = (yearHigh << 8) | yearLow;
  if (year < 1900) needs('a date from 1900 on');
  return Date.UTC(year, month - 1, day, hour, minute, second, (msHigh << 8) | msLow);
}
