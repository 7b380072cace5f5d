import type { Progress } from 'attesta/wallet';
import { button, el } from './dom.js';
import { showStage } from './stage.js';

const STEPS = {
  starting: 'Start the prover',
  signing: 'Sign with your wallet',
  compiling: 'Prepare the proving keys',
  proving: 'Make the proof',
  verifying: 'Send the proof to the site',
};
const KEYS = { cached: 'from this browser’s cache', compiled: 'compiled, and kept for next time' };

export type Step = keyof typeof STEPS;
export type ShowStep = (progress: { step: Step; keys?: Progress['keys'] }) => void;

/** Shows the steps of a proof, and returns the function that moves on to the next. */
export function showProgress(onCancel: () => void): ShowStep {
  const steps = Object.keys(STEPS) as Step[];
  const items = steps.map((step) => el('li', '', STEPS[step]));
  const announcement = el('p', 'unseen');
  announcement.role = 'status';
  const cancel = button('Cancel', '', onCancel);
  showStage(
    'Proving in your browser',
    '',
    el('ol', 'steps', ...items),
    el(
      'p',
      'hint',
      'The first proof can take a few minutes. Your credential stays on this device.',
    ),
    el('div', 'actions', cancel),
    announcement,
  );

  const showStep: ShowStep = ({ step, keys }) => {
    const current = steps.indexOf(step);
    items.forEach((item, index) => {
      item.classList.toggle('done', index < current);
      item.ariaCurrent = index === current ? 'step' : null;
    });
    if (keys) items[steps.indexOf('compiling')].append(el('small', '', KEYS[keys]));
    announcement.textContent = STEPS[step];
    cancel.disabled = step === 'verifying';
  };
  showStep({ step: 'starting' });
  return showStep;
}
