/** The page's whole story in Chromium, in order. SCREENSHOTS=<directory> also saves each screen. */
import '#platform';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getBackendPreference } from 'o1js';
import type { BrowserContext, Page, Request } from 'playwright-core';
import { Presentation, PresentationRequest, verify } from '../../src/index.js';
import { auroProvider } from '../support/auro.js';
import { injectAuro, launchChromium, startWebScript } from '../support/browser.js';
import { addressOf, owner } from '../support/people.js';

const PROVING = { timeout: 600_000 };
const DESKTOP = { width: 1200, height: 780 };
const passphrase = 'correct horse battery';
const person = { Name: 'Alex Example', 'Birth date': '1994-03-27', Country: 'Portugal' };

const directory = mkdtempSync(join(tmpdir(), 'attesta-web-'));
const auro = auroProvider(owner.toBase58());
const requests: Request[] = [];
const complaints: string[] = [];
let server: Awaited<ReturnType<typeof startWebScript>>;
let context: BrowserContext;
let page: Page;

beforeAll(async () => {
  server = await startWebScript(join(directory, 'data'));
  context = await launchChromium(join(directory, 'profile'), { viewport: DESKTOP });
  await injectAuro(context, auro);
  context.setDefaultTimeout(90_000);
  context.on('request', (request) => requests.push(request));
  page = await context.newPage();
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'console',
    (line) => /Content.Security.Policy/.test(line.text()) && complaints.push(line.text()),
  );
  page.on('dialog', (dialog) => void dialog.accept());
  await page.goto(server.origin);
});

afterAll(async () => {
  await context?.close();
  await server?.stop();
  rmSync(directory, { recursive: true, force: true });
});

const stageText = () => page.locator('#stage').innerText();
const lastCall = (route: string) => requests.findLast((request) => request.url().endsWith(route))!;
const replyTo = async (route: string) => (await lastCall(route).response())!.json();

/** Reaches a button with Tab and presses it, as the story is told by keyboard alone. */
async function press(name: string | RegExp) {
  const target = page
    .getByRole('button', { name, disabled: false })
    .or(page.locator('summary', { hasText: name }))
    .first();
  await target.waitFor();
  for (let tabs = 0; tabs < 40; tabs++) {
    if (await target.evaluate((element) => element === document.activeElement))
      return page.keyboard.press('Enter');
    await page.keyboard.press('Tab');
  }
  throw new Error(`Tab does not reach ${name}`);
}

async function outcome(options = {}) {
  await page.locator('#stage .outcome').waitFor(options);
  return stageText();
}

async function unlock(wallet: string, given = passphrase) {
  await page.getByLabel('Passphrase').fill(given);
  await press(wallet);
}

async function getCredential(changes = {}) {
  for (const [label, value] of Object.entries({ ...person, ...changes }))
    await page.getByLabel(label).fill(value);
  await press('Ask the issuer');
  await page.locator('.card').waitFor();
}

async function approve() {
  await press(/Claim a ticket|Try/);
  await press('Approve and prove');
}

/** Checks that the screen fits a phone. */
async function look(name: string) {
  const save = (variant: string) =>
    process.env.SCREENSHOTS &&
    page.screenshot({
      path: join(process.env.SCREENSHOTS, `${name}${variant}.png`),
      fullPage: true,
    });
  await save('');
  await page.setViewportSize({ width: 320, height: 640 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await save('-phone');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  await page.setViewportSize(DESKTOP);
  await page.emulateMedia({ colorScheme: 'light' });
}

test("a demo key is marked, a credential's text stays text, and a child is told why not", async () => {
  const markup = `<img src=x onerror="alert(1)"><b>${'W'.repeat(80)}</b>`;
  await page.getByRole('button', { name: 'Use a demo key' }).waitFor();
  await look('connect');
  await unlock('Use a demo key');
  await page.getByLabel('Birth date').waitFor();
  await look('issue');
  await getCredential({ Name: markup, 'Birth date': `${new Date().getFullYear() - 9}-01-01` });
  expect(await page.locator('#account').innerText()).toMatch(/^Demo key/);
  expect(await page.locator('.card').innerText()).toContain(markup);
  expect(await page.locator('.card :is(img, b)').count()).toBe(0);

  await press('Claim a ticket');
  expect(await outcome()).toMatch(/No credential fits[^]*does not hold/);
  await look('unfit');
  await press('Remove');
  await page.locator('.card').waitFor({ state: 'detached' });
});

test('Auro connects once its prompt is approved, and the card is encrypted at rest', async () => {
  await page.reload();
  auro.reaction = 'decline';
  await unlock('Connect Auro');
  await page.getByRole('alert').getByText('The prompt was declined in Auro.').waitFor();
  auro.reaction = 'approve';
  await unlock('Connect Auro', 'not the passphrase');
  await page.getByRole('alert').getByText('Wrong passphrase').waitFor();
  await unlock('Connect Auro');
  await getCredential();
  expect((await replyTo('/issue')).owner).toBe(addressOf(owner));

  const stored = await page.evaluate(async () => {
    const settled = (request: IDBRequest) =>
      new Promise<any>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await settled(indexedDB.open('attesta-wallet'));
    return settled(database.transaction('wallets').objectStore('wallets').get('default'));
  });
  expect(JSON.parse(stored).format).toBe('attesta-wallet');
  expect(stored + atob(JSON.parse(stored).data)).not.toContain(person.Name);
});

test('the consent screen says what is proved, revealed and hidden, and declining signs nothing', async () => {
  await press('Claim a ticket');
  expect(await page.locator('.proved').innerText()).toMatch(/birthDate.*18/);
  expect(await page.locator('.revealed li').allInnerTexts()).toEqual(['country: Portugal']);
  expect(await page.locator('.hidden').innerText()).toMatch(/name[^]*birthDate/);
  expect(await page.locator('.warn').count()).toBe(0);
  await look('consent');
  await press('Decline');
  expect(await outcome()).toMatch(/^Declined/);
  expect(auro.calls.filter(({ method }) => /signFields|createNullifier/.test(method))).toEqual([]);
});

test("a prompt declined in Auro reaches the page from the worker, and cancel ends the prover's threads", async () => {
  auro.reaction = 'decline';
  await approve();
  expect(await outcome()).toMatch(/^Declined in your wallet/);

  auro.reaction = 'approve';
  await approve();
  await page.locator('[aria-current=step]', { hasText: 'proving keys' }).waitFor();
  await look('progress');
  const closed = page
    .workers()
    .map((worker) => new Promise((resolve) => worker.on('close', resolve)));
  expect(closed.length).toBeGreaterThan(0);
  await press('Cancel');
  expect(await outcome()).toMatch(/^Cancelled/);
  await Promise.all(closed);
});

test("the browser's proof is accepted, verifies natively, and is all that leaves the page", async () => {
  const credential = await replyTo('/issue');
  const earlier = requests.length;
  await approve();
  expect(await page.locator('.steps small').innerText(PROVING)).toMatch(/^compiled/);
  expect(await outcome(PROVING)).toMatch(/^Accepted[^]*Portugal/);
  await look('accepted');

  const request = PresentationRequest.fromJSON(await replyTo('/request'));
  const presentation = Presentation.fromJSON(lastCall('/answer').postData());
  expect(getBackendPreference()).toBe('native');
  expect(await verify(request, presentation)).toEqual({
    outputs: { country: 'Portugal' },
    nullifier: expect.stringMatching(/^\d+$/),
  });

  const made = requests.slice(earlier).filter((request) => !/^(blob|data):/.test(request.url()));
  const calls = made.map(
    (request) => `${request.method()} ${request.url().replace(server.origin, '')}`,
  );
  expect(calls.filter((call) => !/^GET \/assets\/[\w.-]+$/.test(call))).toEqual([
    'POST /verifier/request',
    'POST /verifier/answer',
  ]);
  const sent = JSON.stringify(
    made.map((request) => [request.url(), request.headers(), request.postData()]),
  );
  const secrets = [
    ...[person.Name, person['Birth date'], `${Date.parse(person['Birth date'])}`, passphrase],
    ...[credential.id, credential.signature, credential.validUntil],
    ...[addressOf(owner), `${owner.toPublicKey().x}`, owner.toBase58()],
  ];
  expect(sent).toContain(person.Country);
  for (const secret of secrets) expect(sent).not.toContain(secret);

  const replay = await context.request.post(lastCall('/answer').url(), {
    data: presentation.toJSON(),
  });
  expect(await replay.json()).toMatchObject({ code: 'NONCE_UNKNOWN' });
});

test('after a reload the wallet warns, the keys are cached, and the nullifier is refused', async () => {
  const first = lastCall('/answer').postDataJSON().statement;
  await page.reload();
  await unlock('Connect Auro');
  await press('Claim a ticket');
  expect(await page.locator('.warn').innerText()).toMatch(/You used the scope .* before/);
  await look('warned');
  await press('Approve and prove');
  expect(await page.locator('.steps small').innerText(PROVING)).toMatch(/cache/);
  expect(await outcome(PROVING)).toMatch(/^Refused[^]*nullifier was already used/);
  await look('refused');

  const second = lastCall('/answer').postDataJSON().statement;
  expect(second.nonce).not.toBe(first.nonce);
  expect(second.nullifier).toBe(first.nullifier);
});

test('two tabs that store at once keep both credentials', async () => {
  const other = await context.newPage();
  await other.goto(server.origin);
  await other.getByLabel('Passphrase').fill(passphrase);
  await other.getByRole('button', { name: 'Use a demo key' }).click();
  const tabs = [page, other];
  for (const tab of tabs) await tab.getByText('Get a credential').click();
  await Promise.all(tabs.map((tab) => tab.getByRole('button', { name: 'Ask the issuer' }).click()));
  for (const tab of tabs) await tab.locator('.card').nth(1).waitFor();
  // Whichever tab wrote last lists its own, the other's and the first.
  const counts = await Promise.all(tabs.map((tab) => tab.locator('.card').count()));
  expect(Math.max(...counts)).toBe(3);
});

test('the page threw nothing, and broke none of its policy', () => {
  expect(complaints).toEqual([]);
});
