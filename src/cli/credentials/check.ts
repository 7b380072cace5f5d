import { addressOfId } from '../../core/keys.js';
import {
  CLOCK_ALLOWANCE_MS,
  EARLIEST_TIME,
  formatTime,
  LATEST_TIME,
  toTime,
} from '../../core/time.js';
import { assertWithin } from '../../credential/credential.js';
import { InputError, RefusedError } from '../../errors.js';
import { inspectCredential, type InspectedCredential } from '../../formats/index.js';
import { readJsonFile } from '../../io/files.js';
import { excerpt, printable } from '../../io/text.js';
import { report, type JsonFlag } from '../output.js';
import { plainJson, valueLines } from '../values.js';

interface CheckFlags extends JsonFlag {
  issuer?: string;
  at?: string;
}

export async function check(path: string, flags: CheckFlags): Promise<void> {
  const at = toTime(flags.at ?? Date.now(), '--at');
  const expected = flags.issuer === undefined ? undefined : toIssuerId(flags.issuer);
  const summary = await readJsonFile(path, (json) => {
    const found = inspectCredential(json);
    if (expected !== undefined && found.issuer !== expected) {
      throw new RefusedError(
        'ISSUER_UNTRUSTED',
        `the issuer is ${excerpt(found.issuer)}, not ${excerpt(expected)}`,
      );
    }
    const { validFrom = EARLIEST_TIME, validUntil = LATEST_TIME } = found;
    const isClockAhead = flags.at === undefined && validFrom - at <= CLOCK_ALLOWANCE_MS;
    assertWithin({ validFrom: isClockAhead ? EARLIEST_TIME : validFrom, validUntil }, at);
    return found;
  });
  const { format, issuer, owner, claims, notCovered } = summary;
  const caveats = notCovered.length > 0 ? { notCovered } : {};
  report(
    flags,
    { valid: true, format, issuer, owner, claims: plainJson(claims), ...caveats },
    inWords(summary, expected !== undefined),
  );
}

function toIssuerId(text: string): string {
  const address = addressOfId(text)?.toBase58();
  if (address !== undefined) return address;
  if (/^did:(?!mina:)\w+:\S+$/.test(text.trim())) return text.trim();
  throw new InputError('ADDRESS_INVALID', '--issuer is not a valid Mina address (B62…) or DID');
}

function inWords(summary: InspectedCredential, isIssuerExpected: boolean): string {
  const { format, issuer, owner, type, id, validFrom, validUntil } = summary;
  const bound = (time: number | undefined): string | undefined =>
    time === undefined ? undefined : formatTime(time);
  const facts = {
    Issuer: isIssuerExpected ? issuer : `${issuer} (anyone can sign: name yours with --issuer)`,
    Owner: owner ?? 'none is signed',
    Type: type,
    Id: id,
    'Valid from': bound(validFrom),
    'Valid until': bound(validUntil),
  };
  return [
    `A valid credential, in the ${format} format.`,
    ...Object.entries(facts).flatMap(([name, fact]) =>
      fact === undefined ? [] : `${name}: ${fact}`,
    ),
    'Claims:',
    ...valueLines(summary.claims),
    ...(format === 'attesta' ? ['Not checked: whether the issuer has revoked it since.'] : []),
    ...summary.notCovered.map((sentence) => `Not covered: ${sentence}`),
  ]
    .map(printable)
    .join('\n');
}
