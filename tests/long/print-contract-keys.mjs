// Prints the backend and the contracts' key hashes.
import { availableParallelism } from 'node:os';
import { CredentialVerifier, IssuerRegistry } from 'attesta/contracts';
import { getBackendPreference, setNumberOfWorkers } from 'o1js';

// On wasm, o1js would leave one core idle.
setNumberOfWorkers(availableParallelism());
const hashes = [];
for (const contract of [IssuerRegistry, CredentialVerifier]) {
  hashes.push((await contract.compile()).verificationKey.hash.toString());
}
console.log(getBackendPreference(), ...hashes);
