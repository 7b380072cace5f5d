import type { HeldCredential, Wallet } from 'attesta/wallet';
import { abbreviated, button, byId, el, valueText, walletAction } from './dom.js';

/** Shows the stored credentials as cards, and the form that gets another. */
export async function showHoldings({ attestation }: Wallet): Promise<void> {
  const cards = byId('cards');
  const issuing = byId<HTMLDetailsElement>('issuing');
  const form = byId<HTMLFormElement>('issue');

  const refresh = async (): Promise<void> => {
    const held = await attestation.list();
    cards.replaceChildren(...held.map((credential) => card(credential, () => remove(credential))));
    issuing.open = held.length === 0;
    (issuing.open ? form.querySelector('input') : cards)?.focus();
  };
  const remove = async ({ credentialId }: HeldCredential): Promise<void> => {
    if (!confirm('Remove this credential? Only its issuer can give you another.')) return;
    await walletAction('Removing…', () => attestation.remove(credentialId).then(refresh));
  };
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void walletAction('Signing the issuer’s challenge…', async () => {
      await attestation.create({ claims: Object.fromEntries(new FormData(form)) });
      await refresh();
    });
  });

  await attestation.initialize({ endpoint: `${location.origin}/issuer/issuers/demo-unchecked` });
  byId('holdings').hidden = false;
  await refresh();
}

function card(held: HeldCredential, onRemove: () => unknown): HTMLElement {
  const claims = Object.entries(held.claims).map(([key, value]) =>
    el('div', '', el('dt', '', key), el('dd', '', valueText(value))),
  );
  const until = held.expiration === null ? 'No expiry' : `Until ${held.expiration.slice(0, 10)}`;
  return el(
    'li',
    'card',
    el('div', 'edge', el('h3', '', held.type ?? held.format), button('Remove', '', onRemove)),
    el('dl', '', ...claims),
    el('div', 'edge', el('span', '', 'Issuer ', abbreviated(held.issuer)), el('span', '', until)),
  );
}
