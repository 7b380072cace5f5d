import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { AccountUpdate, Bool, Field, Provable, Reducer, State, state } from 'o1js';
import { TokenId, UInt32, UInt64 } from 'o1js';
import { requireStateIf } from '../../../contracts/gadgets/account-state.js';
import { SETTINGS } from '../../../contracts/gated/state.js';
import { GatedContract, markerAddress } from '../../../contracts/public.js';
import { hashText } from '../../../src/core/hash.js';
import { newAddress, startChain, STATE_CHANGED, type Chain } from '../../support/chain.js';
import { Door, Order, Size } from './door.js';
import { at, deploy, goTo, optionsFor, OUT_OF_TIME, UNSIGNED } from './support.js';
import type { Claim, Deployed } from './support.js';

const OTHER_AUDIENCE = /for another network, zkApp, message or sender, or another method/;
let chain: Chain;
let door: Deployed<Door>;

beforeAll(async () => {
  chain = await startChain();
  door = await deploy(chain, Door);
});
beforeEach(() => goTo(chain, 0));

async function enter(claim: Claim = {}, method = 'enter') {
  const submission = await door.submissionFor(method, claim);
  await chain.send(() => door.app.enter(submission));
}

describe('verify', () => {
  test('passes again and again, from the first slot to the last', async () => {
    await enter();
    goTo(chain, 39);
    await expect(enter()).resolves.toBeUndefined();
  });

  test.each([-1, 40])("refuses in slot %i, whatever the zkApp's own slots", async (slot) => {
    goTo(chain, slot);
    await expect(enter()).rejects.toThrow(OUT_OF_TIME);
  });

  test.each<[string, Claim, RegExp]>([
    ['network', { network: 'mainnet' }, OTHER_AUDIENCE],
    ['zkApp', { app: newAddress() }, OTHER_AUDIENCE],
    ['scope', { scope: 1 }, /another scope/],
    ['public input', { inputsHash: 1 }, /public inputs are not the policy's/],
    ['lifetime', { validUntil: at(41) }, /longer than the policy allows/],
    ['list of issuers', { issuersRoot: 1 }, /no longer accepts this list of issuers/],
    ['map of revocations', { revocationsRoot: 1 }, STATE_CHANGED],
  ])('refuses another %s', async (_, claim, error) => {
    await expect(enter(claim)).rejects.toThrow(error);
  });

  test('refuses a presentation for another method', async () => {
    await expect(enter({}, 'claim')).rejects.toThrow(OTHER_AUDIENCE);
  });

  test('refuses a named sender, whose signature it would not ask for', async () => {
    const submission = await door.submissionFor('enter');
    submission.sender = newAddress();
    await expect(chain.send(() => door.app.enter(submission))).rejects.toThrow(/names no sender/);
  });

  test("refuses a policy of the prover's own", async () => {
    const policy = door.policyWith({ inputsHash: Field(1) });
    await expect(enter({ policy })).rejects.toThrow(/is not the zkApp's policy/);
  });

  test("refuses settings of the prover's own", async () => {
    const submission = await door.submissionFor('enter', { network: 'mainnet' });
    const settings = { ...SETTINGS.read(door.fields()), network: Field(hashText('mainnet')) };
    await expect(
      door.sendLying(
        (update) => SETTINGS.set(update, settings),
        () => door.app.enter(submission),
      ),
    ).rejects.toThrow(STATE_CHANGED);
  });

  test('keeps the slots of both calls in one method', async () => {
    const valid = await door.submissionFor('pair');
    const early = await door.submissionFor('pair', { validFrom: at(1) });
    await chain.send(() => door.app.pair(valid, valid));
    await expect(chain.send(() => door.app.pair(early, valid))).rejects.toThrow(OUT_OF_TIME);
    await expect(chain.send(() => door.app.pair(valid, early))).rejects.toThrow(OUT_OF_TIME);
  });
});

describe('a state field that is required twice', () => {
  function required(...calls: [boolean, number][]) {
    const update = AccountUpdate.default(newAddress());
    for (const [when, value] of calls) requireStateIf(Bool(when), update, 0, Field(value));
    const { isSome, value } = update.body.preconditions.account.state[0];
    return [isSome.toBoolean(), value.toBigInt()];
  }

  test('keeps the value that was needed', () => {
    expect(required([true, 1], [false, 2])).toEqual([true, 1n]);
    expect(required([false, 1], [true, 2])).toEqual([true, 2n]);
  });

  test('cannot have two values', () => {
    expect(() => required([true, 1], [true, 2])).toThrow(/required to have two values/);
  });
});

describe('a Struct message', () => {
  const message = new Order({ to: newAddress(), size: Size.from('large'), count: UInt32.from(3) });
  async function order(sent: Order) {
    const submission = await door.submissionFor('order', { message });
    await chain.send(() => door.app.order(submission, sent));
  }

  test('reaches the method', async () => {
    await order(message);
    expect(door.app.count.get().toBigint()).toBe(3n);
  });

  test.each(Object.entries({ to: newAddress(), size: Size.from('small'), count: UInt32.one }))(
    'cannot have its %s changed by a relayer',
    async (name, value) => {
      const changed = new Order({ ...message, [name]: value });
      await expect(order(changed)).rejects.toThrow(/agreed to another message/);
    },
  );

  test('cannot hold a choice that is not on the list', async () => {
    const witnessed = (index: number) =>
      Provable.runAndCheck(() => {
        Provable.witness(Order, () => ({ ...message, size: new Size({ index: Field(index) }) }));
      });
    await witnessed(1);
    await expect(witnessed(2)).rejects.toThrow(/no such choice/);
  });
});

describe('verifyOnce', () => {
  async function claim(nullifier: number, newAccounts: number) {
    const submission = await door.submissionFor('claim', { nullifier });
    await chain.send(async () => {
      AccountUpdate.fundNewAccount(chain.payer, newAccounts);
      await door.app.claim(submission);
    });
  }

  test('passes once for each nullifier', async () => {
    await claim(1, 1);
    await claim(2, 1);
    await expect(claim(1, 0)).rejects.toThrow(/Account_is_new_precondition_unsatisfied/);
  });

  test('needs a nullifier', async () => {
    await expect(claim(0, 1)).rejects.toThrow(/counting needs a scope and a nullifier/);
  });

  test("cannot be spent by a marker that the zkApp's key makes", async () => {
    const burn = async () => {
      AccountUpdate.fundNewAccount(chain.payer);
      const marker = AccountUpdate.default(markerAddress(Field(3)), TokenId.derive(door.key));
      AccountUpdate.createSigned(door.key).approve(marker);
    };
    await expect(chain.send(burn, [door.key])).rejects.toThrow(/Update_not_permitted_access/);
  });
});

test("a deposit needs its sender's signature on the whole transaction", async () => {
  const { tx, send } = await chain.prepare(() => door.app.deposit(UInt64.from(5)));
  const { body } = tx.transaction.accountUpdates[1];
  expect([body.authorizationKind.isSigned, body.useFullCommitment]).toEqual([
    Bool(true),
    Bool(true),
  ]);
  await send();
  expect(door.app.account.balance.get().toBigInt()).toBe(5n);
});

describe('between deploy and setUp', () => {
  let fresh: Deployed<Door>;
  beforeAll(async () => void (fresh = await deploy(chain, Door, { isSetUp: false })));

  test('no presentation passes', async () => {
    const submission = await fresh.submissionFor('enter');
    await expect(chain.send(() => fresh.app.enter(submission))).rejects.toThrow(OTHER_AUDIENCE);
  });

  test('no method pays', async () => {
    await chain.send(() => fresh.app.deposit(UInt64.one));
    await expect(chain.send(() => fresh.app.pay(chain.admin, UInt64.one))).rejects.toThrow(
      /Update_not_permitted_balance/,
    );
  });

  test('a stranger cannot set it up', async () => {
    await expect(chain.send(() => fresh.app.setUp(fresh.options))).rejects.toThrow(UNSIGNED);
  });
});

describe('after setUp', () => {
  test('the key cannot set it up again', async () => {
    const { app, options, key } = await deploy(chain, Door);
    await expect(chain.send(() => app.setUp(options), [key])).rejects.toThrow(/'Impossible'/);
  });

  test('nobody can wipe it with init', async () => {
    const { app } = await deploy(chain, Door);
    await expect(chain.send(() => app.init())).rejects.toThrow(STATE_CHANGED);
  });
});

describe('setUp refuses', () => {
  class Plain extends GatedContract {}
  class Crowded extends GatedContract {
    @state(Provable.Array(Field, 11)) many = State<Field[]>();
  }
  class Reducing extends GatedContract {
    reducer = Reducer({ actionType: Field });
  }

  test.each<[string, typeof Plain, object, RegExp]>([
    ['too much state', Crowded, {}, /Crowded has 11 fields of state, and room for 10/],
    ['a reducer', Reducing, {}, /Reducing has a reducer/],
    ['an admin with no method', Plain, { admin: newAddress() }, /no @method changePolicy/],
    ['a negative delay', Plain, { changeDelay: -1 }, /changeDelay must be 0 to/],
    ['a grace of over a year', Plain, { grace: 367 * 86_400 }, /grace must be 0 to/],
    ['a fraction of a second', Plain, { grace: 0.5 }, /whole seconds/],
    ['slots of no length', Plain, { slotLength: 0 }, /whole milliseconds/],
    ["another Spec's key", Plain, { verificationKey: { hash: '12' } }, /not the one that/],
  ])('%s', async (_, Contract, changes, error) => {
    const address = newAddress();
    const options = { ...optionsFor(chain, address), ...changes };
    await expect(chain.prepare(() => new Contract(address).setUp(options))).rejects.toThrow(error);
  });

  test('a request for another zkApp, or with no key', async () => {
    const app = new Plain(newAddress());
    await expect(chain.prepare(() => app.setUp(door.options))).rejects.toThrow(/another zkApp/);
    const keyless = optionsFor(chain, app.address, { keyHash: undefined });
    await expect(chain.prepare(() => app.setUp(keyless))).rejects.toThrow(/needs the Spec's key/);
  });
});
