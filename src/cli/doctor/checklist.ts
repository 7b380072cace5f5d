import { messageOf } from '../../errors.js';
import { printable, withoutKeys } from '../../io/text.js';

export interface Finding {
  status: 'ok' | 'warning' | 'failed' | 'skipped';
  detail: string;
  mend: string | null;
}

export const ok = (detail: string): Finding => ({ status: 'ok', detail, mend: null });
export const skipped = (detail: string): Finding => ({ status: 'skipped', detail, mend: null });
export const warning = (detail: string, mend: string): Finding => ({
  status: 'warning',
  detail,
  mend,
});
export const failed = (detail: string, mend: string): Finding => ({
  status: 'failed',
  detail,
  mend,
});

export const NEEDS_DAEMON = skipped('it needs a synced daemon of the right network');
export const OTHER_DAEMON = 'Try again, or correct "url" in config.json.';
export const OTHER_ARCHIVE = 'Try again, or correct "archiveUrl" in config.json.';

export class Checklist {
  readonly checks: ({ name: string } & Finding)[] = [];

  add(name: string, finding: Finding): void {
    const detail = printable(withoutKeys(finding.detail).split('\n')[0]);
    this.checks.push({ name, ...finding, detail });
  }

  /** An error fails the check of this name, and stops no other. */
  async attempt<T>(name: string, mend: string, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.add(name, failed(messageOf(error), mend));
      return undefined;
    }
  }

  async check(name: string, mend: string, work: () => Promise<Finding>): Promise<void> {
    const finding = await this.attempt(name, mend, work);
    if (finding) this.add(name, finding);
  }

  get failures(): number {
    return this.checks.filter(({ status }) => status === 'failed').length;
  }

  toString(): string {
    const lines = this.checks.map(({ name, status, detail, mend }) => {
      const mark = status === 'failed' ? 'FAILED' : status;
      const stop = /[.?]$/.test(detail) ? '' : '.';
      const advice = mend === null ? '' : `${stop} ${mend}`;
      return `${mark.padEnd(8)}${printable(name)}: ${detail}${advice}`;
    });
    const verdict = this.failures === 0 ? 'No check failed.' : `${this.failures} check(s) failed.`;
    return [...lines, verdict].join('\n');
  }
}
