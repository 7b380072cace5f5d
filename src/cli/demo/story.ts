import { AccountUpdate, getBackendPreference, Mina, PrivateKey, PublicKey } from 'o1js';
import { Submission } from '../../../contracts/public.js';
import { Connection } from '../../chain/connection.js';
import { deployGated, localSource, type GatedClient } from '../../chain/index.js';
import { specKeyOf } from '../../chain/submit.js';
import { claimToJson, type Claim } from '../../credential/claims.js';
import { Credential } from '../../credential/credential.js';
import { messageOf, RefusedError } from '../../errors.js';
import { readSpec, type ReadSpec } from '../../frontends/index.js';
import { readTextFile } from '../../io/files.js';
import { readKeyFile } from '../../io/key-file.js';
import { printable } from '../../io/text.js';
import { explain } from '../../presentation/request/explain.js';
import type { Presentation } from '../../presentation/presentation.js';
import { pinKey } from '../../presentation/program.js';
import { preview, prove } from '../../presentation/prove.js';
import { PresentationRequest } from '../../presentation/request/request.js';
import { parseInputs } from '../presentations/inputs.js';
import { readClaims } from '../credentials/issue.js';
import { Answer, Club, PAYMENT } from './club.js';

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

type Client = GatedClient<Club>;

interface Proved {
  request: PresentationRequest;
  presentation: Presentation;
}

export async function runStory(flags: DemoFlags): Promise<void> {
  const [issuer, key] = [PrivateKey.random(), PrivateKey.random()];
  const owner = flags.key === undefined ? PrivateKey.random() : await readKeyFile(flags.key);
  const claims = flags.claims === undefined ? SAMPLE_CLAIMS : await readClaims(flags.claims);
  const credential = Credential.create(claims, issuer, { owner: owner.toPublicKey() });
  const { spec, inputs } = await specFrom(flags);
  const terms = {
    spec,
    inputs: parseInputs(spec, 'verifier', flags.input, inputs),
    issuers: [credential.issuer],
    scope: 'demo',
  };
  const [app, recipient] = [key.toPublicKey(), PrivateKey.random().toPublicKey()];
  const toClaim = PresentationRequest.create({
    ...terms,
    audience: { network: NETWORK, app, method: 'claim', messageType: PublicKey },
  }).withMessage(recipient);
  const toVote = PresentationRequest.create({
    ...terms,
    audience: { network: NETWORK, app, method: 'vote', messageType: Answer },
  }).withMessage('yes');
  // A false statement should not cost minutes of compiling first.
  preview(toClaim, { owner: credential.owner, credentials: [credential] });

  console.log(
    `Real proofs, ${getBackendPreference()} prover. The first run also compiles every circuit.`,
  );
  heading('Deploy a zkApp that gives each eligible person one payment and one vote');
  const client = await deploy(key, await progress('Compiling the Spec', () => pinKey(toClaim)));

  heading('Issue a credential');
  detail(`${credential.issuer.toBase58()} signed ${show(credential.claims)}`);

  async function present(unpinned: PresentationRequest): Promise<Proved> {
    const request = await pinKey(unpinned);
    const options = { owner, credentials: [credential], ...(await client.context(request)) };
    return { request, presentation: await progress('Proving', () => prove(request, options)) };
  }

  heading('The owner proves the request');
  explain(toClaim).split('\n').forEach(detail);
  const claim = await present(toClaim);
  detail(`Revealed: ${show(claim.presentation.outputs as Claim)}`);
  detail(`Nullifier: ${claim.presentation.nullifier}`);
  await claimTwice(client, claim, recipient);

  heading('The owner votes, and the relayer queues the vote');
  await voteAndSettle(client, await present(toVote));
  console.log(`\nClaimed twice and paid once, and one vote counted. Done in ${seconds(0)}.`);
}

async function deploy(key: PrivateKey, request: PresentationRequest): Promise<Client> {
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: true });
  const [relayer, funder] = blockchain.testAccounts;
  const connection = { source: localSource(blockchain), network: NETWORK };
  // Enough for two, so that only the nullifier stops a second claim. Once set up, it takes no MINA.
  await new Connection({ ...connection, feePayer: funder.key }).sendFunded(async () =>
    AccountUpdate.createSigned(funder).send({ to: key.toPublicKey(), amount: 2n * PAYMENT }),
  );
  const zkApp = { contract: Club, key, setUp: { request } };
  return deployGated({ ...connection, ...zkApp, feePayer: relayer.key, progress });
}

async function claimTwice(client: Client, claim: Proved, recipient: PublicKey): Promise<void> {
  const { request, presentation } = claim;
  heading("A relayer claims, without the owner's key or address");
  await client.act(request, presentation);

  heading('The relayer tries again');
  // `act` would refuse this early. Here the chain does.
  const submission = await Submission.from(request, presentation, await specKeyOf(request));
  const failure = await client
    .call((app) => app.claim(submission, recipient))
    .then(() => 'the second claim passed', messageOf);
  check(/nullifier was already used/.test(failure), failure);
  detail(`Refused, as it should be: ${failure}`);
  const paid = (await client.source.account(recipient))?.balance.toBigInt();
  check(paid === PAYMENT, 'the recipient was not paid exactly once');
  detail(`${recipient.toBase58()} holds ${Number(paid) / 1e9} MINA.`);
}

async function voteAndSettle(client: Client, { request, presentation }: Proved): Promise<void> {
  detail(`The vote is ${(await client.act(request, presentation)).status}.`);

  heading("The reducer settles the queue into the zkApp's Merkle map");
  await client.settle();
  const { map } = (await client.syncQueue()).state;
  const [root] = (await client.state()).nullifierRoots;
  const { status } = await client.lookUp(presentation.statement.nullifier, 'queue');
  const answers = (await client.settledEntries()).map((it) => Answer.labels[Number(it.message)]);
  detail(`Votes counted: ${answers.join(', ')}`);
  detail(`The map's root, as the zkApp's account holds it: ${root}`);
  const hasCounted = root === map.root && status === 'settled' && answers.join() === 'yes';
  check(hasCounted, 'the vote did not count exactly once');
}

function check(holds: boolean, otherwise: string): void {
  if (!holds) throw new RefusedError('DEMO_FAILED', otherwise);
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
