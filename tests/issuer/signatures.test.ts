import { expect, test } from '@jest/globals';
import { assertSignedBy } from '../../src/issuer/subject-signature.js';
import { subjectOfSybilId } from '../../src/issuer/subject.js';
import { describeVectors, readVector } from '../support/vectors.js';

function expectOnlyFor(message: string, id: string, signature: string, protocol: any): void {
  const subject = subjectOfSybilId(id);
  assertSignedBy(subject, message, signature, protocol);
  expect(() => assertSignedBy(subject, `${message}.`, signature, protocol)).toThrow(
    /not the subject's signature/,
  );
}

describeVectors('wallet signature vectors', () => {
  test('hold in each wire form, for their own message only', () => {
    const { message, mina, ethereum } = readVector('zcred/wallet-signatures.json');
    for (const { chainId, publicKey, signature } of mina) {
      expectOnlyFor(message, `${chainId}:${publicKey}`, signature, 'zcred');
    }
    const id = `ethereum:${ethereum.address}`;
    expectOnlyFor(message, id, ethereum.base58, 'zcred');
    expectOnlyFor(message, id, ethereum.hex, 'zcred');
    expectOnlyFor(message, id, ethereum.base64, 'sybil');
  });
});

test("the example in bitcoinjs-message's README holds", () => {
  expectOnlyFor(
    'This is an example of a signed message.',
    'bitcoin:1F3sAm6ZtwLAUnj7d38pGFxtP3RVEvtsbV',
    'H9L5yLFjti0QTHhPyFrZCT1V/MMnBtXKmoiKDZ78NDBjERki6ZTQZdSMCtkgoNmp17By9ItJr8o7ChX0XxY91nk=',
    'sybil',
  );
});
