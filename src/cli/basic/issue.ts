import { Credential } from '../../credential/credential.js';
import { toClaims, type Claims } from '../../credential/claims.js';
import { InputError } from '../../errors.js';
import { naming, readJsonFile, writeJsonFile } from '../../io/files.js';
import { parseJson, type Json } from '../../io/json.js';
import { readKeyFile } from '../../io/key-file.js';
import { quoted } from '../../io/text.js';
import { report, type JsonFlag } from '../output.js';
import { checkOut } from './out-file.js';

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
  const json = Credential.create(claims, await readKeyFile(flags.issuer), flags).toJSON();
  await writeJsonFile(out, json, { secret: true });
  const { id, type, issuer, owner, validFrom, validUntil } = json;
  report(
    flags,
    { file: out, id, type, issuer, owner, validFrom, validUntil },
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
