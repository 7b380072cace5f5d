import { afterEach, expect, jest, test } from '@jest/globals';
import { Credential } from '../../src/credential/credential.js';
import { readSpec } from '../../src/frontends/read-spec.js';
import { PresentationRequest } from '../../src/presentation/request/request.js';
import { addressOf, audience, issuer, owner } from '../support/people.js';
import { workspace } from './support.js';

// What is printed does not depend on the proof, so none is made.
const prover = {
  compile: async () => undefined,
  prove: async () => ({ system: 'pickles', maxProofsVerified: 0, data: 'AAAA' }),
};
jest.unstable_mockModule('../../src/presentation/program.js', () => ({
  createProgram: () => prover,
}));
jest.unstable_mockModule('../../src/presentation/provers/prover-for.js', () => ({
  proverFor: () => prover,
}));

const { path, write } = workspace();
const { isTTY } = process.stderr;
afterEach(() => {
  process.stderr.isTTY = isTTY;
  jest.restoreAllMocks();
});

test.each([true, false])('prove gives each warning once (terminal: %s)', async (isTerminal) => {
  const { prove } = await import('../../src/cli/presentations/prove.js');
  const { spec } = readSpec({ rules: ['age gte 18'] });
  const options = { owner: addressOf(owner), validFrom: Date.now() };
  write(
    'request.json',
    PresentationRequest.create({ spec, issuers: [addressOf(issuer)], audience }),
  );
  write('new.json', Credential.create({ age: 21 }, issuer, options));
  write('set.json', ['IR ']);
  process.stderr.isTTY = isTerminal;
  jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  const stderr = jest.spyOn(console, 'error').mockReturnValue();
  const stdout = jest.spyOn(console, 'log').mockReturnValue();

  await prove({
    request: path('request.json'),
    credential: [path('new.json')],
    set: [path('set.json')],
    key: path('owner.json'),
    out: path('out.json'),
    json: true,
  });

  const { warnings } = JSON.parse(stdout.mock.calls[0][0]) as { warnings: string[] };
  expect(warnings).toEqual([
    expect.stringMatching(/stray space/),
    expect.stringMatching(/under a minute old/),
  ]);
  expect(stderr.mock.calls.flat().filter((text) => /warning:/i.test(text))).toEqual(
    warnings.map((warning) => `attesta: warning: ${warning}`),
  );
});
