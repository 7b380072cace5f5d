/** Poseidon prefixes and signature tags. Each fits one field element, and none is ever reused. */
export const Domain = {
  credential: 'attesta:1:credential',
  list: 'attesta:1:list',
  record: 'attesta:1:record',
  fields: 'attesta:1:fields',
  set: 'attesta:1:set',
  issuer: 'attesta:1:issuer',
  grant: 'attesta:1:grant',
  revocation: 'attesta:1:revocation',
  origin: 'attesta:1:origin',
  zkApp: 'attesta:1:zkapp',
  zkAppAudience: 'attesta:1:zkapp-audience',
  gatedAudience: 'attesta:1:gated-audience',
  message: 'attesta:1:message',
  scope: 'attesta:1:scope',
  nullifier: 'attesta:1:nullifier',
  inputs: 'attesta:1:inputs',
  outputs: 'attesta:1:outputs',
  ownerTag: 'attesta:1:owner-tag',
  presentation: 'attesta:1:presentation',
  composition: 'attesta:1:composition',
} as const;

/** Any prefix in the project's namespace; the contracts keep theirs beside their code. */
export type Domain = `attesta:1:${string}`;
