import type { WalletAdapter } from './adapter.js';
import { auroWallet } from './auro.js';
import type { ExtensionOptions, MinaProvider } from './extension.js';
import { palladWallet } from './pallad.js';

export interface DiscoverOptions extends ExtensionOptions {
  /** How long to listen for announcements. Default 300. */
  waitMs?: number;
  /** Default: the page's window. */
  target?: EventTarget & { mina?: MinaProvider };
}

interface Announcement {
  info?: { slug?: string };
  provider?: MinaProvider;
}

const ADAPTERS = { aurowallet: auroWallet, pallad: palladWallet };

/** The supported wallets in this browser; none elsewhere. It opens no prompt. */
export async function discoverWallets(options: DiscoverOptions = {}): Promise<WalletAdapter[]> {
  const { waitMs = 300, target = globalThis.window as DiscoverOptions['target'] } = options;
  if (target === undefined) return [];
  const providers = new Map<string | undefined, MinaProvider>();
  const note = (announcement: Announcement | null): void => {
    const { info, provider } = announcement ?? {};
    if (typeof provider?.request !== 'function' || providers.has(info?.slug)) return;
    providers.set(info?.slug, provider);
  };
  const listener = (event: Event): void => note((event as CustomEvent<Announcement>).detail);
  target.addEventListener('mina:announceProvider', listener);
  target.dispatchEvent(new Event('mina:requestProvider'));
  await new Promise((resolve) => setTimeout(resolve, waitMs));
  target.removeEventListener('mina:announceProvider', listener);

  // Auro also sets window.mina, which finds it if its announcement was missed.
  if (![...providers.values()].some((provider) => provider === target.mina)) {
    note({ info: { slug: 'aurowallet' }, provider: target.mina });
  }
  return Object.entries(ADAPTERS).flatMap(([slug, adapt]) => {
    const provider = providers.get(slug);
    return provider === undefined ? [] : [adapt(provider, options)];
  });
}
