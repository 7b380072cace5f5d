import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { deploymentCost } from '../../chain/deploy.js';
import { isSetUp } from '../../chain/replica.js';
import { ACCOUNT_FEE } from '../../chain/transactions.js';
import { readKeyFile } from '../../io/key-file.js';
import { loadClass } from '../app/contract-class.js';
import { appAdminKeyPath } from '../app/open.js';
import {
  parseFee,
  readChainConfig,
  type AppConfig,
  type NetworkConfig,
} from '../deployment/config.js';
import { adminKeyPath } from '../deployment/keys.js';
import { connection, type PayFlags } from '../deployment/open.js';
import { report } from '../output.js';
import { Checklist, failed, NEEDS_DAEMON, ok, OTHER_DAEMON } from './checklist.js';
import { checkContract, type Chain, type Found, type Subject } from './contracts.js';
import { checkClock, checkEndpoints } from './endpoints.js';

/** Only reads: it sends nothing, and creates no key. */
export async function doctor(alias: string, flags: PayFlags): Promise<void> {
  const config = await readChainConfig(alias);
  const fee = flags.fee === undefined ? undefined : parseFee(flags.fee, '--fee');
  const list = new Checklist();

  const { daemon, archive } = await checkEndpoints(list, config);
  const connected = daemon
    ? await list.attempt('connection', OTHER_DAEMON, () => connection(config))
    : undefined;
  const chain = connected && { ...connected, archiveIsCurrent: archive };
  await list.check('clock', OTHER_DAEMON, async () =>
    chain ? checkClock(chain.source) : NEEDS_DAEMON,
  );

  const subjects = (await subjectsOf(list, config)).map((subject) => ({
    ...subject,
    fee: fee ?? subject.fee,
    feePayerKeyPath: flags.feePayer ?? subject.feePayerKeyPath,
  }));
  const found: (Found | undefined)[] = [];
  for (const subject of subjects) found.push(await checkContract(list, subject, chain));
  const [first, ...others] = subjects;
  await checkFeePayer(
    list,
    'fee payer',
    { ...first, deploying: costOfDeploying(first, found) },
    found,
    chain,
  );
  for (const other of others.filter(
    (it) => it.feePayerKeyPath !== first.feePayerKeyPath || it.fee > first.fee,
  )) {
    await checkFeePayer(
      list,
      `${other.alias} fee payer`,
      { ...other, deploying: 0n },
      found,
      chain,
    );
  }

  const healthy = list.failures === 0;
  report(flags, { network: config.name, healthy, checks: list.checks }, list.toString());
  if (!healthy) process.exitCode = 1;
}

/** The first one's fee payer pays for deploying them all. */
async function subjectsOf(list: Checklist, config: NetworkConfig | AppConfig): Promise<Subject[]> {
  if ('app' in config) {
    const { alias } = config.app;
    const mend = 'Build the project, and check "smartContract" in config.json.';
    const contract = await list.attempt(`${alias} class`, mend, () => loadClass(config));
    if (contract) list.add(`${alias} class`, ok(`${contract.name} loads`));
    const deploy = `attesta app deploy ${alias}`;
    return [
      { ...config.app, kind: 'zkApp', deploy, contract, adminKeyPath: appAdminKeyPath(config) },
    ];
  }
  const deploy = `attesta deploy ${config.name}`;
  const registry: Subject = {
    ...config.registry,
    kind: 'registry',
    deploy,
    adminKeyPath: adminKeyPath(config),
  };
  return config.verifier
    ? [registry, { ...config.verifier, kind: 'verifier', deploy }]
    : [registry];
}

/** An account that could not be read adds nothing. */
function costOfDeploying({ kind, fee }: Subject, found: (Found | undefined)[]): bigint {
  const accounts = found.flatMap((each) => (each ? [each.account] : []));
  if (kind !== 'zkApp') return deploymentCost(accounts, fee);
  if (accounts.every((account) => account?.zkapp && isSetUp(account.zkapp, kind))) return 0n;
  return accounts[0] ? fee : fee + ACCOUNT_FEE;
}

async function checkFeePayer(
  list: Checklist,
  name: string,
  { feePayerKeyPath: path, fee, deploy, deploying }: Subject & { deploying: bigint },
  found: (Found | undefined)[],
  chain: Chain | undefined,
): Promise<void> {
  if (!existsSync(path)) {
    const mend = `Name a funded key with "feepayerKeyPath" or --fee-payer, or create one with \`${deploy} --keys-only\`.`;
    return list.add(name, failed(`there is no ${relative('.', path)}`, mend));
  }
  const key = await list.attempt(name, 'Restore the key file.', () => readKeyFile(path));
  if (key === undefined) return;
  const payer = key.toPublicKey();
  await list.check(name, OTHER_DAEMON, async () => {
    if (found.some((each) => each?.address?.equals(payer).toBoolean())) {
      return failed("its key is also a contract's", 'Give each a key of its own.');
    }
    if (chain === undefined) return NEEDS_DAEMON;
    const balance = (await chain.source.account(payer))?.balance.toBigInt() ?? 0n;
    const [purpose, cost] = deploying > 0n ? ['deploying', deploying] : ['a transaction', fee];
    const detail = `${payer.toBase58()} has ${inMina(balance)}, and ${purpose} takes ${inMina(cost)}`;
    return balance >= cost
      ? ok(detail)
      : failed(
          detail,
          `Send it ${inMina(cost - balance)} or more, or start a localnet with --fund ADDRESS.`,
        );
  });
}

function inMina(nanomina: bigint): string {
  return `${Number(nanomina) / 1e9} MINA`;
}
