import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { previewCsv, type BulkOptions } from '../../src/bulk/issue.js';
import { attesta, CLI, runNode, scratchDirectory } from '../support/cli.js';
import { addressOf, owner } from '../support/people.js';

const directory = scratchDirectory();
const path = join(directory, 'people.csv');
const A = addressOf(owner);

function preview(header: string, rows: string[], options: Partial<BulkOptions> = {}) {
  writeFileSync(path, [`owner;${header}`, ...rows.map((row) => `${A};${row}`)].join('\n'));
  return previewCsv(path, options);
}

describe('warnings', () => {
  const numbers = [
    '$52,000.00',
    '85%',
    '52.000,00 €',
    'USD 12',
    '-£3',
    '(1,200.00)',
    '1,00,000',
    '72 kg',
  ];
  const dates = [
    '19. Juli 1992',
    '19 de julio de 1992',
    'Sunday, July 19th, 1992',
    '19JUL1992',
    '19 июля 1992 г.',
    '1992年7月19日',
    'Jul-92',
    '08/1964',
  ];

  test.each([
    ...numbers.map((cell) => [cell, 'not as a number']),
    ...dates.map((cell) => [cell, 'not as a date']),
    ['=SUM(A1:A3)', 'formula'],
  ])('%s is text with one warning, unless text was asked for', async (cell, doubt) => {
    const { sample, warnings } = await preview('x', [cell, cell, cell]);
    expect(sample.claims).toEqual({ x: cell });
    expect(warnings).toEqual([expect.stringMatching(`^line 2 and 2 more: x .*${doubt}`)]);
    const columns = new Map([['x', 'text']]);
    expect((await preview('x', [cell], { columns })).warnings).toEqual([]);
  });

  test('a number or date that is outvoted by text is named', async () => {
    const { warnings } = await preview('n;d', ['none;none', 'none;none', '12;4 Mar 1965']);
    expect(warnings).toEqual([
      expect.stringMatching(/^line 4: n .*not as a number/),
      expect.stringMatching(/^line 4: d .*not as a date/),
    ]);
  });

  test('ordinary text, codes and numbered keys get none', async () => {
    const rows = ['May;01067;true', '1900 May Street;10115;true', 'Class of 2020;7000-651;false'];
    expect((await preview('a;zip;age_over.18', rows)).warnings).toEqual([]);
    expect((await previewCsv('examples/people.csv', {})).warnings).toEqual([]);
  });

  test('a list with a gap is named', async () => {
    expect((await preview('r.0;r.1', ['a;b', ';b', ';c'])).warnings).toEqual([
      expect.stringMatching(/^line 3 and 1 more: r .*not as a list/),
    ]);
  });
});

describe('expiries and days', () => {
  const end = Date.parse('2020-01-31T23:59:59.999Z');

  test.each(['expirationDate', 'Expiration Date', 'valid_until'])(
    '%s ends validity',
    async (name) => {
      const { sample, warnings } = await preview(name, ['31/01/2020']);
      expect(sample.envelope.validUntil).toBe(end);
      expect(warnings).toEqual([]);
    },
  );

  test.each([
    ['Expiry Date', ['2020-01-31', '2021-01-31'], 'never expires'],
    ['expirationDate', ['43861', '43862'], 'never expires'],
    [
      'passport.expiry;validUntil',
      ['2020-01-31;2030-01-01', '2020-01-31;2031-01-01'],
      'valid until 2030',
    ],
    ['birthDate', ['1964', '1965'], 'part of a date'],
    ['Date of birth', ['1964-08', '08/1964'], 'part of a date'],
    ['birthDate', ['33804.25', '19920719'], 'a number, not as a date'],
    ['joined', ['1964-08', '1964-09', '1964-09-01'], 'not as a date'],
  ])('%s gets one warning for all its rows', async (header, rows, doubt) => {
    const { warnings } = await preview(header, rows);
    expect(warnings).toEqual([expect.stringMatching(`^line 2 and 1 more: .*${doubt}`)]);
  });

  test.each([
    ['expirationDate', '2020-01-31;2030-01-31'],
    ['expirationDate', '2030-01-31;2020-01-31'],
    ['Expiry Date', '2030-01-31;2020-01-31'],
  ])('validUntil and %s must agree (%s)', async (name, row) => {
    const problems: string[] = [];
    const { sample } = await preview(`validUntil;${name}`, [row, '2020-01-31;2020-01-31'], {
      skipBadRows: true,
      onBadRow: ({ problem }) => problems.push(problem),
    });
    expect(problems).toEqual([expect.stringContaining('disagree about the expiry')]);
    expect(sample).toMatchObject({ line: 3, envelope: { validUntil: end }, warnings: [] });
  });

  test.each(['2008-12-22T00:00:00+01:00', '2008-12-22T23:30:00-05:00', '22/12/2008 00:00'])(
    'a birth on %s keeps its written day',
    async (cell) => {
      expect((await preview('birthDate', [cell])).sample.claims).toEqual({
        birthDate: '2008-12-22',
      });
    },
  );
});

describe('the command', () => {
  test('--dry-run needs no key or directory, shows a row and writes nothing', async () => {
    await preview('pay;n;validUntil', ['$5;12345678901234567890;2099-01-31']);
    const args = ['issue', '--csv', path, '--dry-run', '--json'];
    const { code, stdout, stderr } = await attesta(args, { cwd: directory });
    expect(code).toBe(0);
    expect(stderr).toMatch(/^attesta: warning: line 2: pay is signed as text/);
    expect(JSON.parse(stdout)).toMatchObject({
      issued: 0,
      rows: 1,
      columns: { pay: 'text', n: 'number' },
      sample: {
        owner: A,
        validUntil: '2099-01-31T23:59:59.999Z',
        claims: { pay: '$5', n: { $number: '12345678901234567890' } },
      },
    });
    expect(readdirSync(directory)).toEqual(['people.csv']);
  });

  test('a real run needs --out', async () => {
    const args = ['issue', '--csv', resolve('examples/people.csv'), '--issuer', 'key.json'];
    expect(await attesta(args)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/required option '--out/),
    });
  });

  test('a row of 20 million commas is refused within a small heap', async () => {
    writeFileSync(path, `owner,a\n${A},1${','.repeat(20_000_000)}\n`);
    const run = await runNode([
      '--max-old-space-size=128',
      CLI,
      'issue',
      '--csv',
      path,
      '--dry-run',
    ]);
    expect(run).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/line 2: the row is larger than 2 MiB/),
    });
  });
});
