import type { Consent } from 'attesta/wallet';
import { abbreviated, button, el, sentence } from './dom.js';
import { showStage } from './stage.js';

/** The consent screen. It says only what the wallet read from the request itself. */
export function askConsent({
  origin,
  explanation,
  revealed,
  attributes,
  warnings,
}: Consent): Promise<boolean> {
  // Plain words need no quotes beside their name; anything else keeps them.
  const values = revealed.map(({ path, value }) =>
    el('span', '', `${path}: `, el('strong', '', value.replace(/^"(\p{L}+(?: \p{L}+)*)"$/u, '$1'))),
  );
  const hidden = attributes
    .filter(({ use }) => use !== 'revealed')
    .map(({ path, use }) =>
      el('span', '', path, use === 'tested' && el('small', '', ' (apart from what is proved)')),
    );

  return new Promise((resolve) =>
    showStage(
      `${origin} asks for a proof`,
      '',
      el(
        'div',
        'terms',
        terms('Proved', explanation.proves),
        terms('Revealed', values.length > 0 ? values : ['nothing more']),
        terms('Hidden', [...hidden, explanation.hides]),
      ),
      el(
        'p',
        'hint',
        ...shortenAddresses(`It trusts ${explanation.trusts.join(', ') || 'no issuer'}. `),
        explanation.recognition,
      ),
      ...warnings.map((warning) => el('p', 'notice warn', sentence(warning))),
      el(
        'div',
        'actions',
        button('Approve and prove', 'primary', () => resolve(true)),
        button('Decline', '', () => resolve(false)),
      ),
    ),
  );
}

function terms(title: string, lines: (Node | string)[]): HTMLElement {
  const list = el('ul', '', ...lines.map((line) => el('li', '', line)));
  return el('section', title.toLowerCase(), el('h4', '', title), list);
}

function shortenAddresses(text: string): (Node | string)[] {
  return text.split(/(B62\w{52})/).map((part, index) => (index % 2 ? abbreviated(part) : part));
}
