/** `SEED` and `SLOTS` choose another run. The model counts in slots, and never asks the client. */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Field, PublicKey } from 'o1js';
import { tally } from '../../../contracts/examples/weighted-poll.js';
import { Checkpoint } from '../../../contracts/gated/checkpoint.js';
import { newAddress } from '../../support/chain.js';
import { gatedWorld, MINA, person, present, verificationKey } from '../../support/gated.js';
import { issuer } from '../../support/people.js';
import { clientLike, hold, type Held } from './held.js';

const SEED = Number(process.env.SEED ?? 1);
const SLOTS = Number(process.env.SLOTS ?? 12);
const [DELAY, GRACE, CHANGE_DELAY] = [8, 5, 1];

interface Flight {
  app: 0 | 1;
  owners: number[];
  answer: string;
  /** The policy's number, the slot of the proof, and whether a fresh checkpoint stood then. */
  policy: number;
  made: number;
  rests: boolean;
  due: number;
  relay(): Promise<unknown>;
  held?: Held;
  /** How many policies there were when `held` was built. */
  known: number;
}

test(`seed ${SEED}: nobody honest fails, nobody revoked lasts, and nothing counts twice`, async () => {
  const dice = fc.sample(fc.nat(9_999), { seed: SEED, numRuns: SLOTS * 99, unbiased: true });
  const below = (bound: number) => dice.pop()! % bound;
  const world = await gatedWorld();
  const { slotDuration } = await world.chain.source.clock();
  const seconds = (slots: number) => (slots * slotDuration) / 1000;
  const terms = { revocationDelay: seconds(DELAY) };
  const grant = await world.grant(terms, {
    amount: MINA / 100n,
    changeDelay: seconds(CHANGE_DELAY),
    grace: seconds(GRACE),
  });
  const poll = await world.poll(terms);
  const clients = [grant.client, poll.client];
  const start = (await grant.client.state()).now;
  const timeOf = (slot: number) => start + slot * slotDuration;

  let now = 0;
  const people: ReturnType<typeof person>[] = [];
  const revokedAt = new Map<number, number>();
  const policies = [{ request: grant.request, since: -Infinity }];
  const stamps: number[][] = [[], []];
  const paid = new Set<number>();
  const votes = new Map<number, string>();
  let flights: Flight[] = [];
  const landed: Flight[] = [];
  const seen = new Set<string>();

  const inForce = () => policies.findLastIndex(({ since }) => since <= now);
  const requestOf = (app: number) => (app === 0 ? policies[inForce()].request : poll.request);
  const codeOf = (work: Promise<unknown>) =>
    work.then(
      () => 'ok',
      (error) => (error.code ? `${error.code} ${error.message}` : Promise.reject(error)),
    );
  function check(what: string, outcome: string, expected: RegExp) {
    expect(`slot ${now}, ${what}: ${outcome}`).toMatch(new RegExp(`: (${expected.source})`));
    seen.add(what);
  }

  async function takeOff(app: 0 | 1) {
    const [client, request] = [clients[app], requestOf(app)];
    const isBatch = app === 1 && below(3) === 0;
    const newcomer = () => people.push(person({ weight: people.length + 1 })) - 1;
    const isKnown = people.length > 0 && below(4) === 0;
    const owners = isBatch
      ? [newcomer(), newcomer()]
      : [isKnown ? below(people.length) : newcomer()];
    const answer = ['yes', 'no', 'abstain'][below(3)];
    const fresh = stamps[app].findLast((stamp) => stamp + DELAY / 2 >= now);
    const making = Promise.all(
      owners.map((at) => present(client, request, people[at], app ? answer : newAddress())),
    );
    const revoked = revokedAt.get(owners[0]);
    if (revoked !== undefined) {
      const isKnownRevoked = fresh === undefined || revoked <= fresh;
      const outcome = await codeOf(making);
      check('a revoked owner proves', outcome, isKnownRevoked ? /REVOKED/ : /ok|REVOKED/);
      if (outcome !== 'ok') return;
    }
    const entries = await making;
    const relay = async (by = client) => {
      if (!isBatch) return entries[0].act(by);
      const { refused } = await by.submitBatch(request, entries, { verificationKey, margin: 0 });
      if (refused.length > 0) throw { code: refused[0].code, message: refused[0].reason };
    };
    const rests = fresh !== undefined;
    const isUsed = (app ? votes : paid).has(owners[0]);
    const held = !isUsed && (isBatch || below(2)) ? await hold(world, client, relay) : undefined;
    const due = now + below(rests ? DELAY / 2 : 2);
    const [policy, known] = [app ? 0 : inForce(), policies.length];
    flights.push({ app, owners, answer, policy, made: now, rests, due, relay, held, known });
  }

  async function land(flight: Flight) {
    const { app, owners, made, rests, held } = flight;
    const isUsed = owners.some((at) => (app ? votes : paid).has(at));
    const isRevoked = owners.some((at) => now >= (revokedAt.get(at) ?? Infinity) + DELAY);
    const isReplaced = app === 0 && now >= (policies[flight.policy + 1]?.since ?? Infinity) + GRACE;
    const isInBound = rests ? now < made + DELAY / 2 : now === made;
    const outcome = held ? (await held.send()) || 'ok' : await codeOf(flight.relay());
    const stale = /REGISTRY_CHANGED|POLICY_MISMATCH|EXPIRED|.*(Valid_while|Account_app_state)/;
    const or = (other: RegExp) => new RegExp(`${other.source}|${stale.source}`);
    if (isRevoked) check('a revoked owner', outcome, stale);
    else if (isReplaced) check('a replaced policy', outcome, stale);
    else if (held && app === 0 && flight.known < policies.length) {
      // A change of policy voids a transaction, but not its presentation.
      check('a transaction across a change', outcome, /.*Account_app_state/);
      return land({ ...flight, held: undefined });
    } else if (isUsed && !(held && app === 1)) {
      check('a second use', outcome, or(/ALREADY_USED|.*Account_is_new/));
    } else if (!isInBound) check('past the bound', outcome, or(/ok/));
    else {
      const kind = owners.length > 1 ? 'batch' : held ? 'transaction' : 'presentation';
      check(`an honest ${kind}${now > made ? ', held' : ''}`, outcome, /ok/);
    }
    if (outcome !== 'ok') return;
    landed.push(flight);
    for (const at of owners) {
      if (app === 0) paid.add(at);
      else if (!votes.has(at)) votes.set(at, flight.answer);
    }
    if (held) {
      const what = `a lifted ${app === 0 ? 'claim' : owners.length > 1 ? 'batch' : 'vote'}`;
      check(what, await held.replay(), app ? /.*Account_nonce/ : /.*Account_is_new/);
    }
  }

  async function checkpoint(app: number) {
    const [client, request] = [clients[app], requestOf(app)];
    const [older = -Infinity, newer = -Infinity] = [stamps[app].at(-2), stamps[app].at(-1)];
    const due = Math.max(newer + DELAY / 2, older + DELAY);
    if (now === 0 || below(3) === 0) {
      const stranger = clientLike(client, { feePayer: world.users[1].key });
      const time = now - 1 - (now === 0 ? 0 : below(DELAY / 2));
      const policy = await client.policyOf(request, await client.state());
      const backdated = Checkpoint.from(policy, await world.chain.registry(), timeOf(time));
      const outcome = await codeOf(stranger.call((it) => it.checkpoint(backdated)));
      if (time < due) check('an early checkpoint', outcome, /CONTRACT_REFUSED.*not due/);
      else if (now >= time + DELAY / 2) {
        check('a stale checkpoint', outcome, /.*(Valid_while|not in force|no whole slot)/);
      } else {
        check('a backdated checkpoint', outcome, /ok/);
        return void stamps[app].push(time);
      }
    }
    if (below(3) === 0) return;
    expect((await client.checkpoint(request)) !== undefined).toBe(now >= due);
    if (now >= due) stamps[app].push(now);
  }

  async function changePolicy() {
    if (now < policies.at(-1)!.since + GRACE) return;
    const inputs = { min: 18 - policies.length };
    const request = world.requestFor(grant.client.address, 'claim', PublicKey, {
      ...terms,
      inputs,
    });
    const since = now + CHANGE_DELAY + 1;
    await grant.client.changePolicy(world.admin.key, request, { since: timeOf(since) });
    policies.push({ request, since });
  }

  const settlers = [poll.client, clientLike(poll.client, { feePayer: world.users[2].key })];
  let counted = 0;
  async function settle() {
    const receipts = await Promise.all(
      settlers.map((by, isRival) => by.settle(isRival ? { maxActions: 1 } : {})),
    );
    for (const receipt of receipts.flat()) counted += receipt.counted;
    expect(counted).toBe(votes.size);
  }

  for (; now < SLOTS; now++, world.wait(seconds(1))) {
    const victim =
      revokedAt.size === 0 || below(4) === 0 ? flights.find(({ rests }) => rests) : undefined;
    const ids = [Field(now + 1)];
    if (victim && !revokedAt.has(victim.owners[0])) {
      revokedAt.set(victim.owners[0], now);
      ids.push(Field(people[victim.owners[0]].credential.id));
      victim.due = now + DELAY;
    }
    await world.chain.revoke(issuer, ids);
    for (const app of [0, 1]) await checkpoint(app);
    await takeOff(below(2) as 0 | 1);
    if (now === 1 || below(5) === 0) await changePolicy();
    const due = flights.filter((flight) => flight.due <= now);
    flights = flights.filter((flight) => flight.due > now);
    for (const flight of due) await land(flight);
    if (landed.length > 0 && below(3) === 0) {
      await land({
        ...landed[landed.length - 1 - below(Math.min(landed.length, 2))],
        held: undefined,
      });
    }
    if (below(6) === 0) await settle();
  }
  await settle();

  const totals: Record<string, bigint> = { yes: 0n, no: 0n, abstain: 0n };
  for (const [at, answer] of votes) totals[answer] += BigInt(at + 1);
  expect(tally(await clientLike(poll.client, {}).settledEntries())).toEqual(totals);
  const { balance } = world.blockchain.getAccount(grant.client.address);
  expect(50n * MINA - balance.toBigInt()).toBe((BigInt(paid.size) * MINA) / 100n);
  expect(policies.length).toBeGreaterThan(1);
  expect([...seen]).toEqual(expect.arrayContaining(['a revoked owner', 'a backdated checkpoint']));
});
