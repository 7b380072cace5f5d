import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import type { Account, PublicKey } from 'o1js';
import { readGatedState } from '../../../contracts/gated/state.js';
import { readRegistryState } from '../../../contracts/registry/state.js';
import { readVerifierState } from '../../../contracts/verifier/state.js';
import type { ConnectionOptions } from '../../chain/connection.js';
import { compileOn, hasExpectedKey, unexpectedPermissions } from '../../chain/expected.js';
import { GatedReader } from '../../chain/gated/reader.js';
import { ChainReader } from '../../chain/reader.js';
import { isSetUp, type ContractKind, type ZkappState } from '../../chain/replica.js';
import { FINAL_DEPTH } from '../../chain/source.js';
import { hashText } from '../../core/hash.js';
import { readKeyFile } from '../../io/key-file.js';
import { quoted } from '../../io/text.js';
import type { AppClass } from '../app/contract-class.js';
import type { ContractAlias } from '../deployment/config.js';
import { addressOf } from '../deployment/open.js';
import {
  failed,
  NEEDS_DAEMON,
  ok,
  OTHER_ARCHIVE,
  OTHER_DAEMON,
  skipped,
  warning,
  type Checklist,
  type Finding,
} from './checklist.js';

export interface Subject extends ContractAlias {
  kind: ContractKind;
  /** The command that deploys it. */
  deploy: string;
  adminKeyPath?: string;
  /** A zkApp's class, if it could be loaded. */
  contract?: AppClass;
}

export interface Chain extends ConnectionOptions {
  archiveIsCurrent: boolean;
}

/** A contract that has no key yet has neither. */
export interface Found {
  address?: PublicKey;
  account?: Account;
}

const ANEW = 'Check the alias and the version of the code, or deploy with a new key.';

/** Resolves to undefined if its account could not be read. */
export async function checkContract(
  list: Checklist,
  subject: Subject,
  chain: Chain | undefined,
): Promise<Found | undefined> {
  const { alias, keyPath, deploy } = subject;
  const hasKey = existsSync(keyPath);
  if (!hasKey && subject.address === undefined) {
    list.add(`${alias} key`, ok(`it has no key or address yet; \`${deploy}\` creates them`));
    return {};
  }
  const mend = 'Correct the key file, or "keyPath" or "address" in config.json.';
  const address = await list.attempt(`${alias} key`, mend, () => addressOf(subject));
  if (address) {
    const held = hasKey ? `its key is ${relative('.', keyPath)}` : 'its key is not here';
    list.add(`${alias} key`, ok(`its address is ${address.toBase58()}, and ${held}`));
  }
  if (!address || !chain) {
    list.add(`${alias} account`, address ? NEEDS_DAEMON : skipped('it needs the address'));
    return undefined;
  }
  return list.attempt(`${alias} account`, OTHER_DAEMON, async () => {
    const account = await chain.source.account(address);
    list.add(`${alias} account`, checkStage(subject, account?.zkapp));
    if (account?.zkapp?.verificationKey) {
      await checkDeployed(list, subject, chain, { ...account, zkapp: account.zkapp });
    }
    return { address, account };
  });
}

function checkStage({ kind, address, deploy }: Subject, zkapp: ZkappState | undefined): Finding {
  if (zkapp?.verificationKey) {
    return isSetUp(zkapp, kind)
      ? ok('it is deployed and set up')
      : warning('it is deployed, but not set up', `Run \`${deploy}\`.`);
  }
  if (address === undefined) return ok('it is not deployed yet');
  return failed(
    'config.json has its address, but this chain has no contract there',
    `Check "url" and "address", or run \`${deploy}\`.`,
  );
}

async function checkDeployed(
  list: Checklist,
  subject: Subject,
  chain: Chain,
  account: Account & { zkapp: ZkappState },
): Promise<void> {
  const { alias, kind, adminKeyPath } = subject;
  const check = (name: string, mend: string, work: () => Promise<Finding>): Promise<void> =>
    list.check(`${alias} ${name}`, mend, work);
  const isReady = isSetUp(account.zkapp, kind);
  await check('verification key', ANEW, () => checkVerificationKey(subject, chain, account));
  // A zkApp's permissions are locked only by `setUp`.
  if (isReady || kind !== 'zkApp') {
    const names = unexpectedPermissions(kind, account).join(', ');
    list.add(
      `${alias} permissions`,
      names ? failed(`unexpected: ${names}`, ANEW) : ok('they are locked'),
    );
  }
  if (!isReady) return;

  const { appState } = account.zkapp;
  if (kind !== 'registry') {
    const read = kind === 'zkApp' ? readGatedState : readVerifierState;
    await check('network name', ANEW, async () => checkName(read(appState).network, chain));
    await check('slot times', OTHER_DAEMON, () => checkSlots(read(appState), chain));
  }
  if (adminKeyPath !== undefined && existsSync(adminKeyPath)) {
    const read = kind === 'zkApp' ? readGatedState : readRegistryState;
    await check('admin', 'Restore the key file.', () =>
      checkAdmin(read(appState).admin, adminKeyPath),
    );
  }
  await check('deploy height', OTHER_DAEMON, () => checkDeployHeight(subject, chain));
  await check('history', OTHER_ARCHIVE, () => checkHistory(kind, chain, account.publicKey));
}

async function checkVerificationKey(
  { kind, contract }: Subject,
  { source, progress }: Chain,
  account: Account,
): Promise<Finding> {
  if (!source.proofsEnabled) return skipped('this chain checks no proofs');
  let isExpected;
  if (kind !== 'zkApp') isExpected = await hasExpectedKey(source, kind, account, progress);
  else if (contract === undefined) return skipped('it needs the class');
  else {
    const hash = await compileOn(source, contract, contract.name, progress);
    isExpected = String(hash) === String(account.zkapp?.verificationKey?.hash);
  }
  return isExpected
    ? ok('it is that of the code here')
    : failed('it is not that of the code here', ANEW);
}

function checkName(hash: bigint, { network }: Chain): Finding {
  if (hash === hashText(network)) return ok(`it was set up as ${quoted(network)}`);
  const detail = `it was set up under another name than ${quoted(network)}`;
  return failed(detail, 'Give the aliases the network name that they had then.');
}

async function checkSlots(
  { slotZero, slotLength }: { slotZero: number; slotLength: number },
  { source }: Chain,
): Promise<Finding> {
  const { genesisTime, slotDuration } = await source.clock();
  return slotZero === genesisTime && slotLength === slotDuration
    ? ok("they are the chain's")
    : failed("they are not the chain's, so it misjudges dates", 'Deploy with a new key.');
}

async function checkAdmin(admin: PublicKey | undefined, keyPath: string): Promise<Finding> {
  const held = (await readKeyFile(keyPath)).toPublicKey().toBase58();
  const file = relative('.', keyPath);
  if (admin?.toBase58() === held) return ok(`${file} is the admin's key`);
  const detail = `the admin is ${admin?.toBase58() ?? 'nobody'}, and not the key in ${file}`;
  return warning(detail, "Give the admin's commands --key.");
}

async function checkDeployHeight(
  { deployHeight = 1 }: Subject,
  { source }: Chain,
): Promise<Finding> {
  const { height } = await source.tip();
  const mend = 'Set "deployHeight" in config.json to a block at or before its set-up.';
  if (deployHeight > height) return warning(`${deployHeight} is above the newest block`, mend);
  // Below this, deploying records no height either.
  if (deployHeight <= 1 && height > FINAL_DEPTH + 1) {
    return warning('none is recorded, so a first read scans the whole chain', mend);
  }
  return ok(`its history is read from block ${deployHeight}`);
}

async function checkHistory(
  kind: ContractKind,
  chain: Chain,
  address: PublicKey,
): Promise<Finding> {
  if (!chain.archiveIsCurrent) return skipped("it needs an archive at the daemon's height");
  // A snapshot would hide a gap in the archive.
  const cold = { ...chain, snapshots: undefined };
  if (kind === 'zkApp') await new GatedReader({ ...cold, address }).syncQueue();
  else {
    // Only the one contract is read, so its address serves for both.
    const reader = new ChainReader({ ...cold, registry: address, verifier: address });
    await (kind === 'registry' ? reader.syncRegistry() : reader.syncQueue());
  }
  return ok("what the archive holds leads to the account's state");
}
