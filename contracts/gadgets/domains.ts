/** The contracts' Poseidon prefixes and signature tags, beside those of `src/core/domains.ts`. */
export const ContractDomain = {
  policy: 'attesta:1:policy',
  storedKey: 'attesta:1:stored-key',
  marker: 'attesta:1:marker',
  settled: 'attesta:1:settled',
  registryLog: 'attesta:1:registry-log',
  revoke: 'attesta:1:revoke',
  verifierSetup: 'attesta:1:verifier-setup',
  gatedPolicy: 'attesta:1:gated-policy',
  gatedBatch: 'attesta:1:gated-batch',
  checkpoint: 'attesta:1:checkpoint',
  ticket: 'attesta:1:ticket',
} as const;
