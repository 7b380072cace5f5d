/** `GatedContract`s on one chain, with statements made by hand so that a prover can say anything. */
import { jest } from '@jest/globals';
import { AccountUpdate, Field, Mina, type PublicKey } from 'o1js';
import { digestOf, type Message } from '../../../contracts/gated/admission.js';
import {
  GatedPolicy,
  readGatedState,
  Submission,
  type GatedContract,
} from '../../../contracts/public.js';
import { hashText } from '../../../src/core/hash.js';
import { placeholderProof } from '../../../src/core/side-loading.js';
import { hashOutputs, type Statement } from '../../../src/presentation/circuit/statement.js';
import { gatedAudience, scopeWithin, zkAppId } from '../../../src/presentation/request/audience.js';
import { PresentationRequest } from '../../../src/presentation/request/request.js';
import { adultSpec } from '../../support/adult-spec.js';
import { CLOCK, NETWORK, START_SLOT, timeOf, type Chain } from '../../support/chain.js';

export const OUT_OF_TIME = /Valid_while_precondition_unsatisfied/;
export const UNSIGNED = /Invalid signature on account_update/;
export const SCOPE = 'round-1';
export const verificationKey = { data: '', hash: '11' };

/** Slots are counted from the start of a test, and so are the times of their beginnings. */
export const at = (slot: number) => timeOf(START_SLOT + slot);
export const goTo = (chain: Chain, slot: number) => chain.local.setGlobalSlot(START_SLOT + slot);
export const slots = (count: number) => count * CLOCK.slotLength;

export interface Claim extends Partial<Record<keyof Statement, Field | bigint | number>> {
  message?: Message;
  policy?: GatedPolicy;
  network?: string;
  app?: PublicKey;
  outputs?: bigint[];
}

/** A change of policy waits ten slots, its grace is ten, and a checkpoint lives for twenty. */
export function optionsFor(chain: Chain, app: PublicKey, terms: object = {}) {
  const request = PresentationRequest.create({
    spec: adultSpec,
    inputs: { min: 18 },
    registry: chain.registryKey,
    audience: { network: NETWORK, app, method: 'enter' },
    scope: SCOPE,
    keyHash: verificationKey.hash,
    revocationDelay: slots(20) / 1000,
    ...terms,
  });
  return { request, ...CLOCK, changeDelay: slots(10) / 1000, grace: slots(10) / 1000 };
}

export async function deploy<App extends GatedContract>(
  chain: Chain,
  Contract: new (address: PublicKey) => App,
  { terms = {}, admin = undefined as PublicKey | undefined, isSetUp = true } = {},
) {
  const key = Mina.TestPublicKey.random();
  const app = new Contract(key);
  const options = { ...optionsFor(chain, key, terms), admin };
  const first = GatedPolicy.fromRequest(options.request);
  await chain.send(async () => {
    AccountUpdate.fundNewAccount(chain.payer);
    await app.deploy();
    if (isSetUp) await app.setUp(options);
  }, [key]);

  /** What an honest owner would prove for `method`, but for `claim`. It is valid for forty slots. */
  async function itemFor(method: string, claim: Claim = {}) {
    const { message, policy = first, network = NETWORK, app = key, outputs = [], ...rest } = claim;
    const { issuerRoots, revocationsRoot } = chain.registryState();
    const id = zkAppId(Field(hashText(network)), app);
    const { hash } = digestOf(message);
    const values = {
      audience: gatedAudience(id, Field(hashText(method)), hash),
      nonce: 1,
      scope: scopeWithin(id, Field(hashText(SCOPE))),
      nullifier: 7,
      issuersRoot: issuerRoots[0],
      revocationsRoot,
      validFrom: at(0),
      validUntil: at(40) - 1,
      inputsHash: policy.inputsHash,
      outputsHash: hashOutputs(outputs.map((output) => Field(output))),
      ownerTag: 2,
      ...rest,
    };
    const proof = await placeholderProof(Object.values(values).map((value) => Field(value)));
    return { proof, message: hash.toString() };
  }

  async function submissionFor(method: string, claim: Claim = {}) {
    const item = await itemFor(method, claim);
    const submission = await Submission.fromProof({ proof: item.proof, verificationKey }, item);
    const policy = GatedPolicy.toFields(claim.policy ?? first);
    submission.evidence.get().gated = { policy, outputs: claim.outputs ?? [] };
    return submission;
  }

  /** Proves `body` as if `lie` had been applied to the zkApp's state, for the real ledger to judge. */
  async function sendLying(
    lie: (update: AccountUpdate) => void,
    ...transaction: Parameters<Chain['prepare']>
  ) {
    const written = AccountUpdate.default(key);
    lie(written);
    const honest = chain.local.getAccount;
    const spy = jest.spyOn(chain.local, 'getAccount').mockImplementation((address, token) => {
      const account = honest(address, token);
      if (!address.equals(key).toBoolean()) return account;
      written.update.appState.forEach(({ isSome, value }, index) => {
        if (isSome.toBoolean()) account.zkapp!.appState[index] = value;
      });
      return account;
    });
    await (await chain.prepare(...transaction).finally(() => spy.mockRestore())).send();
  }

  const fields = () => Mina.getAccount(key).zkapp!.appState;
  const policyWith = (changes: Partial<GatedPolicy>) => new GatedPolicy({ ...first, ...changes });
  return {
    ...{ app, key, options, policy: first, policyWith, itemFor, submissionFor, sendLying, fields },
    state: () => readGatedState(fields()),
  };
}

export type Deployed<App extends GatedContract> = Awaited<ReturnType<typeof deploy<App>>>;
