import {
  discoverWallets,
  indexedDbStorage,
  localWallet,
  openWallet,
  workerProver,
  type Wallet,
  type WalletAdapter,
} from 'attesta/wallet';
import { PrivateKey } from 'o1js';
import { abbreviated, byId, el, walletAction } from './dom.js';

const DEMO_KEY_ITEM = 'attesta-demo-key-v1';

const storage = indexedDbStorage();
const prover = workerProver(
  () => new Worker(new URL('./prover.worker.ts', import.meta.url), { type: 'module' }),
);

/** Resolves once the visitor has picked a wallet and unlocked the store. */
export async function connectWallet(): Promise<Wallet> {
  const form = byId<HTMLFormElement>('connect');
  const extensions = await discoverWallets();
  const buttons = [
    ...extensions.map(({ name }) => el('button', 'primary', `Connect ${name}`)),
    el('button', extensions.length === 0 ? 'primary' : '', 'Use a demo key'),
  ];
  await walletAction('', async () => {
    byId('passphrase-hint').textContent =
      (await storage.read()) === undefined
        ? 'Choose one of 8 characters or more. It encrypts your credentials, and cannot be recovered.'
        : "It unlocks the credentials in this browser. If it is lost, clear this site's data.";
  });
  byId('wallets').replaceChildren(...buttons);

  return new Promise((resolve) => {
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      const extension = extensions[buttons.indexOf(event.submitter as HTMLButtonElement)];
      void walletAction('Unlocking…', async () => {
        const adapter = extension ?? demoWallet();
        const address = await adapter.getAddress();
        const passphrase = String(new FormData(form).get('passphrase'));
        const wallet = await openWallet({ adapter, storage, passphrase, prover });
        form.reset();
        form.hidden = true;
        showAccount(extension?.name, address);
        resolve(wallet);
      });
    });
  });
}

function demoWallet(): WalletAdapter {
  const key = localStorage.getItem(DEMO_KEY_ITEM) ?? PrivateKey.random().toBase58();
  localStorage.setItem(DEMO_KEY_ITEM, key);
  return localWallet(key);
}

function showAccount(extension: string | undefined, address: string): void {
  const chip = byId('account');
  chip.classList.toggle('demo', extension === undefined);
  chip.replaceChildren(el('strong', '', extension ?? 'Demo key'), abbreviated(address));
  chip.hidden = false;
}
