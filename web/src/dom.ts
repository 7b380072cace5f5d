type Child = Node | string | false | undefined;

/** Builds an element. Strings become text nodes, so nothing on this page is ever parsed as HTML. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function button(
  label: string,
  className: string,
  onClick: () => unknown,
): HTMLButtonElement {
  const element = el('button', className, label);
  element.type = 'button';
  element.addEventListener('click', onClick);
  return element;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** An address or a field element, by its two ends. */
export function abbreviated(text: string): HTMLElement {
  const code = el('code', '', text.length > 16 ? `${text.slice(0, 8)}…${text.slice(-6)}` : text);
  code.title = text;
  return code;
}

/** A claim's value for display. */
export function valueText(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  return JSON.stringify(value, (_key, item) => (typeof item === 'bigint' ? String(item) : item));
}

/** The library's messages are lower-case clauses. */
export function sentence(message: unknown): string {
  const text = message instanceof Error ? message.message : String(message);
  const capitalised = /^https?:/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
  return capitalised.replace(/[^.]$/, '$&.');
}

let isBusy = false;

/** Runs one wallet action at a time, and shows its progress or its failure in the wallet's panel. */
export async function walletAction(status: string, work: () => Promise<void>): Promise<void> {
  if (isBusy) return;
  isBusy = true;
  byId('wallet-status').textContent = status;
  byId('wallet-error').textContent = '';
  try {
    await work();
  } catch (error) {
    byId('wallet-error').textContent = sentence(error);
  } finally {
    isBusy = false;
    byId('wallet-status').textContent = '';
  }
}
