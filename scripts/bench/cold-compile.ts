/** Compiles one contract and prints the seconds that it took: cold-compile.js NAME */
import { fileURLToPath } from 'node:url';
import { defaultKeyCache } from '#platform';
import { Airdrop } from '../../contracts/examples/airdrop.js';
import { Grant } from '../../contracts/examples/grant.js';
import { CredentialVerifier } from '../../contracts/index.js';
import { secondsOf } from './measure.js';

export const COMPILE_SCRIPT = fileURLToPath(import.meta.url);
export const CONTRACTS = { Grant, Airdrop, CredentialVerifier };
export type ContractName = keyof typeof CONTRACTS;

if (process.argv[1] === COMPILE_SCRIPT) {
  const contract = CONTRACTS[process.argv[2] as ContractName];
  void secondsOf(() => contract.compile({ cache: defaultKeyCache() })).then(console.log);
}
