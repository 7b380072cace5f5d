// The guard's comparisons, on changes that they must refuse and changes that they must allow.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { Command, Option } from 'commander';
import { runNode, scratchDirectory } from '../support/cli.js';

const scratch = scratchDirectory();
const tool = (name: string) => import(`./${name}.mjs`);

describe('types', () => {
  const released = `
    export type ErrorCode = 'USAGE' | 'LIMIT_EXCEEDED';
    export interface Store { spend(key: bigint): Promise<boolean>; }
    export interface Options { store?: Store; }
    export interface Result { code: ErrorCode; count: number; }
    export class Client { send(to: string | number): Result; }
    export function open(client: Client, options: Options): Promise<Result>;
    export const limit: number;`;
  const changes: [string, string, string, RegExp?][] = [
    ['a removed export', 'export const limit', 'const limit', /limit was removed/],
    ['a removed member', 'count: number;', '', /count was removed/],
    ['a removed option', 'store?: Store;', '', /store was removed/],
    ['a narrowed parameter', 'string | number', 'string', /send\(to\) was narrowed/],
    ['a widened result', 'count: number', 'count: number | null', /count was widened/],
    ['a required parameter', 'Options)', 'Options, more: 1)', /new required parameter/],
    ['a required option', 'store?:', 'store:', /store is newly required/],
    ['more to implement', 'Store {', 'Store { close(): void;', /close is newly required/],
    ['a wider call of a user', 'key: bigint', 'key: bigint | string', /spend\(key\) was widened/],
    ['a new export', 'export const', 'export const more: 1; export const'],
    ['a new error code', "'USAGE'", "'USAGE' | 'NEW'"],
    ['a wider parameter', 'string | number', 'string | number | null'],
    ['an optional parameter', 'Options)', 'Options, more?: 1)'],
    ['an optional member', 'Store {', 'Store { close?(): void;'],
    ['more in a result', 'count: number;', 'count: number; more: 1;'],
    ['more in a class', 'Client {', 'Client { private x; close(): void;'],
    ['a base class', 'class Client {', 'class Client extends Base {} export class Base {'],
  ];
  let breaks: string[][];

  beforeAll(async () => {
    const { typeBreaks } = await tool('compare-types');
    const frozen = join(scratch, 'frozen.d.ts');
    const modules = changes.map((_, index) => `declare module 'entry/${index}' {${released}}`);
    writeFileSync(frozen, modules.join('\n'));
    const files = changes.map(([, from, to], index) => {
      const file = join(scratch, `${index}.d.ts`);
      writeFileSync(file, `${released.replace(from, to)} export {};`);
      return file;
    });
    const found: string[] = typeBreaks(frozen, { ...files });
    breaks = changes.map((_, index) => found.filter((line) => line.startsWith(`${index} `)));
  });

  changes.forEach(([name, , , refusal], index) =>
    test(`${name} is ${refusal ? 'refused' : 'allowed'}`, () => {
      expect(breaks[index].join('\n')).toMatch(refusal ?? /^$/);
    }),
  );
});

describe('flags', () => {
  const format = (flags = '--format <name>') => new Option(flags).choices(['a', 'b']).default('a');
  const required = new Option('--new <x>').makeOptionMandatory();

  test.each<[Option[], string[]]>([
    [[format().choices(['a', 'b', 'c']), new Option('--new')], []],
    [[], ['run --format was removed']],
    [[format(), required], ['run --new is newly required']],
    [[format().choices(['a'])], ['run --format has fewer choices']],
    [[format().default('b')], ['run --format has another default']],
    [[format('--format')], ['run --format takes its value differently']],
  ])('change %#', async (options, expected) => {
    const { commandBreaks, describeCommands } = await tool('surface');
    const commandWith = (all: Option[]) =>
      describeCommands(all.reduce((run, option) => run.addOption(option), new Command('run')));
    expect(commandBreaks(commandWith([format()]), commandWith(options))).toEqual(expected);
  });
});

test('one more gate in an operation is refused', async () => {
  const script = `
    import { Field, Provable } from 'o1js';
    import { internal, readJson } from './tests/release/built.mjs';
    import { specBreaks } from './tests/release/circuits.mjs';
    const operation = (await internal('OPERATIONS')).greaterThanOrEqual;
    const { circuit } = operation;
    operation.circuit = (...operands) => {
      Provable.witness(Field, () => 1).assertBool();
      return circuit(...operands);
    };
    const { adult } = readJson('api/release-1/specs.json');
    console.log((await specBreaks({ adult }, {})).join());`;
  expect(await runNode(['--input-type=module', '-e', script])).toEqual({
    code: 0,
    stdout: 'adult has other constraints,adult has other constraints off-chain\n',
    stderr: '',
  });
});
