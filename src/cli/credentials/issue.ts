import { looksLike } from '../../bulk/cells.js';
import { parseIsoTime } from '../../core/time.js';
import { Credential } from '../../credential/credential.js';
import { flattenObject, toClaims, type Claims } from '../../credential/claims.js';
import { credentialWarnings } from '../../credential/warnings.js';
import { InputError } from '../../errors.js';
import { naming, readJsonFile, writeJsonFile } from '../../io/files.js';
import { parseJson, type Json } from '../../io/json.js';
import { readKeyFile } from '../../io/key-file.js';
import { excerpt, quoted } from '../../io/text.js';
import { report, type JsonFlag } from '../output.js';
import { checkOut } from '../out-file.js';

export interface IssueFlags extends JsonFlag {
  claims?: string;
  issuer: string;
  owner?: string;
  out: string;
  type?: string;
  validFrom?: string;
  validUntil?: string;
}

export async function issue(flags: IssueFlags): Promise<void> {
  const { out } = flags;
  if (flags.claims === undefined) throw new InputError('USAGE', 'give --claims, or --csv');
  await checkOut(out, [flags.claims, flags.issuer], { replacesCredential: true });
  const claims = await readClaims(flags.claims);
  const credential = Credential.create(claims, await readKeyFile(flags.issuer), flags);
  const json = credential.toJSON();
  await writeJsonFile(out, json, { secret: true });
  const warnings = [...credentialWarnings(credential), ...doubtsAbout(claims)];
  const { id, type, issuer, owner, validFrom, validUntil } = json;
  report(
    flags,
    {
      file: out,
      id,
      type,
      issuer,
      owner,
      validFrom,
      validUntil,
      ...(warnings.length > 0 && { warnings }),
    },
    `Wrote ${out}: a credential of type ${quoted(type)} for ${owner}`,
  );
}

export function readClaims(source: string): Promise<Claims> {
  if (/^\s*[{[]/.test(source)) return naming('--claims', () => checkClaims(parseJson(source)));
  if (/\.[ct]sv$/i.test(source)) {
    throw new InputError('USAGE', `${source}: --claims reads JSON; for a spreadsheet use --csv`);
  }
  return readJsonFile(source, checkClaims);
}

function checkClaims(json: Json): Claims {
  const claims = toClaims(json);
  if (typeof claims.privateKey === 'string' && claims.privateKey.startsWith('EK')) {
    throw new InputError('CLAIMS_INVALID', 'this is a key file, and a key cannot be a claim');
  }
  return claims;
}

/** Text is signed as written, so say when it is probably not what was meant. */
function doubtsAbout(claims: Claims): string[] {
  return Object.entries(flattenObject(claims)).flatMap(([path, value]) => {
    if (typeof value !== 'string') return [];
    if (value !== value.trim()) return `${excerpt(path)} is signed with the space around it`;
    const isAlmostDate = looksLike(value) === 'date' && parseIsoTime(value) === undefined;
    return isAlmostDate ? `${excerpt(path)} is signed as text; write a date as 2030-01-31` : [];
  });
}
