/** The visit to the verifier: its request, consent, the proof, and its verdict. */
import type { Matches, Wallet } from 'attesta/wallet';
import { askConsent } from './consent.js';
import { abbreviated, button, byId, el, sentence, valueText } from './dom.js';
import { showProgress, type ShowStep } from './progress.js';
import { showStage } from './stage.js';

interface Verdict {
  outputs: Record<string, unknown>;
  nullifier: string;
}

const ENDINGS: Record<string, string> = {
  CANCELLED: 'Cancelled',
  CONSENT_DECLINED: 'Declined',
  WALLET_DECLINED: 'Declined in your wallet',
};

export function showOffer(wallet?: Wallet): void {
  const claim = button('Claim a ticket', 'primary', () => wallet && claimTicket(wallet));
  claim.disabled = wallet === undefined;
  byId('stage').replaceChildren(
    el(
      'p',
      '',
      'The market must know that you are 18 or older, and that you have not claimed a ticket yet. It does not need to know who you are.',
    ),
    el('div', 'actions', claim),
    el(
      'p',
      'hint',
      wallet ? 'You will see what it asks before anything is signed.' : 'Connect a wallet first.',
    ),
  );
}

async function claimTicket(wallet: Wallet): Promise<void> {
  const again = (label: string): HTMLElement =>
    el(
      'div',
      'actions',
      button(label, '', () => claimTicket(wallet)),
    );
  const controller = new AbortController();
  let showStep: ShowStep | undefined;
  try {
    showStage('Reading the request…', '');
    const request = await post<object>('request', {});
    const matches = await wallet.attestation.find({ request });
    if (matches.problem)
      return showStage('No credential fits', 'outcome', reasons(matches), again('Try again'));

    const { presentation } = await wallet.attestation.prove({
      request,
      origin: location.origin,
      signal: controller.signal,
      onProgress: (progress) => showStep?.(progress),
      async consent(details) {
        const isApproved = await askConsent(details);
        if (isApproved) showStep = showProgress(() => controller.abort());
        return isApproved;
      },
    });
    showStep?.({ step: 'verifying' });
    const verdict = await post<Verdict>('answer', presentation);
    showStage('Accepted', 'outcome good', ticket(verdict), again('Try for a second ticket'));
  } catch (error) {
    const { code = '', isVerdict } = error as { code?: string; isVerdict?: boolean };
    const ending = ENDINGS[code];
    const title = ending ?? (isVerdict ? 'Refused' : 'That did not work');
    showStage(
      title,
      ending ? 'outcome' : 'outcome bad',
      el('p', '', ending ? 'No proof was sent to the site.' : sentence(error)),
      code === 'ALREADY_USED' &&
        el(
          'p',
          'hint',
          'The proof was new and valid, but your key gives this scope the same nullifier every time, whichever credential you use.',
        ),
      again('Try again'),
    );
  }
}

async function post<Reply>(route: string, body: object): Promise<Reply> {
  const response = await fetch(`/verifier/${route}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  }).catch(() =>
    Promise.reject(new Error('the site did not answer; is its server still running?')),
  );
  const reply = await response.json();
  if (response.ok) return reply;
  throw Object.assign(new Error(reply.message), {
    code: reply.code,
    isVerdict: response.status === 403,
  });
}

function reasons({ unfit }: Matches): HTMLElement {
  if (unfit.length === 0) return el('p', '', 'Your wallet is empty. Get a credential first.');
  return el('ul', 'stack', ...unfit.map(({ reason }) => el('li', 'notice', sentence(reason))));
}

function ticket({ outputs, nullifier }: Verdict): HTMLElement {
  const row = (term: string, value: Node | string): HTMLElement =>
    el('div', '', el('dt', '', term), el('dd', '', value));
  return el(
    'div',
    'ticket',
    el('p', 'stub', 'Admit one'),
    el(
      'div',
      '',
      el('p', 'hint', 'What the site learned'),
      el(
        'dl',
        '',
        row('age', '18 or older'),
        ...Object.entries(outputs).map(([key, value]) => row(key, valueText(value))),
        row('nullifier', abbreviated(nullifier)),
      ),
    ),
  );
}
