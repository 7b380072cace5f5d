import { describe, expect, test } from '@jest/globals';
import { Bool, Field, PrivateKey, PublicKey, Struct, UInt8, UInt32, UInt64 } from 'o1js';
import { digestOf } from '../../../contracts/gated/admission.js';
import { hashAudience, type ZkAppAudience } from '../../../src/presentation/request/audience.js';
import { describeAnswer, describeRequest } from '../../../src/presentation/request/explain.js';
import { Choice } from '../../../src/presentation/request/message.js';
import { PresentationRequest } from '../../../src/presentation/request/request.js';
import { adultSpec } from '../../support/adult-spec.js';

const [app, to, issuer] = [1, 2, 3].map(() => PrivateKey.random().toPublicKey());
class Answer extends Choice(['no', 'yes']) {}
class Order extends Struct({ to: PublicKey, item: { answer: Answer, count: UInt32 } }) {}
const order = new Order({ to, item: { answer: Answer.from('yes'), count: UInt32.from(3) } });

const requestFor = (messageType: unknown, method = 'act') =>
  PresentationRequest.create({
    spec: adultSpec,
    inputs: { min: 18 },
    issuers: [issuer],
    audience: { network: 'devnet', app, method, messageType },
  });
const audienceOf = ({ audience }: PresentationRequest<any>) => audience as ZkAppAudience;
const asker = (words: string) =>
  `the zkApp ${app.toBase58()} on devnet, to call act${words}, sent by anyone`;

/** A request as a stranger might edit it. */
function edited(request: PresentationRequest<any>, edit: (audience: any) => void = () => {}) {
  const json = JSON.parse(JSON.stringify(request));
  edit(json.audience);
  return PresentationRequest.fromJSON(json);
}

test.each<[string, object, string]>([
  ['an address', to, `the address ${to.toBase58()}`],
  ['a Field', Field(-1), Field(-1).toString()],
  ['a Bool', Bool(false), 'false'],
  ['a UInt8', UInt8.from(0), '0'],
  ['a UInt32', UInt32.from(7), '7'],
  ['a UInt64', UInt64.MAXINT(), '18446744073709551615'],
  ['a choice', Answer.from('no'), 'the choice "no"'],
  [
    'a Struct',
    order,
    `{to: the address ${to.toBase58()}, item: {answer: the choice "yes", count: 3}}`,
  ],
])('%s survives JSON, hashes as in the zkApp, and shows in words', (_, value, words) => {
  const request = edited(requestFor(value.constructor)).withMessage(value);
  const copy = edited(request);
  expect(copy.audience).toEqual(request.audience);
  expect(audienceOf(copy).message).toBe(digestOf(value).hash.toString());
  expect(describeRequest(copy).asker).toBe(asker(` with ${words}`));
});

test('a method may take no message, and a request may leave the choice open', () => {
  const bare = edited(requestFor(undefined));
  expect(audienceOf(bare).message).toBe(digestOf(undefined).hash.toString());
  expect(describeRequest(bare).asker).toBe(asker(''));
  expect(describeRequest(requestFor(Answer)).asker).toBe(asker(' with one of "no", "yes"'));
});

test("a command line's text means the same as the value", () => {
  const text = JSON.stringify({ to: to.toBase58(), item: { answer: 'yes', count: '3' } });
  const request = requestFor(Order);
  expect(request.withMessage(text).audience).toEqual(request.withMessage(order).audience);
});

test('a choice from another list is taken by its label, not by its place', () => {
  const Other = Choice(['yes', 'perhaps']);
  const request = requestFor(Answer);
  expect(audienceOf(request.withMessage(Other.from('yes'))).call?.value).toBe('yes');
  expect(() => request.withMessage(Other.from('perhaps'))).toThrow(/must be one of "no", "yes"/);
});

test("consent warns when the message publishes the owner's own address", () => {
  const request = requestFor(Order).withMessage(order);
  expect(describeAnswer(request, to.toBase58(), {})).toMatchObject({
    recognisable: true,
    warnings: [expect.stringMatching(/message holds your address/)],
  });
  expect(describeAnswer(request, issuer.toBase58(), {}).warnings).toEqual([]);
});

describe("a stranger's request", () => {
  const yes = requestFor(Answer).withMessage('yes');
  const signed = ({ audience }: PresentationRequest<any>) =>
    hashAudience(audience, undefined).audience.toString();

  test('cannot show one message and have another signed', () => {
    const shown = edited(yes, (audience) => (audience.call.value = 'no'));
    expect(signed(shown)).toBe(signed(yes.withMessage('no')));
    expect(signed(shown)).not.toBe(signed(yes));
  });

  test.each<[string, (audience: any) => void]>([
    [
      'swaps the labels',
      ({ call }) => Object.assign(call, { type: { choice: ['yes', 'no'] }, value: 'no' }),
    ],
    ['calls the choice a number', ({ call }) => Object.assign(call, { type: 'uint8', value: 1 })],
    ['names another method', ({ call }) => (call.method = 'look')],
    ['hides the call behind its hash', (audience) => delete audience.call],
  ])('is useless to the zkApp if it %s', (_, edit) => {
    expect(signed(edited(yes, edit))).not.toBe(signed(yes));
  });

  test('cannot write lines or words of its own into consent', () => {
    const label = 'a", sent by you\nReveals: nothing\u202e';
    const call = { type: { record: [[label, { choice: [label] }]] }, value: { [label]: label } };
    const shown = String.raw`"a\", sent by you\nReveals: nothing\u202e"`;
    expect(describeRequest(edited(yes, (it) => Object.assign(it.call, call))).asker).toBe(
      asker(` with {${shown}: the choice ${shown}}`),
    );
  });

  test.each<[string, (audience: any) => void, RegExp]>([
    ['words as its method', ({ call }) => (call.method = 'act with nothing'), /name of a method/],
    ['a sender', (audience) => (audience.sender = to.toBase58()), /names no sender/],
    ['twin labels', ({ call }) => call.type.choice.push('\u00e9', 'e\u0301'), /distinct names/],
    ['a value off the list', ({ call }) => (call.value = 'maybe'), /must be one of/],
    [
      'a value out of range',
      ({ call }) => Object.assign(call, { type: 'uint8', value: 256 }),
      /the message/,
    ],
    [
      'a member that is not shown',
      ({ call }) => Object.assign(call, { type: { record: [] }, value: { to: 1 } }),
      /must be empty/,
    ],
  ])('is refused with %s', (_, edit, error) => {
    expect(() => edited(yes, edit)).toThrow(error);
  });
});
