import type { Evidence } from './evidence.js';

/** What the owner is told if the presentation's start shows that a credential is new. */
export function newCredentialWarning({ newUntil }: Evidence): string | undefined {
  if (newUntil === undefined) return undefined;
  const seconds = Math.ceil((newUntil - Date.now()) / 1000);
  return `the presentation's start shows that a credential is under a minute old; to hide that, prove in ${seconds} s or later`;
}
