import { expect, test } from '@jest/globals';
import { parseInputText, readSpec, Rule } from '../../src/frontends/index.js';
import { addressOf, owner } from '../support/people.js';
import { outputsOf, shapeOf } from './support.js';

const address = addressOf(owner);

test.each([
  ['x gte 18', 'number', 18, 17.999],
  ['x>-1.5', 'number', -1, -1.5],
  ['x lt 9007199254740993', 'number', 9007199254740992n, 9007199254740993n],
  ['x lte 0.100000000000000001', 'number', 0.1, { $number: '0.100000000000000002' }],
  ['x eq TRUE', 'boolean', true, false],
  ['x lt 1970-01-01', 'date', '1965-03-04', '1970-01-01'],
  ['age(x) gte 18', 'date', '1965-03-04', '9000-01-01'],
  [`x eq ${address}`, 'publicKey', address, undefined],
  ['  x  eq  Zoe\u0308 Müller ', 'string', 'Zoë Müller', 'Zoe'],
  ['x eq "18"', 'string', '18', 18],
  ["x ne '2024-01-01'", 'string', '2024-01-01T00:00Z', '2024-01-01'],
  ['x eq 01234', 'string', '01234', '1234'],
  ['x eq 01/02/2024', 'string', '01/02/2024', '2024-02-01'],
  ['x eq credential.y', 'string', 'credential.y', 'y'],
  ['x ne null', 'any', 0, null],
  ['x oneOf AT, "D,E" ,2024-01-01', 'string', 'D,E', 'D'],
  ['x notOneOf 004, 364', 'string', '276', '364'],
  ['x notOneOf 364,004', 'string', '276', '004'],
  ['x notOneOf North Korea, Congo (Kinshasa), Côte d’Ivoire', 'string', 'Peru', 'North Korea'],
  ['x notOneOf "IR KP"', 'string', 'IR', 'IR KP'],
  ['x ne North Korea', 'string', 'Peru', 'North Korea'],
  ['x ne N/A', 'string', 'A', 'N/A'],
  ['x ne "IR\\u0020"', 'string', 'IR', 'IR '],
  ['x eq (none)', 'string', '(none)', 'none'],
  ['x notOneOf 1,2', 'number', 3, 2],
  ['x contains editor', 'list', ['editor'], ['reader']],
  ['x exists', undefined, null, undefined],
])('%s', (rule, type, good, bad) => {
  expect(shapeOf({ rules: [rule] }).x).toBe(type);
  expect(outputsOf({ rules: [rule] }, { x: good })).toEqual({});
  expect(() => outputsOf({ rules: [rule] }, bad === undefined ? {} : { x: bad })).toThrow(
    expect.objectContaining({ name: 'RefusedError' }),
  );
});

test('paths may hold spaces, dots, positions and operator words', () => {
  const rules = [
    'first name eq Zoë',
    'a\\.b eq 1',
    'a.b eq 2',
    'roles.1 eq y',
    '"x gte y" eq 3',
    '__proto__ eq 4',
  ];
  const claims = {
    'first name': 'Zoë',
    'a.b': 1,
    a: { b: 2, c: [true] },
    roles: ['x', 'y'],
    'x gte y': 3,
    ['__proto__']: 4,
  };
  expect(outputsOf({ rules, reveal: ['a.c', 'a\\.b', 'a.c'] }, claims)).toEqual({
    'a.c': [true],
    'a\\.b': 1,
  });
});

test.each([
  [['age'], 'a rule is a path, an operator and a value'],
  [['age above 18'], 'operators: eq, ne, lt'],
  [['age gte'], 'gte takes a value'],
  [['age exists 1'], 'exists takes no value'],
  [['born lt 01/02/2024'], 'lt needs a number or an ISO date'],
  [['born ne 2023-02-29'], 'not a real ISO date'],
  [[`who ne ${address.slice(0, -1)}`], 'not a valid Mina address'],
  [['x eq 0.1234567890123456789'], 'at most 18 decimal places'],
  [['country ne US and age gte 18'], 'a rule takes one condition'],
  [['country notOneOf [US, CA]'], 'plain values'],
  [['age gte 18', 'age eq old'], 'rule "age eq old" (equals): cannot compare a number with text'],
  [
    ['roles contains x', 'roles.0 eq y'],
    'credential.roles is used both as a whole and by its members',
  ],
])('%j is refused', (rules, message) => {
  expect(() => readSpec({ rules })).toThrow(message);
});

test.each([
  ...['(IR, KP)', '{IR, KP}', '(IR)', '（IR, KP）', 'IR, KP)'].map((list) => [
    list,
    'has brackets',
  ]),
  ...[
    'IR KP',
    'Iran Cuba',
    'IR;KP',
    'IR|KP',
    'IR/KP',
    'IR，KP',
    'IR KP, SY',
    'IR, KP or SY',
    'IR, KP;',
    'IR, KP.',
    'IR, KP # two',
  ].map((list) => [list, 'separate values with commas']),
  ...['“IR”, “KP”', '‘IR’', '`IR`'].map((list) => [list, 'straight quotes']),
  ['IR\u200b, KP', 'U+200B'],
  ['"IR ", "KP"', 'a stray space'],
  ['"IR, KP"', 'quote each by itself'],
  ['"[IR, KP]"', 'quote each by itself'],
  ['31/01/2024, 2024-02-01', 'not an ISO date'],
  ['IR, KP,', 'a value is missing'],
])('the block list %s is refused', (list, message) => {
  expect(() => readSpec({ rules: [`country notOneOf ${list}`] })).toThrow(message);
});

test.each(['IR, KP', 'IR KP', 'IR,', '(IR)', '“IR”', 'IR\u2060', 'Iran or Cuba'])(
  'ne %s is refused',
  (value) => expect(() => readSpec({ rules: [`country ne ${value}`] })).toThrow('the value'),
);

test.each([
  ['Iran, Cuba', 'takes an array'],
  [['IR', ' KP'], 'a stray space'],
  [[address.slice(0, -1)], 'not a valid Mina address'],
])('a Rule that blocks %j is refused', (value, message) => {
  expect(() => readSpec({ rules: [new Rule('x', 'notOneOf', value)] })).toThrow(message);
});

test('a Rule takes JavaScript values, and says the same as its text', () => {
  const rules = [
    new Rule('born', 'lt', new Date(0)),
    new Rule('n', 'oneOf', [1, 2n]),
    new Rule('s', 'eq', '18'),
  ];
  expect(readSpec({ rules }).spec.hash).toBe(
    readSpec({ rules: ['born lt 1970-01-01', 'n oneOf 1, 2', 's eq "18"'] }).spec.hash,
  );
  expect(() => new Rule('age', 'over' as never, 18)).toThrow('unknown operation over');
});

test('a caller may declare the credential, and supply the types that stay open', () => {
  const { spec } = readSpec({
    rules: ['age gte 18'],
    reveal: ['name', 'age'],
    attestation: (type) => ({
      role: 'attestation',
      kind: 'signature',
      type,
      options: { type: 'Id' },
    }),
    attributeType: ([key]) => (key === 'name' ? 'string' : 'uint8'),
  });
  expect(spec.inputs.credential).toMatchObject({
    type: {
      record: [
        ['age', 'number'],
        ['name', 'string'],
      ],
    },
    options: { type: 'Id' },
  });
});

test('an input is read as its type asks', () => {
  expect(parseInputText('string', '007')).toBe('007');
  expect(parseInputText('number', ' 007 ')).toBe(7);
  expect(parseInputText('number', '0.100000000000000001')).toEqual({
    $number: '0.100000000000000001',
  });
  expect(parseInputText('field', `${10n ** 70n}`)).toBe(10n ** 70n);
  expect(parseInputText('boolean', 'false')).toBe(false);
  expect(parseInputText('date', '2024-02-29T00:00Z')).toBe('2024-02-29');
  expect(parseInputText('publicKey', address)).toBe(address);
  expect([...(parseInputText({ bytes: 2 }, '0x01ff') as Uint8Array)]).toEqual([1, 255]);
  expect(parseInputText({ array: 'uint8', length: 2 }, '[1, 2]')).toEqual([1, 2]);
  expect(() => parseInputText('date', '01/02/2024')).toThrow('must be an ISO date');
  expect(() => parseInputText('number', '1,5')).toThrow('must be a number');
  expect(() => parseInputText('uint8', '256')).toThrow('must be a UInt8');
  expect(() => parseInputText('field', `${10n ** 77n}`)).toThrow('below the modulus');
});
