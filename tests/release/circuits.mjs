// A circuit's key follows from its constraints, whose digest is far cheaper than a compile.
import { Spec } from 'attesta';
import { CredentialVerifier, IssuerRegistry } from 'attesta/contracts';
import { internal } from './built.mjs';

// The provers keep their programs to themselves, so each is made to answer with its digest.
(await internal('ProgramKeys')).prototype.verificationKey = function () {
  return this.program.digest();
};
const proverFor = await internal('proverFor');

export const specDigest = (json, offChainOnly = false) =>
  proverFor(Spec.fromJSON(json), offChainOnly).verificationKey();

const exported = (name) => async () => (await internal(name)).digest();

export const PROGRAM_DIGESTS = {
  settlement: exported('settlementProgram'),
  smallSettlement: exported('smallSettlementProgram'),
  batch: exported('batchProgram'),
  composition: async () => (await internal('compositionChecker')).verificationKey(),
  registry: () => IssuerRegistry.digest(),
  verifier: () => CredentialVerifier.digest(),
};

/** `sources` maps each Spec's name to the ways of writing it. */
export async function specBreaks(frozen, sources) {
  const breaks = [];
  for (const [name, { json, hash, digest, offChainDigest }] of Object.entries(frozen)) {
    const ways = { JSON: () => Spec.fromJSON(json), ...sources[name] };
    for (const [way, make] of Object.entries(ways)) {
      if (`${make().hash}` !== hash) breaks.push(`${name} has another hash from ${way}`);
    }
    if ((await specDigest(json)) !== digest) breaks.push(`${name} has other constraints`);
    if (offChainDigest && (await specDigest(json, true)) !== offChainDigest)
      breaks.push(`${name} has other constraints off-chain`);
  }
  return breaks;
}

export async function programBreaks(frozen) {
  const pins = await internal('PINNED_KEY_HASHES');
  const breaks = [];
  for (const [name, { digest, key }] of Object.entries(frozen)) {
    // Nothing pins the composition's key at run time.
    if (name !== 'composition' && pins[name] !== key) breaks.push(`${name} has another pin`);
    if ((await PROGRAM_DIGESTS[name]()) !== digest) breaks.push(`${name} has other constraints`);
  }
  return breaks;
}
