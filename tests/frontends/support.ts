import { readSpec, type SpecSource } from '../../src/frontends/index.js';
import { Credential, PresentationRequest, preview, type MerkleSet } from '../../src/index.js';
import { addressOf, audience, issuer, owner } from '../support/people.js';

export const issue = (claims: object, type?: string) =>
  Credential.create(claims, issuer, { owner: addressOf(owner), type });

export function requestFor(source: SpecSource, given: object = {}) {
  const { spec, inputs } = readSpec(source);
  return PresentationRequest.create({
    spec,
    inputs: { ...inputs, ...given },
    issuers: [addressOf(issuer)],
    audience,
  });
}

/** What an owner of these claims would reveal. Throws if the statement is false. */
export function outputsOf(
  source: SpecSource,
  claims: object,
  given: object = {},
  sets: MerkleSet[] = [],
) {
  return preview(requestFor(source, given), {
    owner: addressOf(owner),
    credentials: [issue(claims)],
    sets,
  });
}

/** The types found for the credential's top-level attributes. */
export function shapeOf(source: SpecSource) {
  return Object.fromEntries(
    (readSpec(source).spec.inputs.credential.type as { record: [] }).record,
  );
}
