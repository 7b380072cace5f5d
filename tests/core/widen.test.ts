import { readFileSync } from 'node:fs';
import { expect, jest, test } from '@jest/globals';
import { Proof } from 'o1js';
import { placeholderProof, sideLoader } from '../../src/core/side-loading.js';
import { widen } from '../../src/core/widen.js';
import { Presentation } from '../../src/index.js';
import { Statement } from '../../src/presentation/circuit/statement.js';

const proof = Presentation.fromJSON(
  readFileSync('tests/fixtures/v1/presentation-recursive.json', 'utf8'),
).toJsonProof();
const challengesOf = (json: { proof: string }) =>
  /old_bulletproof_challenges\(.*?messages_for_next_step_proof/s.exec(atob(json.proof))![0];

test('reading a real proof makes no dummy proof, which would change later keys', async () => {
  const dummy = jest.spyOn(Proof, 'dummy');
  const parsed = await sideLoader(Statement).parse({
    proof,
    verificationKey: { data: '', hash: '1' },
  });
  expect(parsed.proof.maxProofsVerified).toBe(2);
  expect(dummy).not.toHaveBeenCalled();
});

test("the padding is Pickles' own", async () => {
  expect(challengesOf(widen(proof))).toBe(challengesOf(await placeholderProof([])));
});
