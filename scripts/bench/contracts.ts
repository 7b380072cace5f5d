/** Every contract method and every program behind them, with real proofs, on an in-process chain. */
import { Field, Mina, PrivateKey } from 'o1js';
import {
  compileBatch,
  compileSettlement,
  compileSmallSettlement,
  CredentialVerifier,
  IssuerRegistry,
} from '../../contracts/index.js';
import {
  deployContracts,
  inProcessRunner,
  localSource,
  submitBatch,
  type ProofRunner,
} from '../../src/chain/index.js';
import {
  Attestation,
  Credential,
  Presentation,
  PresentationRequest,
  prove,
  Spec,
} from '../../src/index.js';
import { serial } from '../../src/core/serial.js';
import { Statement } from '../../src/presentation/circuit/statement.js';
import { median, note, rounded, secondsOf, type Row, type Settings } from './measure.js';

export async function run({ backlog }: Settings): Promise<Row[]> {
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: true });
  Mina.setActiveInstance(blockchain);
  const clock = stopwatch();
  const { timed, runner } = clock;
  const compiles = {
    IssuerRegistry: () => IssuerRegistry.compile(),
    CredentialVerifier: () => CredentialVerifier.compile(),
    'small settlement': compileSmallSettlement,
    settlement: compileSettlement,
    batch: compileBatch,
  };
  for (const [name, compile] of Object.entries(compiles))
    await timed<unknown>(`compile ${name}`, compile);

  const [payer, admin, next] = blockchain.testAccounts;
  const [issuer, registryKey, verifierKey] = [1, 2, 3].map(() => PrivateKey.random());
  const keys = { feePayer: payer.key, registryKey, verifierKey, admin };
  const source = localSource(blockchain);
  const chain = await timed('deploy and initialize both', () =>
    deployContracts({ source, network: 'local', ...keys }),
  );
  await timed('register (as remove and rotate)', () =>
    chain.register(admin.key, issuer.toPublicKey(), ['*']),
  );
  await timed('revoke', () => chain.revoke(issuer, [1n]));
  await timed('offerAdmin', () => chain.offerAdmin(admin.key, next));
  await timed('acceptAdmin', () => chain.acceptAdmin(next.key));

  const request = PresentationRequest.create({
    spec: Spec({ id: Attestation.signature({ age: Number }) }, () => ({})),
    registry: chain.registryAddress,
    audience: { network: 'local', app: payer },
    scope: 'bench',
  });
  const context = { registry: await chain.registry(), at: await chain.slotStart() };
  const entries: { presentation: Presentation }[] = [];
  for (const owner of [1, 2, 3].map(() => PrivateKey.random())) {
    const credentials = [Credential.create({ age: 30 }, issuer, { owner: owner.toPublicKey() })];
    entries.push({ presentation: await prove(request, { owner, credentials, ...context }) });
  }
  const [{ presentation }] = entries;
  const { policy, nullifier } = await timed('submit (as verify and verifyOnce)', () =>
    chain.submit(request, presentation),
  );
  await timed('submitBatch of 3, with its jobs', () =>
    submitBatch(chain, request, entries, { runner }),
  );
  await timed('settle 4, with its one job', () => chain.settle());
  const found = await chain.lookUp(policy, nullifier);
  if (found.status !== 'settled') throw new Error('the nullifier did not settle');
  const verifier = new CredentialVerifier(chain.verifierAddress);
  await timed('assertSettled', () =>
    chain.send(() =>
      verifier.assertSettled(policy, Field(nullifier), Field(found.message), found.witness),
    ),
  );

  // The backlog is queued with proofs off. Settling it is what is measured, and that is proved.
  blockchain.setProofsEnabled(false);
  const madeUp = Array.from({ length: backlog }, () => {
    const statement = new Statement({ ...presentation.statement, nullifier: Field.random() });
    return { presentation: new Presentation(statement, {}, presentation.proof) };
  });
  await submitBatch(chain, request, madeUp);
  blockchain.setProofsEnabled(true);
  const receipts = await timed(`settle ${backlog} in one transaction, with its jobs`, () =>
    chain.settle({ maxActions: backlog, runner }),
  );
  if (receipts.length !== 1 || receipts[0].counted !== backlog)
    throw new Error('the backlog did not settle at once');
  return clock.rows();
}

interface Stopwatch {
  timed<T>(step: string, work: () => Promise<T>): Promise<T>;
  /** Times each job from when it starts, not from when it is queued. */
  runner: ProofRunner;
  rows(): Row[];
}

function stopwatch(): Stopwatch {
  const samples = new Map<string, number[]>();
  async function timed<T>(step: string, work: () => Promise<T>): Promise<T> {
    note(step);
    let result: T | undefined;
    const seconds = await secondsOf(async () => (result = await work()));
    samples.set(step, [...(samples.get(step) ?? []), seconds]);
    return result as T;
  }
  const [inTurn, prover] = [serial(), inProcessRunner()];
  return {
    timed,
    runner: { run: (job) => inTurn(() => timed(`job ${job.kind}`, () => prover.run(job))) },
    rows: () =>
      [...samples].map(([step, all]) => ({
        step,
        runs: all.length,
        seconds: rounded(median(all)),
      })),
  };
}
