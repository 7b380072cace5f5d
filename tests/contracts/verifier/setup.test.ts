import { beforeAll, describe, expect, test } from '@jest/globals';
import { AccountUpdate, Bool, Field, Mina, Permissions, PublicKey, TokenId } from 'o1js';
import { PrivateKey, VerificationKey } from 'o1js';
import { markerAddress, VerifierSetup } from '../../../contracts/index.js';
import { VerifierSettings } from '../../../contracts/verifier/state.js';
import { IndexedMap } from '../../../src/core/indexed-map.js';
import {
  ISSUER_MAP_HEIGHT,
  viewOfIssuers,
} from '../../../src/presentation/request/registry-view.js';
import { policyOn, submissionFor } from '../../support/chain-statements.js';
import { CLOCK, NETWORK, newAddress, startChain, type Chain } from '../../support/chain.js';

const NOT_SIGNED = /Invalid signature on account_update/;
const PROVED_STATE = /Account_proved_state_precondition_unsatisfied/;

describe('between deploy and set-up', () => {
  test('a stranger cannot become the admin', async () => {
    const { send, registry, users } = await startChain({ initialize: false });
    await expect(send(() => registry.initialize(users[0]), users)).rejects.toThrow(NOT_SIGNED);
  });

  test('a stranger cannot choose the network or the clock', async () => {
    const { send, verifier, setup } = await startChain({ initialize: false });
    const own = VerifierSetup.sign(PrivateKey.random(), { network: NETWORK, ...CLOCK });
    const settings = new VerifierSettings({ ...setup.settings, network: Field(5) });
    for (const forged of [own, new VerifierSetup({ ...setup, settings })]) {
      await expect(send(() => verifier.initialize(forged))).rejects.toThrow(/key did not sign/);
    }
  });

  test('settings signed for a test network do not set up mainnet', async () => {
    const { send, verifier, setup, local } = await startChain({ initialize: false });
    local.getNetworkId = () => 'mainnet';
    await expect(send(() => verifier.initialize(setup))).rejects.toThrow(/key did not sign/);
  });

  test('nothing else works', async () => {
    const chain = await startChain({ initialize: false });
    const { send, registry, verifier, admin, setup } = chain;
    await expect(send(() => registry.offerAdmin(admin), [admin])).rejects.toThrow(/nobody holds/);
    await expect(send(() => registry.acceptAdmin())).rejects.toThrow(/nobody holds/);
    await expect(
      send(() => registry.register(admin, ['*'], viewOfIssuers([])), [admin]),
    ).rejects.toThrow(/nobody holds/);

    // The roots of a registry that is not set up are all zero.
    await send(() => verifier.initialize(setup));
    const policy = policyOn(chain, 'gate');
    const submission = await submissionFor(chain, policy);
    await expect(send(() => verifier.verify(policy, submission))).rejects.toThrow(PROVED_STATE);
  });
});

test('set-up stores its parameters, and runs once', async () => {
  const chain = await startChain();
  const { send, registry, verifier, registryKey, setup } = chain;
  expect(chain.verifierState()).toMatchObject(CLOCK);
  expect(chain.registryState().admin.toBase58()).toBe(chain.admin.toBase58());
  expect(chain.registryState().issuerRoots[0]).toBe(IndexedMap.from(ISSUER_MAP_HEIGHT).root);
  await expect(send(() => verifier.initialize(setup))).rejects.toThrow(PROVED_STATE);
  await expect(send(() => registry.initialize(newAddress()), [registryKey])).rejects.toThrow(
    PROVED_STATE,
  );
});

test('set-up refuses an empty admin and a senseless clock or name', async () => {
  const { send, registry, registryKey, verifierKey } = await startChain({ initialize: false });
  await expect(send(() => registry.initialize(PublicKey.empty()), [registryKey])).rejects.toThrow(
    /admin is the empty key/,
  );
  const sign = (changes: object) => () =>
    VerifierSetup.sign(verifierKey.key, { network: NETWORK, ...CLOCK, ...changes });
  expect(sign({ slotLength: 0 })).toThrow(/whole milliseconds/);
  expect(sign({ slotZero: 0.5 })).toThrow(/whole milliseconds/);
  expect(sign({ network: 'two words' })).toThrow(/network name/);
});

describe.each(['registryKey', 'verifierKey'] as const)('the %s alone', (name) => {
  let chain: Chain;
  beforeAll(async () => void (chain = await startChain()));

  const abuses: Record<string, (update: AccountUpdate) => void> = {
    'edit state': ({ update }) => AccountUpdate.setValue(update.appState[1], Field(1)),
    'dispatch an action': ({ body }) => {
      body.actions = AccountUpdate.Actions.fromList([[Field(1), Field(2), Field(3)]]);
    },
    'swap the verification key': ({ account }) =>
      account.verificationKey.set(VerificationKey.dummySync()),
    'loosen the permissions': ({ account }) => account.permissions.set(Permissions.initial()),
  };

  test.each(Object.keys(abuses))('cannot %s', async (abuse) => {
    const attempt = async () => abuses[abuse](AccountUpdate.createSigned(chain[name]));
    await expect(chain.send(attempt, [chain[name]])).rejects.toThrow(
      /Update_not_permitted|permission for this field is '(Impossible|Proof)'/,
    );
  });
});

test.each([true, false])('only a proof creates a marker (signed: %s)', async (isSigned) => {
  const { send, payer, verifierKey } = await startChain({ initialize: false });
  const token = TokenId.derive(verifierKey);
  const marker = markerAddress(Field(1));
  const attempt = async () => {
    AccountUpdate.fundNewAccount(payer);
    const owner = AccountUpdate.create(verifierKey);
    if (isSigned) owner.requireSignature();
    const child = AccountUpdate.default(marker, token);
    child.account.isNew.requireEquals(Bool(true));
    owner.approve(child);
  };
  await expect(send(attempt, [verifierKey])).rejects.toThrow(/Update_not_permitted_access/);
  expect(Mina.hasAccount(marker, token)).toBe(false);
});
