import { InputError, RefusedError } from '../errors.js';
import { IssuerError, toHttpUrl } from './http.js';

export interface WaitOptions {
  /** Shows the user the issuer's login or check. Default: a centred popup. */
  open?(url: string): unknown;
  /** How long the user has for it. Default ten minutes. */
  timeoutMs?: number;
  /** Default 1,000. */
  pollMs?: number;
  signal?: AbortSignal;
}

export interface WindowOptions {
  target?: string;
  feature?: string;
}

const POPUP = { width: 600, height: 760 };

/** Opens the check's page, if there is one, and polls until the issuer is ready. */
export async function waitForCheck(
  page: string | undefined,
  isReady: (signal: AbortSignal) => Promise<boolean>,
  options: WaitOptions & { windowOptions?: WindowOptions },
): Promise<void> {
  const { timeoutMs = 600_000, pollMs = 1_000, windowOptions } = options;
  const open = options.open ?? ((url: string) => openPopup(url, windowOptions));
  const timeout = AbortSignal.timeout(timeoutMs);
  const signal = AbortSignal.any([timeout, ...(options.signal ? [options.signal] : [])]);
  try {
    if (page !== undefined) {
      // A javascript: URL would run in the caller's own origin.
      await unlessAborted(open(toHttpUrl(page, "the issuer's login page").href), signal);
    }
    while (!(await isReady(signal).catch(ignorePassingFault))) await pause(pollMs, signal);
  } catch (error) {
    if (!timeout.aborted) throw error;
    throw new RefusedError(
      'CHECK_TIMEOUT',
      `the login or check took more than ${timeoutMs / 1000} s`,
    );
  }
}

/** A restart or a rate limit should not cost the user the login they are in the middle of. */
function ignorePassingFault(error: unknown): false {
  const status = error instanceof IssuerError ? (error.status ?? 503) : 0;
  if ([429, 502, 503, 504].includes(status)) return false;
  throw error;
}

async function pause(ms: number, signal: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const elapsed = new Promise((resolve) => (timer = setTimeout(resolve, ms)));
  await unlessAborted(elapsed, signal).finally(() => clearTimeout(timer));
}

function unlessAborted(work: unknown, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}

function openPopup(url: string, { target = '_blank', feature }: WindowOptions = {}): void {
  if (typeof window === 'undefined') {
    throw new InputError('USAGE', 'outside a browser, pass open(url) to show the login');
  }
  const left = Math.round(window.screenX + (window.outerWidth - POPUP.width) / 2);
  const top = Math.round(window.screenY + (window.outerHeight - POPUP.height) / 2);
  const centred = `popup,width=${POPUP.width},height=${POPUP.height},left=${left},top=${top}`;
  if (window.open(url, target, feature ?? centred) === null) {
    throw new RefusedError('POPUP_BLOCKED', 'the login popup was blocked; allow popups and retry');
  }
}
