import { mkdir, mkdtemp, readdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { PrivateKey } from 'o1js';
import { Credential } from '../credential/credential.js';
import { envelopeFor } from '../credential/envelope.js';
import { AttestaError, InputError } from '../errors.js';
import { fileError, jsonText, naming } from '../io/files.js';
import type { CellType } from './cells.js';
import { openSheet, type BadRow, type Person, type Sheet, type SheetOptions } from './people.js';

export interface BulkOptions extends SheetOptions {
  /** A new or empty directory, which gets one credential for each row. */
  out: string;
  /** Issue the good rows even though some are bad. By default nothing is then issued. */
  skipBadRows?: boolean;
  onBadRow?(row: BadRow): void;
  onProgress?(issued: number, total: number): void;
  signal?: AbortSignal;
}

export interface Findings {
  skipped: number;
  columns: Record<string, CellType>;
  /** One for each kind of doubt about a column, however many rows raise it. */
  warnings: string[];
}

export interface BulkResult extends Findings {
  issued: number;
}

export interface Review extends Findings {
  /** How many rows are good. */
  rows: number;
  /** The first good row. */
  sample: Person;
}

/** The parts of a warning that differ from row to row: its own expiry or type. */
const PARTICULARS = /(?<=valid until )\S+$|(?<=has one, ).*/;

/** Issues a credential for each row of a CSV file: all of them, or none. */
export async function issueFromCsv(
  path: string,
  key: PrivateKey,
  options: BulkOptions,
): Promise<BulkResult> {
  await checkOptions(options);
  return naming(path, async () => {
    const sheet = await openSheet(path, options);
    const { rows, skipped, columns, warnings } = await review(sheet, options);
    await fillDirectory(options.out, async (draft) => {
      let issued = 0;
      for await (const person of sheet.people()) {
        if (options.signal?.aborted)
          throw new InputError('CANCELLED', 'stopped; nothing was issued');
        if ('problem' in person) continue;
        const json = Credential.create(person.claims, key, person.envelope).toJSON();
        const name = `${String(person.line).padStart(6, '0')}-${json.owner}.json`;
        await writeFile(join(draft, name), jsonText(json), { mode: 0o600, flush: true });
        issued++;
        options.onProgress?.(issued, rows);
      }
    });
    return { issued: rows, skipped, columns, warnings };
  });
}

/** Checks a CSV file as `issueFromCsv` does, and signs nothing. */
export async function previewCsv(path: string, options: Partial<BulkOptions>): Promise<Review> {
  await checkOptions(options);
  return naming(path, async () => review(await openSheet(path, options), options));
}

async function checkOptions(options: Partial<BulkOptions>): Promise<void> {
  // A bad type or date among the options is one error, not one for each row.
  envelopeFor({}, { ...options, owner: PrivateKey.fromBigInt(1n).toPublicKey() });
  if (options.out !== undefined) await assertVacant(options.out);
}

/** Checks every row before the first is signed, since signing is the slow part. */
async function review(sheet: Sheet, options: Partial<BulkOptions>): Promise<Review> {
  let [good, bad] = [0, 0];
  let first: BadRow | undefined;
  let sample: Person | undefined;
  const doubts = new Map<string, { warning: string; line: number; more: number }>();
  for await (const row of sheet.people()) {
    if ('problem' in row) {
      bad++;
      first ??= row;
      options.onBadRow?.(row);
      continue;
    }
    good++;
    sample ??= row;
    for (const warning of row.warnings) {
      const kind = warning.replace(PARTICULARS, '');
      const seen = doubts.get(kind);
      if (seen) seen.more++;
      else doubts.set(kind, { warning, line: row.line, more: 0 });
    }
  }
  if (first !== undefined && (!options.skipBadRows || good === 0)) {
    throw new InputError(
      'CSV_BAD_ROWS',
      `nothing was issued: ${bad} of ${good + bad} rows ${bad === 1 ? 'is' : 'are'} bad, starting at line ${first.line}`,
    );
  }
  if (sample === undefined) throw new InputError('CSV_INVALID', 'there is no row below the header');
  const claimed = sheet.columns.filter(({ role }) => role === 'claim');
  const columns = Object.fromEntries(claimed.map(({ name, type }) => [name, type]));
  const warnings = [...doubts.values()].map(
    ({ warning, line, more }) => `line ${line}${more > 0 ? ` and ${more} more` : ''}: ${warning}`,
  );
  return { rows: good, skipped: bad, columns, warnings, sample };
}

async function assertVacant(directory: string): Promise<void> {
  const isVacant = await readdir(directory).then(
    (names) => names.length === 0,
    (error: NodeJS.ErrnoException) => error.code === 'ENOENT',
  );
  if (!isVacant || resolve(directory) === process.cwd()) {
    throw new InputError('FILE_EXISTS', `${directory} is in use; name a new directory`);
  }
}

/** Fills a draft beside `directory`, and renames it once it is whole. */
async function fillDirectory(
  directory: string,
  fill: (draft: string) => Promise<void>,
): Promise<void> {
  const target = resolve(directory);
  let draft: string | undefined;
  try {
    await mkdir(dirname(target), { recursive: true });
    draft = await mkdtemp(`${target}.draft-`);
    await fill(draft);
    // Windows does not rename onto an empty directory.
    await rmdir(target).catch(() => {});
    await rename(draft, target);
  } catch (error) {
    if (draft !== undefined) await rm(draft, { recursive: true, force: true });
    throw error instanceof AttestaError ? error : fileError('write', directory, error);
  }
}
