import { expect, jest, test } from '@jest/globals';
import { warnOfSharedScope } from '../../../contracts/policy/shared-scope.js';

const audience = { network: 'local', app: 'app', message: '0', sender: 'sender' };
const call = { method: 'vote', type: 'field' };

test.each<[string, object, string[], RegExp[]]>([
  ['both', {}, ['queue', 'gate', 'gate', 'queue'], [/share the scope "both"/]],
  ['no sender', { sender: undefined }, ['gate', 'gate'], []],
  ['no queue', {}, ['gate', 'once'], []],
  ['a method', { sender: undefined, call }, ['gate', 'queue'], []],
])('the warnings for a scope with %s', (scope, changes, routes, expected) => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  for (const route of routes)
    warnOfSharedScope({ audience: { ...audience, ...changes }, scope }, route);
  const warnings = warn.mock.calls.flat();
  warn.mockRestore();
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
