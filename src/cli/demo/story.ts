import { getBackendPreference, Mina, PrivateKey } from 'o1js';
import { deployContracts, localSource, type ChainClient } from '../../chain/index.js';
import { claimToJson, type Claim } from '../../credential/claims.js';
import { Credential } from '../../credential/credential.js';
import { RefusedError } from '../../errors.js';
import { readSpec, type ReadSpec } from '../../frontends/index.js';
import { readTextFile } from '../../io/files.js';
import { readKeyFile } from '../../io/key-file.js';
import { printable } from '../../io/text.js';
import { explain } from '../../presentation/request/explain.js';
import { preview, prove } from '../../presentation/prove.js';
import { PresentationRequest } from '../../presentation/request/request.js';
import { parseInputs } from '../presentations/inputs.js';
import { readClaims } from '../credentials/issue.js';

export interface DemoFlags {
  claims?: string;
  rule?: string[];
  spec?: string;
  input?: string[];
  reveal?: string[];
  key?: string;
}

const SAMPLE_CLAIMS = { age: 34, country: 'PT', member: true };
const NETWORK = 'local';

export async function runStory(flags: DemoFlags): Promise<void> {
  const [issuer, registryKey, verifierKey, app] = [1, 2, 3, 4].map(() => PrivateKey.random());
  const owner = flags.key === undefined ? PrivateKey.random() : await readKeyFile(flags.key);
  const claims = flags.claims === undefined ? SAMPLE_CLAIMS : await readClaims(flags.claims);
  const credential = Credential.create(claims, issuer, { owner: owner.toPublicKey() });
  const { spec, inputs } = await specFrom(flags);
  const terms = {
    spec,
    inputs: parseInputs(spec, 'verifier', flags.input, inputs),
    audience: { network: NETWORK, app: app.toPublicKey(), message: 1 },
    scope: 'demo',
  };
  // A false statement should not cost minutes of compiling first.
  const rehearsal = PresentationRequest.create({ ...terms, issuers: [credential.issuer] });
  preview(rehearsal, { owner: credential.owner, credentials: [credential] });

  console.log(
    `Real proofs, ${getBackendPreference()} prover. The first run also compiles every circuit.`,
  );
  heading('Deploy the registry and the verifier');
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: true });
  const [payer, admin] = blockchain.testAccounts;
  const source = localSource(blockchain);
  const keys = { feePayer: payer.key, registryKey, verifierKey, admin };
  const chain = await deployContracts({ source, network: NETWORK, ...keys, progress });

  heading('Register an issuer');
  await chain.register(admin.key, credential.issuer, [credential.type]);

  heading('Issue a credential');
  detail(`${credential.issuer.toBase58()} signed ${show(credential.claims)}`);

  heading('Prove the request');
  const request = PresentationRequest.create({ ...terms, registry: chain.registryAddress });
  explain(request).split('\n').forEach(detail);
  const context = { registry: await chain.registry(), at: await chain.slotStart() };
  const presentation = await progress('Compiling the Spec and proving it', () =>
    prove(request, { owner, credentials: [credential], ...context }),
  );
  detail(`Revealed: ${show(presentation.outputs as Claim)}`);
  detail(`Nullifier: ${presentation.nullifier}`);

  heading('Submit it');
  const { policy, nullifier } = await chain.submit(request, presentation);
  heading('Submit it again');
  await chain.submit(request, presentation);
  detail(
    `The nullifier is ${(await chain.lookUp(policy, nullifier)).status}, which is not yet accepted.`,
  );

  heading('Settle the queue');
  await chain.settle();

  heading('Read the result from the chain');
  await reportCount(chain, (await chain.lookUp(policy, nullifier)).status);
}

async function reportCount(chain: ChainClient, status: string): Promise<void> {
  const { updates, map } = (await chain.syncQueue()).state;
  const [root] = (await chain.verifierState()).nullifierRoots;
  const counted = map.length - 1;
  detail(`Submissions in the queue's history: ${updates.length}`);
  detail(`Entries in the nullifier map: ${counted}`);
  detail(`The map's root, as the verifier's account holds it: ${root}`);
  if (root !== map.root || counted !== 1 || status !== 'settled') {
    throw new RefusedError('DEMO_FAILED', 'the nullifier did not count exactly once');
  }
  console.log(`\nSubmitted ${updates.length} times, counted once. Done in ${seconds(0)}.`);
}

function specFrom({ spec: path, rule, reveal }: DemoFlags): Promise<ReadSpec> | ReadSpec {
  if (path !== undefined)
    return readTextFile(path, (text) => readSpec({ text, rules: rule, reveal }));
  return readSpec({ rules: rule ?? ['age gte 18'], reveal });
}

// Shown on a pipe too, unlike other commands' progress: here it is the output.
async function progress<T>(label: string, work: () => Promise<T>): Promise<T> {
  const start = performance.now();
  process.stdout.write(`   ${label}… `);
  try {
    return await work();
  } finally {
    console.log(seconds(start));
  }
}

function heading(text: string): void {
  console.log(`\n== ${text}`);
}

function detail(text: string): void {
  console.log(`   ${printable(text)}`);
}

function show(claim: Claim): string {
  return JSON.stringify(claimToJson(claim));
}

function seconds(since: number): string {
  return `${((performance.now() - since) / 1000).toFixed(1)} s`;
}
