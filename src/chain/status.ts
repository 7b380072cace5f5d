import type { PublicKey } from 'o1js';
import { readRegistryState } from '../../contracts/registry/state.js';
import { readVerifierState } from '../../contracts/verifier/state.js';
import { hashText } from '../core/hash.js';
import { ANY_TYPE } from '../credential/envelope.js';
import { hasExpectedKey, unexpectedPermissions, type ContractName } from './expected.js';
import { countsIn } from './queue-replay.js';
import type { ChainReader } from './reader.js';
import type { StepReporter } from './transactions.js';

export interface ContractStatus<Details> {
  address: string;
  stage: 'not deployed' | 'deployed' | 'set up';
  /** `unchecked` without an account, and on a chain with proofs off. */
  verificationKey: 'expected' | 'unexpected' | 'unchecked';
  /** The permissions that are not as this release deploys them. */
  unexpectedPermissions: string[];
  /** Null until the contract is set up, and if its key is unexpected. */
  details: Details | null;
}

export interface RegistryDetails {
  admin: string;
  nextAdmin: string | null;
  /** The chain holds only the hashes of types; `*` stands for every type. */
  issuers: { address: string; typeHashes: string[] }[];
  revocations: number;
}

export interface VerifierDetails {
  /** Whether it was set up with this network's name, and with the chain's slot times. */
  nameMatches: boolean;
  clockMatches: boolean;
  /** Actions that wait for settlement, duplicates included. */
  queued: number;
  /** Nullifiers that counted, and settled actions that were skipped as duplicates. */
  settled: number;
  skipped: number;
}

/** Plain JSON. */
export interface ChainStatus {
  network: string;
  height: number;
  slot: number;
  /** Each contract is set up, and nothing about it is unexpected. */
  healthy: boolean;
  registry: ContractStatus<RegistryDetails>;
  /** For a client without a verifier it is `not deployed`, and its address is empty. */
  verifier: ContractStatus<VerifierDetails>;
}

export async function readStatus(
  reader: ChainReader,
  progress?: StepReporter,
): Promise<ChainStatus> {
  async function inspect<Details>(
    name: ContractName,
    address: PublicKey,
    describe: (reader: ChainReader) => Promise<Details>,
  ): Promise<ContractStatus<Details>> {
    const account = await reader.source.account(address);
    const status = notDeployed<Details>(address.toBase58());
    if (account?.zkapp?.verificationKey === undefined) return status;
    const isExpected = await hasExpectedKey(reader.source, name, account, progress);
    if (isExpected !== undefined) status.verificationKey = isExpected ? 'expected' : 'unexpected';
    status.unexpectedPermissions = unexpectedPermissions(name, account);
    status.stage = account.zkapp.provedState.toBoolean() ? 'set up' : 'deployed';
    if (status.stage === 'set up' && isExpected !== false) status.details = await describe(reader);
    return status;
  }

  const registry = await inspect('registry', reader.registryAddress, describeRegistry);
  const verifier = reader.hasVerifier
    ? await inspect('verifier', reader.verifierAddress, describeVerifier)
    : notDeployed<VerifierDetails>('');
  const isSound = ({ details, unexpectedPermissions }: ContractStatus<unknown>): boolean =>
    details !== null && unexpectedPermissions.length === 0;
  const matches = Boolean(verifier.details?.nameMatches && verifier.details.clockMatches);
  const healthy = isSound(registry) && (!reader.hasVerifier || (isSound(verifier) && matches));
  const { height, slot } = await reader.source.tip();
  return { network: reader.network, height, slot, healthy, registry, verifier };
}

export function notDeployed<Details>(address: string): ContractStatus<Details> {
  return {
    address,
    stage: 'not deployed',
    verificationKey: 'unchecked',
    unexpectedPermissions: [],
    details: null,
  };
}

async function describeRegistry(reader: ChainReader): Promise<RegistryDetails> {
  const { state, zkapp } = await reader.syncRegistry();
  const { admin, nextAdmin } = readRegistryState(zkapp.appState);
  const anyType = hashText(ANY_TYPE);
  return {
    admin: admin.toBase58(),
    nextAdmin: nextAdmin?.toBase58() ?? null,
    issuers: [...state.registered.values()].map(({ address, grant }) => ({
      address,
      typeHashes: grant.filter(Boolean).map((hash) => (hash === anyType ? ANY_TYPE : `${hash}`)),
    })),
    revocations: state.revocations.length - 1,
  };
}

async function describeVerifier(reader: ChainReader): Promise<VerifierDetails> {
  const { state, zkapp } = await reader.syncQueue();
  const { network, slotZero, slotLength } = readVerifierState(zkapp.appState);
  const { genesisTime, slotDuration } = await reader.source.clock();
  return {
    nameMatches: network === hashText(reader.network),
    clockMatches: slotZero === genesisTime && slotLength === slotDuration,
    ...countsIn(state),
  };
}
