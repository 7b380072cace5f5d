/** The grant, a `GatedContract`, against the airdrop, which calls the shared verifier. */
import { execFile } from 'node:child_process';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { AccountUpdate, getBackendPreference, Mina, PrivateKey, PublicKey, UInt64 } from 'o1js';
import { Airdrop } from '../../contracts/examples/airdrop.js';
import { Grant } from '../../contracts/examples/grant.js';
import { Policy, Submission } from '../../contracts/index.js';
import { deployContracts, deployGated, localSource } from '../../src/chain/index.js';
import {
  Attestation,
  createProgram,
  Credential,
  PresentationRequest,
  prove,
  Spec,
} from '../../src/index.js';
import { diskKeyCache } from '../../src/platform/disk-key-cache.js';
import { COMPILE_SCRIPT, CONTRACTS, type ContractName } from './cold-compile.js';
import { inScratch, median, note, rounded, secondsOf, type Row, type Settings } from './measure.js';

const AMOUNT = 2_000_000_000n;

export function run({ compiles, claims }: Settings): Promise<Row[]> {
  return inScratch(async (directory) => {
    const cold = { Grant: 0, Airdrop: 0, CredentialVerifier: 0 };
    const names = Object.keys(CONTRACTS) as ContractName[];
    for (const name of names) cold[name] = await compileCold(name, join(directory, name), compiles);
    for (const name of names) {
      note(`loading the keys of ${name}`);
      const cache = diskKeyCache(join(directory, name, getBackendPreference()));
      await CONTRACTS[name].compile({ cache });
    }
    const { grant, airdrop } = await timeClaims(claims);
    return [
      compared('cold compile', cold.Grant, cold.Airdrop + cold.CredentialVerifier, 0.6),
      compared('claim', grant, airdrop, 0.75),
    ];
  });
}

function compared(step: string, own: number, shared: number, aim: number): Row {
  const seconds = { 'grant s': rounded(own), 'airdrop and verifier s': rounded(shared) };
  return { step, ...seconds, ratio: rounded(own / shared), aim };
}

async function compileCold(name: ContractName, cache: string, rounds: number): Promise<number> {
  const env = { ...process.env, XDG_CACHE_HOME: cache, ATTESTA_CACHE: cache };
  const samples: number[] = [];
  while (samples.length < rounds) {
    note(`compiling ${name}`);
    await rm(cache, { recursive: true, force: true });
    const { stdout } = await promisify(execFile)(process.execPath, [COMPILE_SCRIPT, name], { env });
    samples.push(Number(stdout));
  }
  return median(samples);
}

/** From building the transaction to its inclusion. The owner's own proof is the same for both. */
async function timeClaims(rounds: number): Promise<{ grant: number; airdrop: number }> {
  const spec = Spec({ id: Attestation.signature({ age: Number }) }, () => ({}));
  const { verificationKey } = await createProgram(spec).compile();
  // Only the claims are measured, so the set-up is not proved.
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: false });
  const [payer, admin, recipient] = blockchain.testAccounts;
  const [issuer, registryKey, verifierKey, grantKey, airdropKey] = [1, 2, 3, 4, 5].map(() =>
    PrivateKey.random(),
  );
  const connection = { source: localSource(blockchain), network: 'local', feePayer: payer.key };
  const chain = await deployContracts({ ...connection, registryKey, verifierKey, admin });
  await chain.register(admin.key, issuer.toPublicKey(), ['*']);
  const terms = { spec, registry: chain.registryAddress, scope: 'bench' };
  const funds = AMOUNT * BigInt(rounds);

  const call = { method: 'claim', messageType: PublicKey };
  const toGrant = PresentationRequest.create({
    ...terms,
    audience: { network: 'local', app: grantKey.toPublicKey(), ...call },
  }).withMessage(recipient.toBase58());
  const endsAt = new Date((await chain.slotStart()) + 86_400_000);
  const setUp = { request: toGrant, amount: AMOUNT, funder: admin.toBase58(), endsAt };
  const grant = await deployGated({ ...connection, contract: Grant, key: grantKey, setUp });
  await grant.call((app) => app.deposit(UInt64.from(funds)));

  const airdrop = new Airdrop(airdropKey.toPublicKey());
  const toAirdrop = PresentationRequest.create({
    ...terms,
    audience: { network: 'local', app: airdrop.address },
  }).withMessage(0, recipient);
  const policy = Policy.fromRequest(toAirdrop, verificationKey, 'once');
  await chain.sendFunded(async () => {
    await airdrop.deploy({ policy, verifier: chain.verifierAddress, amount: UInt64.from(AMOUNT) });
    AccountUpdate.createSigned(admin).send({ to: airdrop.address, amount: funds });
  }, [airdropKey, admin.key]);
  blockchain.setProofsEnabled(true);

  const context = { registry: await chain.registry(), at: await chain.slotStart() };
  const balance = (): bigint => blockchain.getAccount(recipient).balance.toBigInt();
  async function timed(
    request: PresentationRequest,
    claim: (submission: Submission) => Promise<void>,
    signers: PrivateKey[] = [],
  ): Promise<number> {
    const owner = PrivateKey.random();
    const credentials = [Credential.create({ age: 30 }, issuer, { owner: owner.toPublicKey() })];
    const presentation = await prove(request, { owner, credentials, ...context });
    const submission = await Submission.from(request, presentation, verificationKey);
    const before = balance();
    const seconds = await secondsOf(() => chain.sendFunded(() => claim(submission), signers));
    if (balance() !== before + AMOUNT) throw new Error('the claim was not paid');
    return seconds;
  }

  const samples = { grant: [] as number[], airdrop: [] as number[] };
  // In turn, so that a slow minute on the machine is slow for both.
  for (let round = 1; round <= rounds; round++) {
    note(`claiming, round ${round}`);
    const to = PublicKey.from(recipient);
    samples.grant.push(await timed(toGrant, (it) => grant.instance().claim(it, to)));
    samples.airdrop.push(await timed(toAirdrop, (it) => airdrop.claim(it), [recipient.key]));
  }
  return { grant: median(samples.grant), airdrop: median(samples.airdrop) };
}
