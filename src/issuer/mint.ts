import { formatTime } from '../core/time.js';
import { Credential } from '../credential/credential.js';
import { InputError } from '../errors.js';
import { sortedJson } from '../formats/jws.js';
import { signW3c, type W3cCredential } from '../formats/w3c/credential.js';
import type { ZcredCredential } from '../formats/zcred/credential.js';
import { isRecord } from '../io/json.js';
import type { Draft } from './draft.js';
import type { Identity } from './identity.js';
import type { JsonObject, SessionRequest } from './session.js';
import { digest } from './store/tokens.js';
import { didOf } from './subject.js';
import { mintZcred } from './zcred-content.js';

export interface Minted {
  id: string;
  credential: object;
}

export function mint(draft: Draft, request: SessionRequest, identity: Identity): Minted {
  const { type, subject, validFrom, validUntil } = draft;
  if (request.format !== 'attesta' && 'id' in draft.json) throw reserved('id');
  if (request.format === 'zcred') {
    const credential = mintZcred(draft, identity);
    return { id: zcredId(credential), credential };
  }
  const claims = chosenClaims(draft, request);
  if (request.format === 'attesta') {
    // No start date unless one was asked for: a chain's clock is the start of its current slot.
    const options = { owner: subject.address, type: type.name, validFrom, validUntil };
    const credential = Credential.create(claims, identity.mina.key, options).toJSON();
    return { id: credential.id, credential };
  }
  const content = {
    type: type.w3cType ?? type.name.replace(/(?:^|-)(.)/g, (_, first) => first.toUpperCase()),
    credentialSubject: { ...claims, id: didOf(subject) },
    issuanceDate: formatTime(draft.now),
    ...(validUntil === undefined ? {} : { expirationDate: formatTime(validUntil) }),
  };
  const credential = signW3c(content, identity.jws);
  return { id: w3cId(credential), credential };
}

export function zcredId({ attributes }: ZcredCredential): string {
  return digest(sortedJson(attributes));
}

export function w3cId({ proof: _proof, ...body }: W3cCredential): string {
  return digest(sortedJson(body));
}

/** Applies a Sybil request's `props` and `custom`. */
function chosenClaims({ type, json }: Draft, { props, custom }: SessionRequest): JsonObject {
  // `custom` always means "chosen by the subject", so a type may not sign anything under it.
  if ('custom' in json) throw reserved('custom');
  const claims = custom === undefined ? { ...json } : { ...json, custom };
  const group = type.props && json[type.props.of];
  if (props === undefined || type.props === undefined || !isRecord(group)) return claims;
  const kept = Object.entries(group).filter(([name]) => props.includes(name));
  return { ...claims, [type.props.of]: Object.fromEntries(kept) };
}

function reserved(name: string): InputError {
  return new InputError('CLAIMS_INVALID', `the attribute name ${name} is reserved in this format`);
}
