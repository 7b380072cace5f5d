import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { issueFromCsv } from '../../src/bulk/issue.js';
import { openSheet, type SheetOptions } from '../../src/bulk/people.js';
import { Credential } from '../../src/credential/credential.js';
import { scratchDirectory } from '../support/cli.js';
import { addressOf, issuer, otherOwner, owner } from '../support/people.js';

const directory = scratchDirectory();
const path = join(directory, 'people.csv');
const [A, B] = [owner, otherOwner].map(addressOf);

/** Each row's claims, or its line and problem. */
async function read(content: string | Buffer, options: SheetOptions = {}) {
  writeFileSync(path, content);
  const rows: any[] = [];
  for await (const row of (await openSheet(path, options)).people()) {
    rows.push('problem' in row ? `${row.line}: ${row.problem}` : row.claims);
  }
  return rows;
}

async function readColumn(cells: string[], options?: SheetOptions) {
  const rows = await read(['owner;x', ...cells.map((cell) => `${A};${cell}`)].join('\n'), options);
  return rows.map((row) => (typeof row === 'string' ? row : row.x));
}

describe('files', () => {
  const table = [
    ['owner', 'name', 'zip'],
    [A, 'Zoë €', '01067'],
    [B, '"Lee, A;\nJr"', '10115'],
  ];
  const text = (delimiter = ',', end = '\n') =>
    table
      .map((row) => row.join(delimiter))
      .join('\n')
      .replaceAll('\n', end) + end;
  const expected = [
    { name: 'Zoë €', zip: '01067' },
    { name: 'Lee, A;\nJr', zip: '10115' },
  ];
  const legacy = Buffer.from(text(';').replace('€', '\x80'), 'latin1');

  test.each([
    ['commas', text()],
    ['semicolons and CRLF', text(';', '\r\n')],
    ['tabs and CR', text('\t', '\r')],
    ['a sep= line', `sep=~\n${text('~')}`],
    ['a byte-order mark', `\uFEFF${text()}`],
    ['UTF-16', Buffer.from(`\uFEFF${text('\t', '\r\n')}`, 'utf16le')],
    ['decomposed accents', text().normalize('NFD')],
    ['titles and empty rows', `Members, 5" list\n\n;;\n${text(';')};;\n\n`],
    ['padding', text(' , ').replace('Zoë €', '\u00a0Zoë €\u200b')],
    ['empty columns', text().replace(/(zip|\d{5})\n/g, '$1,,\n')],
    ['a repeated header', `${text()}owner,name,zip\n`],
    ['a formula that keeps a zero', text().replace('01067', '="01067"')],
  ])('%s', async (_name, content) => {
    expect(await read(content)).toEqual(expected);
  });

  test('a legacy code page must be named, and naming one does not garble Unicode', async () => {
    await expect(read(legacy)).rejects.toThrow(/--encoding windows-1252/);
    expect(await read(legacy, { encoding: 'windows-1252' })).toEqual(expected);
    expect(await read(text(), { encoding: 'windows-1252' })).toEqual(expected);
    await expect(read(legacy, { encoding: 'klingon' })).rejects.toThrow(/unknown encoding/);
  });

  test('a CRLF or a character split between chunks is read whole', async () => {
    const header = 'owner,a\r\n';
    const filler = 'x'.repeat(65_535 - header.length - A.length - 1);
    const rows = await read(`${header}${A},${filler}\r\n${A},${'ë'.repeat(32_760)}\r\nbad,1`);
    expect(rows).toEqual([
      { a: filler },
      { a: 'ë'.repeat(32_760) },
      expect.stringMatching(/^4: owner/),
    ]);
  });

  test.each([
    ['', /it is empty/],
    [`wallet,age\n${A},1`, /--owner-column/],
    [`${A},1\nowner,age\n${B},2`, /no header row/],
    [`owner,a,a\n${A},1,2`, /line 1: the columns a and a clash/],
    [`owner,a.b,a\n${A},1,2`, /the columns a\.b and a clash/],
    [`owner,a..b\n${A},1`, /a dot in a\.\.b would nest/],
    [`owner,${'a.'.repeat(50_000)}a\n${A},1`, /more than 32 levels/],
    [`owner,#REF!\n${A},1`, /the header #REF! is a spreadsheet's error/],
    [`owner,a\n${A},1${','.repeat(100_000)}`, /line 2: more than 100000 cells/],
    [`${A}\nowner\n${B}`, /no header row/],
    [`owner,a\n${A},1\n\n${B},"open\n${A},2\n`, /line 4: a quote is not closed/],
    ['PK\x03\x04', /workbook/],
  ])('an unusable table is refused (%#)', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test('bad rows carry the line that an editor shows', async () => {
    const lines = [
      'Title',
      '',
      'owner,note',
      `${A},"two`,
      'lines"',
      `${issuer.toBase58()},x`,
      '',
      `${A},x,y`,
      A,
    ];
    expect(await read(lines.join('\r\n'))).toEqual([
      { note: 'two\nlines' },
      '6: owner is not a valid Mina address (B62…)',
      '8: cell 3 is under no header',
      '9: the row has 1 of 2 cells',
    ]);
  });
});

describe('columns', () => {
  const stated = (type: string): SheetOptions => ({ columns: new Map([['x', type]]) });
  const bad = (problem: string) => expect.stringMatching(new RegExp(`^\\d+: x: .*${problem}`));

  test.each<[string[], unknown[], SheetOptions?]>([
    [
      ['7', '-2.50', '', '−3', '12345678901234567890'],
      [7, -2.5, undefined, -3, 12345678901234567890n],
    ],
    [
      ['10115', '80331', '01067'],
      ['10115', '80331', '01067'],
    ],
    [['+4366412345678'], ['+4366412345678']],
    [
      ['12', 'flat b', 'rear'],
      ['12', 'flat b', 'rear'],
    ],
    [
      ['21', '3O', '40'],
      [21, bad('not a number.*--column x=text'), 40],
    ],
    [['1010'], ['1010'], stated('text')],
    [['007'], [7], stated('number')],
    [['1'], [undefined], stated('skip')],
    [
      ['1.23E+11', '1.425E+02'],
      [bad('lost digits'), 142.5],
    ],
    [['1,5', '1.234', '1,234.5'], Array(3).fill(bad('--decimal-mark'))],
    [
      ['1.234', '0.5'],
      [1.234, 0.5],
    ],
    [
      ['1,5', '1.234', '1 234,5', '1.5'],
      [1.5, 1234, 1234.5, bad('decimal comma')],
      { decimalMark: ',' },
    ],
    [['1,234.5', '1.234', '1,5'], [1234.5, 1.234, bad('decimal point')], { decimalMark: '.' }],
    [
      ['TRUE', 'false', 'WAHR'],
      [true, false, true],
    ],
    [
      ['NO', 'SE'],
      ['NO', 'SE'],
    ],
    [['yes', '0', 'maybe'], [true, false, bad('not true or false')], stated('boolean')],
    [
      ['1965-03-04', '1965/3/4', '4 Mar 1965', 'March 4, 1965', '1965-03-04 00:00:00'],
      Array(5).fill('1965-03-04'),
    ],
    [
      ['25/12/1990', '01/02/2024'],
      ['1990-12-25', bad('--date-order')],
    ],
    [['01.02.2024', '12/25/1990'], ['2024-02-01', bad('not a day')], { dateOrder: 'dmy' }],
    [['01/02/2024'], ['2024-01-02'], { dateOrder: 'mdy' }],
    [
      ['1/2/24', '2023-02-30', '2024-01-02 09:30'],
      [bad('century'), bad('not a day'), bad('zone')],
    ],
    [['Zo\uFFFD'], [bad('damaged')]],
    [
      ['7/19/1992', '25/12/1990', '1990-01-02'],
      [...Array(2).fill(bad('day first on line 3 and the month first on line 2')), '1990-01-02'],
    ],
    [
      ['#N/A', '#REF!', '7'],
      [bad("spreadsheet's error"), bad("spreadsheet's error"), 7],
    ],
    [
      ['#1', '#FF00FF', '12E34', 'N/A', '#'],
      ['#1', '#FF00FF', '12E34', 'N/A', '#'],
    ],
  ])('%j', async (cells, values, options = {}) => {
    expect(await readColumn(cells, options)).toEqual(values);
  });

  test.each([
    ...['#N/A', '#REF!', '#DIV/0!', '#NAME?', '#WERT!', '#NV', '#¡VALOR!', '#ЗНАЧ!', 'Err:502'].map(
      (cell) => [cell, "spreadsheet's error"],
    ),
    ['########', 'too wide'],
    ...['1.23457E+11', '1,23457E+11', '1e+15', '1.23457E11'].map((cell) => [cell, 'lost digits']),
  ])('%s is not signed, even as text', async (cell, problem) => {
    for (const options of [{}, stated('text')]) {
      expect(await readColumn([cell, 'a', 'b'], options)).toEqual([bad(problem), 'a', 'b']);
    }
  });

  test('a validity column is read in one order too', async () => {
    expect(await read(`owner,validUntil\n${A},7/19/2092\n${B},25/12/2090`)).toEqual(
      Array(2).fill(expect.stringMatching(/validUntil: .*day first on line 3/)),
    );
  });

  test.each([
    [
      'course.0,grade.0,course.1,grade.1',
      'Anatomy,,Ethics,A',
      { course: ['Anatomy', 'Ethics'], grade: { 1: 'A' } },
    ],
    ['age_over.16,age_over.18', 'true,false', { age_over: { 16: true, 18: false } }],
    ['tel.1,tel.2', 'a,b', { tel: { 1: 'a', 2: 'b' } }],
    ['r.0.x,r.1.x,r.2.x', 'a,,c', { r: { 0: { x: 'a' }, 2: { x: 'c' } } }],
    ['r.0,r.1', 'a,', { r: ['a'] }],
    ['Home address.Apt\\. No', 'a', { 'Home address': { 'Apt. No': 'a' } }],
  ])('%s keeps each value under its header', async (header, row, claims) => {
    expect(await read(`owner,${header}\n${A},${row}`)).toEqual([claims]);
  });

  test.each(['Amt. Paid', 'No.', 'U.S. Citizen', 'D.O.B', 'Rate 2.5%', 'Fee (excl.VAT)', '.NET'])(
    '%s does not nest',
    async (name) => expect(await read(`owner,${name}\n${A},x`)).toEqual([{ [name]: 'x' }]),
  );

  test('dotted headers nest, and numbered ones make a list', async () => {
    expect(
      await read(`Wallet,a.b,a.c.d,a\\.b,r.1,r.0,__proto__.x\n${A},p,q,s,u,t,v`, {
        ownerColumn: 'wallet',
      }),
    ).toEqual([
      { a: { b: 'p', c: { d: 'q' } }, 'a.b': 's', r: ['t', 'u'], ['__proto__']: { x: 'v' } },
    ]);
  });

  test('a stated type needs an existing column and a known type', async () => {
    await expect(read(`owner,y\n${A},1`, stated('text'))).rejects.toThrow('there is no column x');
    await expect(readColumn(['1'], stated('int'))).rejects.toThrow("a column's type is");
  });
});

describe('issuing', () => {
  const good = `owner,age,Valid until\n${A},21,2031-05-06\n${B},17,\n`;
  const issue = (content: string, name: string, options = {}) => {
    writeFileSync(path, content);
    return issueFromCsv(path, issuer, { out: join(directory, name), ...options });
  };
  const leftBehind = (name: string) =>
    readdirSync(directory).filter((entry) => entry.startsWith(name));

  test('each row becomes a private file with a valid credential', async () => {
    const result = await issue(good, 'all', { type: 'Member', validUntil: '2040-01-01' });
    expect(result).toEqual({ issued: 2, skipped: 0, columns: { age: 'number' }, warnings: [] });
    const files = [`000002-${A}.json`, `000003-${B}.json`].map((name) =>
      join(directory, 'all', name),
    );
    expect(files.map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);
    expect(
      files.map((file) => Credential.recreate(readFileSync(file, 'utf8')).toJSON()),
    ).toMatchObject([
      { owner: A, type: 'Member', claims: { age: 21 }, validUntil: '2031-05-06T23:59:59.999Z' },
      { owner: B, type: 'Member', claims: { age: 17 }, validUntil: '2040-01-01T23:59:59.999Z' },
    ]);
  });

  test('a roll of owners alone is issued, and a title is not taken for its header', async () => {
    expect(await issue(`Members\nowner\n${A}\n${B}\n`, 'roll')).toMatchObject({ issued: 2 });
    const file = readFileSync(join(directory, 'roll', `000004-${B}.json`), 'utf8');
    expect(Credential.recreate(file).claims).toEqual({});
    expect(await read(`Owner\nowner;a\n${A};x`)).toEqual([{ a: 'x' }]);
  });

  test('one bad row stops everything, unless bad rows are to be skipped', async () => {
    const lines: number[] = [];
    const content = `${good}nobody,3,\n${A},old,\n`;
    const onBadRow = ({ line }: { line: number }) => lines.push(line);
    await expect(issue(content, 'some', { onBadRow })).rejects.toThrow('2 of 4 rows are bad');
    expect(lines).toEqual([4, 5]);
    expect(leftBehind('some')).toEqual([]);
    expect(await issue(content, 'some', { skipBadRows: true })).toMatchObject({
      issued: 2,
      skipped: 2,
    });
  });

  test('an interrupted run leaves nothing', async () => {
    const stop = new AbortController();
    const run = issue(good, 'stopped', { signal: stop.signal, onProgress: () => stop.abort() });
    await expect(run).rejects.toMatchObject({ code: 'CANCELLED' });
    expect(leftBehind('stopped')).toEqual([]);
  });

  test('a directory in use is left alone', async () => {
    mkdirSync(join(directory, 'used', 'inner'), { recursive: true });
    await expect(issue(good, 'used')).rejects.toMatchObject({ code: 'FILE_EXISTS' });
    expect(existsSync(join(directory, 'used', 'inner'))).toBe(true);
  });
});
