import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import Client from 'mina-signer';
import { Field, Mina, Nullifier, Signature, AccountUpdate } from 'o1js';
import { decodeMinaSignature } from '../../src/formats/zcred/wallet-signature.js';
import { startLocalnet, type Localnet } from '../../src/localnet/index.js';
import { auroWallet, discoverWallets, localWallet, palladWallet } from '../../src/wallet/index.js';
import { auroProvider } from '../support/auro.js';
import { palladProvider } from '../support/pallad.js';
import { addressOf, otherOwner, owner } from '../support/people.js';
import { failing } from './support.js';

const key = owner.toBase58();
const address = addressOf(owner);
const devnet = new Client({ network: 'devnet' });
const answering = (reply: unknown) => ({ request: async () => reply });
const rejecting = (error: unknown) => ({ request: () => Promise.reject(error) });

describe.each([
  ['Auro', () => auroWallet(auroProvider(key))],
  ['Pallad', () => palladWallet(palladProvider(key))],
  ['Local key', () => localWallet(key)],
])('%s', (name, connect) => {
  test('answers calls that are all made at once, in forms that o1js and issuers verify', async () => {
    const wallet = connect();
    const fields = [7n, Field.ORDER - 1n];
    const [subject, chainId, signed, signature, nullifier] = await Promise.all([
      wallet.getSubjectId(),
      wallet.getChainId(),
      wallet.sign({ message: 'héllo' }),
      wallet.signFields(fields),
      wallet.createNullifier(fields),
    ]);
    expect([wallet.name, subject, chainId]).toEqual([
      name,
      { type: 'mina:publickey', key: address },
      'mina:devnet',
    ]);
    expect(
      devnet.verifyMessage({
        data: 'héllo',
        publicKey: address,
        signature: decodeMinaSignature(signed),
      }),
    ).toBe(true);
    expect(
      Signature.fromBase58(signature).verify(owner.toPublicKey(), fields.map(Field)).toBoolean(),
    ).toBe(true);
    const read = Nullifier.fromJSON(nullifier);
    read.verify(fields.map(Field));
    expect(read.getPublicKey().toBase58()).toBe(address);
  });
});

describe.each([
  ['Auro', auroProvider, auroWallet, 50],
  ['Pallad', palladProvider, palladWallet, 400],
] as const)('%s at its prompt', (name, provide, adapt, timeoutMs) => {
  test('a declined prompt and an unanswered one are distinct, and neither blocks the next call', async () => {
    const provider = provide(key);
    const wallet = adapt(provider);
    await wallet.getAddress();
    provider.reaction = 'decline';
    await expect(wallet.signFields([1n])).rejects.toEqual(
      failing('WALLET_DECLINED', new RegExp(`declined in ${name}`)),
    );
    provider.reaction = 'ignore';
    await expect(adapt(provider, { timeoutMs }).signFields([1n])).rejects.toEqual(
      failing('WALLET_TIMEOUT'),
    );
    expect(await wallet.getAddress()).toBe(address);
  });
});

describe('Auro', () => {
  test('says when it is not connected, or still shows a prompt that timed out', async () => {
    const provider = auroProvider(key);
    const wallet = auroWallet(provider);
    await expect(wallet.signFields([1n])).rejects.toEqual(failing('WALLET_NOT_CONNECTED'));
    await wallet.getAddress();
    provider.reaction = 'ignore';
    await expect(auroWallet(provider, { timeoutMs: 20 }).signFields([1n])).rejects.toEqual(
      failing('WALLET_TIMEOUT'),
    );
    provider.reaction = 'approve';
    await expect(wallet.signFields([1n])).rejects.toEqual(failing('WALLET_BUSY'));
    provider.dismiss();
    expect(await wallet.signFields([1n])).toBe(devnet.signFields([1n], key).signature);
  });

  test('follows a switch of account and of network', async () => {
    const provider = auroProvider(key);
    const wallet = auroWallet(provider);
    await wallet.getAddress();
    Object.assign(provider, { privateKey: otherOwner.toBase58(), networkID: 'mina:mainnet' });
    expect([await wallet.getAddress(), await wallet.getChainId()]).toEqual([
      addressOf(otherOwner),
      'mina:mainnet',
    ]);
  });
});

test.each([
  [
    'an error that Auro returns',
    auroWallet(answering({ code: 1002, message: 'no' })),
    failing('WALLET_DECLINED'),
  ],
  [
    "Auro's other errors",
    auroWallet(rejecting({ code: 22001, message: 'a\nb' })),
    failing('WALLET_FAILED', /22001 a\\u000ab/),
  ],
  ['no account', auroWallet(answering([])), failing('WALLET_NOT_CONNECTED')],
  [
    'an answer of another shape',
    auroWallet(answering(null)),
    failing('WALLET_FAILED', /unexpected answer/),
  ],
  [
    'a rewrapped refusal',
    palladWallet(rejecting(new Error('4100 - 4001 - User Rejected'))),
    failing('WALLET_DECLINED'),
  ],
  [
    "Pallad's catch-all",
    palladWallet(rejecting(new Error('4100 - Unauthorized'))),
    failing('WALLET_FAILED', /4100/),
  ],
  [
    'an unknown method',
    palladWallet(rejecting(new Error('4200 - Unsupported'))),
    failing('WALLET_UNSUPPORTED'),
  ],
])('%s becomes a readable error', async (_name, wallet, error) => {
  await expect(wallet.getAddress()).rejects.toEqual(error);
});

test('bad arguments are refused at once', () => {
  expect(() => auroWallet(undefined as never)).toThrow(failing('WALLET_MISSING'));
  expect(() => auroWallet(auroProvider(key), { timeoutMs: Infinity })).toThrow(
    failing('VALUE_INVALID'),
  );
  expect(() => localWallet(address)).toThrow(failing('KEY_INVALID'));
});

describe('discovery', () => {
  const namesIn = async (target: EventTarget) =>
    (await discoverWallets({ target, waitMs: 1 })).map(({ name }) => name);

  test('finds each known wallet once, and opens no prompt', async () => {
    const auro = auroProvider(key);
    const target = Object.assign(new EventTarget(), { mina: auro });
    const announcements = [
      null,
      { info: { slug: 'other' }, provider: answering(0) },
      { info: { slug: 'pallad' }, provider: palladProvider(key) },
      { info: { slug: 'aurowallet' }, provider: auro },
      { info: { slug: 'aurowallet' }, provider: auro },
    ];
    target.addEventListener('mina:requestProvider', () => {
      for (const detail of announcements)
        target.dispatchEvent(new CustomEvent('mina:announceProvider', { detail }));
    });
    expect(await namesIn(target)).toEqual(['Auro', 'Pallad']);
    expect(auro.calls).toEqual([]);
  });

  test('falls back on window.mina, and finds nothing outside a browser', async () => {
    expect(await namesIn(Object.assign(new EventTarget(), { mina: auroProvider(key) }))).toEqual([
      'Auro',
    ]);
    expect(await namesIn(new EventTarget())).toEqual([]);
    expect(await discoverWallets()).toEqual([]);
  });
});

describe('sendTransaction', () => {
  let net: Localnet;
  let payer: Mina.TestPublicKey;
  let payee: Mina.TestPublicKey;
  let payment: Mina.Transaction<false, false>;

  beforeAll(async () => {
    net = await startLocalnet();
    [payer, payee] = net.node.blockchain.testAccounts;
    Mina.setActiveInstance(net.node.blockchain);
    payment = await Mina.transaction(
      { sender: payer, fee: 100_000_000, memo: 'für dich' },
      async () => {
        AccountUpdate.createSigned(payer).send({ to: payee, amount: 5 });
      },
    );
  });
  afterAll(() => net.close());

  test('Auro gets the JSON text, and the fee in MINA', async () => {
    const provider = auroProvider(payer.key.toBase58());
    const wallet = auroWallet(provider);
    await wallet.getAddress();
    expect(await wallet.sendTransaction(payment)).toEqual({ hash: '5JuAuroHash' });
    const { transaction, feePayer } = provider.calls.at(-1)!.params;
    expect(JSON.parse(transaction)).toEqual(JSON.parse(payment.toJSON()));
    expect(feePayer).toEqual({ fee: 0.1, memo: 'für dich' });
  });

  test.each(['mina:devnet', 'mina:mainnet'])(
    "Auro's signature is checked once, on %s",
    async (networkID) => {
      const provider = Object.assign(auroProvider(payer.key.toBase58()), { networkID });
      const wallet = auroWallet(provider);
      await wallet.getAddress();
      await wallet.sendTransaction(payment);
      await wallet.sendTransaction(payment);
      const prompts = provider.calls.filter(({ method }) => method === 'mina_sendTransaction');
      expect(prompts.map(({ params }) => params.onlySign)).toEqual([true, undefined, undefined]);
    },
  );

  test('a wallet from before Mesa sends nothing, and the error names the version needed', async () => {
    const old = { knowsMesa: false };
    const auro = auroWallet(Object.assign(auroProvider(payer.key.toBase58()), old));
    await auro.getAddress();
    await expect(auro.sendTransaction(payment)).rejects.toEqual(
      failing('WALLET_UNSUPPORTED', /nothing was sent.*after 2\.5\.1/),
    );
    const pallad = palladWallet(Object.assign(palladProvider(payer.key.toBase58()), old));
    await expect(pallad.sendTransaction(payment)).rejects.toEqual(
      failing('WALLET_UNSUPPORTED', /Pallad's signature.*Mesa/),
    );
  });

  test('Pallad signs first, then sends what it signed', async () => {
    const wallet = palladWallet(palladProvider(payer.key.toBase58()));
    expect(await wallet.sendTransaction(payment.toJSON())).toEqual({ hash: '5JuPalladHash' });
  });

  test('a local key pays through a node', async () => {
    const balance = () => net.node.blockchain.getAccount(payee).balance.toBigInt();
    const before = balance();
    const { hash } = await localWallet(payer.key, { endpoint: net.url }).sendTransaction(payment);
    expect(hash).toMatch(/^5J/);
    expect(balance() - before).toBe(5n);
  });

  test("a local key refuses another's transaction, junk, and sending with no node", async () => {
    const wallet = localWallet(key, { endpoint: net.url });
    await expect(wallet.sendTransaction(payment)).rejects.toEqual(failing('OWNER_MISMATCH'));
    await expect(wallet.sendTransaction('{}')).rejects.toEqual(
      failing('FORMAT_INVALID', /feePayer/),
    );
    await expect(localWallet(key).sendTransaction(payment)).rejects.toEqual(failing('URL_INVALID'));
  });
});
