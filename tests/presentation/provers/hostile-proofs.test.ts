import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Proof, VerificationKey, type JsonProof } from 'o1js';
import { checkPicklesKey } from '../../../src/core/key-data.js';
import { checkedProof } from '../../../src/core/proof-text.js';
import { placeholderProof, sideLoader } from '../../../src/core/side-loading.js';
import { widen } from '../../../src/core/widen.js';
import { InputError, Presentation, RefusedError } from '../../../src/index.js';
import { PresentationRequest, verify } from '../../../src/index.js';
import { Statement } from '../../../src/presentation/circuit/statement.js';

const fixture = (name: string) => JSON.parse(readFileSync(`tests/fixtures/${name}.json`, 'utf8'));
const request = PresentationRequest.fromJSON(fixture('v1/request-recursive'));
const json = fixture('v1/presentation-recursive');
const key: { data: string; hash: string } = fixture('v1/verification-key');
const honest = Presentation.fromJSON(json).toJsonProof();
const text = atob(honest.proof);
const at = Number(json.statement.validFrom);

const withText = (changed: string): JsonProof => ({ ...honest, proof: btoa(changed) });
const withDomain = (spelling: string) => text.replace('"\\012"', spelling);
const outcome = (changed: string, verificationKey = key) =>
  verify(
    request,
    Presentation.fromJSON({ ...json, proof: { ...json.proof, data: btoa(changed) } }),
    { at, verificationKey },
  ).catch((error) => error);

function isReadable(proof: JsonProof): boolean {
  try {
    checkedProof(proof);
    return true;
  } catch (error) {
    expect(error).toMatchObject({ code: 'PROOF_MALFORMED' });
    return false;
  }
}

async function expectRefusal(changed: string): Promise<void> {
  const error = await outcome(changed);
  expect(error).toBeInstanceOf(RefusedError);
  expect(error.code).toBe('PROOF_INVALID');
}

test('honest proofs and keys of every shape are read', async () => {
  const composite = Presentation.fromJSON(fixture('v1/presentation-composite')).toJsonProof();
  const gates = fixture('proofs/optional-gates');
  const proofs = [honest, widen(honest), composite, gates.proof, await placeholderProof([])];
  for (const width of [0, 1, 2] as const) {
    const { proof } = await Proof.dummy(undefined, undefined, width, 14 + width);
    proofs.push({ ...honest, maxProofsVerified: width, proof: Proof._proofToBase64(proof, width) });
  }
  expect(proofs.filter((proof) => !isReadable(proof))).toEqual([]);
  for (const each of [key, gates.verificationKey, VerificationKey.dummySync()])
    expect(() => checkPicklesKey(each)).not.toThrow();
  expect(await outcome(text)).toMatchObject({ outputs: { name: 'A' } });
}, 120_000);

// These go only to the reader: if it failed, o1js would exhaust the machine's memory.
test.each([
  '"\\028"',
  '"\\017"',
  '"\\255"',
  '"\\000"',
  '"\\x1c"',
  '"\x1c"',
  ' \x1c',
  ' A',
  '"\\\n \\028"',
  '#;"\\012""\\028"',
  '#|(domain_log2"\\012")|#"\\028"',
  '"\\012")(domain_log2"\\028"',
])('a domain written %j is not read', (spelling) => {
  expect(isReadable(withText(withDomain(spelling)))).toBe(false);
});

test('a spelling that only o1js would accept is stopped before it', async () => {
  const respelled = withDomain('"\\x0c"');
  await expectRefusal(respelled);
  await expect(
    sideLoader(Statement).parse({ proof: withText(respelled), verificationKey: key }),
  ).rejects.toMatchObject({ code: 'PROOF_MALFORMED' });
  expect(isReadable({ ...honest, proof: `${honest.proof}\n` })).toBe(false);
});

test.each(['"\\b"', '"\\016"'])('the wrong but possible domain %s is a refusal', (spelling) => {
  expect(isReadable(withText(withDomain(spelling)))).toBe(true);
  return expectRefusal(withDomain(spelling));
});

describe('seeded fuzz', () => {
  const tokens = text.match(/[() ]|[^() ]+/g) as string[];
  const zero = `0x${'0'.repeat(64)}`;
  const junk = ['', '(', ')', '()', ' ', ';', '"', 'true', 'N2', zero, `0x${'F'.repeat(64)}`];
  const spliced = (index: number, token: string) =>
    tokens.map((old, place) => (place === index ? token : old)).join('');

  test('a proof whose structure is changed is not read', () => {
    const skeleton = (proof: string) =>
      proof.replace(/0x\w{64}|\b[0-9a-f]{16}\b|true|false|N2|N0/g, '_');
    const edits = fc.tuple(fc.nat(tokens.length - 1), fc.constantFrom(...junk), fc.boolean());
    const property = fc.property(edits, ([index, token, keeps]) => {
      const changed = spliced(index, keeps ? tokens[index] + token : token);
      return !isReadable(withText(changed)) || skeleton(changed) === skeleton(text);
    });
    fc.assert(property, { seed: 13, numRuns: 1_000 });
  });

  test('a proof that is read, with other values in it, is a refusal', async () => {
    const others = [zero, '0'.repeat(16), 'true', 'N2'];
    const edits = tokens.flatMap((old, index) => {
      const other = old === 'false' ? 'true' : others.find(({ length }) => length === old.length);
      return other && /^(0x\w+|[0-9a-f]{16}|false|N0)$/.test(old) ? [{ index, other }] : [];
    });
    const changed = fc
      .sample(fc.constantFrom(...edits), { seed: 13, numRuns: 8 })
      .map(({ index, other }) => spliced(index, other))
      .concat(text.replace('N0', 'N2'), text.replaceAll('false', 'true'))
      .concat(text.replace('(xor_selector())', `(xor_selector(((${zero})(${zero}))))`))
      .concat(text.replace(/\b[0-9a-f]{16}\b/g, '0'.repeat(16)))
      .filter((each) => isReadable(withText(each)));
    expect(changed.length).toBeGreaterThan(6);
    for (const each of changed) await expectRefusal(each);
  }, 120_000);

  test("a key with any byte changed, or cut short, is the operator's error", async () => {
    const bytes = atob(key.data);
    const flip = (index: number, mask: number) =>
      bytes.slice(0, index) +
      String.fromCharCode(bytes.charCodeAt(index) ^ mask) +
      bytes.slice(index + 1);
    const edits = fc.tuple(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }));
    const damaged = fc
      .sample(edits, { seed: 13, numRuns: 100 })
      .flatMap(([index, mask]) => [flip(index, mask), bytes.slice(0, index)])
      .concat(flip(0, 1), flip(1, 1), flip(1, 28), `${bytes}\0`)
      .map((data) => ({ ...key, data: btoa(data) }));
    for (const each of [...damaged, { ...key, hash: '1' }]) {
      const error = await outcome(text, each);
      expect(error).toBeInstanceOf(InputError);
      expect(error.code).toBe('KEY_INVALID');
    }
  });
});

test.each([
  ['{', 'JSON_INVALID'],
  [null, 'FORMAT_UNKNOWN'],
  [{ ...json, proof: 1 }, 'FORMAT_INVALID'],
  [{ ...json, version: 2 }, 'VERSION_UNSUPPORTED'],
])('junk in place of a presentation is a refusal (%#)', (junk, code) => {
  expect(() => Presentation.fromJSON(junk)).toThrow(RefusedError);
  expect(() => Presentation.fromJSON(junk)).toThrow(expect.objectContaining({ code }));
});
