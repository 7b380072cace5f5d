import { byId, el } from './dom.js';

/** Replaces the verifier's panel, and moves the focus there so that it is read out. */
export function showStage(title: string, tone: string, ...content: (Node | false)[]): void {
  const heading = el('h3', tone, title);
  heading.tabIndex = -1;
  byId('stage').replaceChildren(heading, ...content.filter((node) => node !== false));
  heading.focus();
}
