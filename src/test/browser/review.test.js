// Opens the pages that SampleReviews.java wrote into $PAGES. `.ci/browser` runs both.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const http = require('node:http');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const puppeteer = require('puppeteer-core');

const HOSTILE =
  '</script><!--<img src=x.png onerror=window.ran=1><script>window.ran=1</script>' +
  '"\'&amp;U+2028U+D800U+202EU+0000😀';

let browser;
before(async () => {
  browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: process.getuid() === 0 ? ['--no-sandbox'] : [],
  });
});
after(() => browser.close());

const settled = (page) => page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
const texts = (page, selector) => page.$$eval(selector, (all) => all.map((each) => each.textContent));
const text = async (page, selector) => (await texts(page, selector))[0];
const sections = (page) => page.$$eval('section', (all) => all.filter((s) => s.checkVisibility()).map((s) => s.id));
const urlOf = (name) => pathToFileURL(`${process.env.PAGES}/${name}.html`).href;

async function status(page) {
  await settled(page);
  return text(page, '#status');
}

async function enter(page, selector, value) {
  await page.$eval(selector, (box) => (box.focus(), box.select()));
  await page.keyboard.press('Backspace');
  await page.keyboard.type(value);
  await page.keyboard.press('Enter');
  return status(page);
}

/** A test of one page, which must also report no error and request nothing but itself. */
function onPage(title, name, body) {
  test(title, async () => {
    const page = await browser.newPage();
    const requests = [];
    const errors = [];
    page.on('request', (request) => request.url().startsWith('data:') || requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => errors.push(message.text()));
    await page.goto(urlOf(name));
    await settled(page);
    await body(page);
    assert.deepEqual(errors, []);
    assert.deepEqual(requests, [urlOf(name)]);
    await page.close();
  });
}

onPage('a run shows its warning, counts, notes and changes', 'notes', async (page) => {
  assert.match(await text(page, 'body > :first-child'), /holds original text/);
  assert.deepEqual(await sections(page), ['counts', 'refused', 'left', 'changes']);
  assert.deepEqual(await texts(page, '#counts tbody tr:nth-child(2) > *'), ['Dates', '3', '2']);
  assert.equal(await text(page, '#rows del'), 'Ada Quill');
  assert.equal(await text(page, '#rows ins'), 'Person001');
  assert.equal(await page.$('#limit:not([hidden])'), null);
});

onPage('the colours follow the scheme', 'notes', async (page) => {
  const backgrounds = new Set();
  for (const value of ['light', 'dark']) {
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
    backgrounds.add(await page.$eval('body', (body) => getComputedStyle(body).backgroundColor));
  }
  assert.equal(backgrounds.size, 2);
});

onPage('pages turn by keyboard, up to the limit', 'many', async (page) => {
  assert.match(await text(page, '#limit:not([hidden])'), /first 10,000 of 10,007 changes/);
  assert.equal(await status(page), '1 to 50 of 10,000 changes');
  for (let i = 0; i < 6; i++) await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  assert.equal(await status(page), '51 to 100 of 10,000 changes');
  assert.equal(await enter(page, '#page', '999'), '9,951 to 10,000 of 10,000 changes');
  assert.equal((await texts(page, '#rows del')).at(-1), 'old9999');
});

onPage('filters combine, and a page may span chunks', 'many', async (page) => {
  await page.select('#rule', 'Names');
  assert.equal(await status(page), '1 to 50 of 3,334 matching changes');
  await enter(page, '#page', '27');
  assert.deepEqual(await texts(page, '#rows del'), Array.from({ length: 50 }, (_, i) => `old${3900 + 3 * i}`));
  assert.equal(await enter(page, '#document', 'NOTE9'), '1 to 50 of 368 matching changes');
  await page.click('#rows button');
  assert.equal(await status(page), '1 to 34 of 34 matching changes');
  assert.equal(await enter(page, '#search', 'old99'), '1 to 4 of 4 matching changes');
});

onPage('a search is literal, and reads the text both before and after the change', 'many', async (page) => {
  assert.equal(await enter(page, '#search', 'See old8123.'), '1 to 1 of 1 matching change');
  assert.equal(await enter(page, '#search', '(new812'), '1 to 11 of 11 matching changes');
  assert.equal(await enter(page, '#search', 'old.'), 'No change matches');
  assert.equal(await enter(page, '#search', ''), '1 to 50 of 10,000 changes');
});

onPage('hostile text is only text', 'hostile', async (page) => {
  const places = ['h1', '#outcome', '#counts tbody th', '#counts th.number', '#refused li', '#left li'];
  places.push('option:nth-child(2)', '#rows button', '#rows bdi', '#rows del', '#rows ins', 'h3 bdi', '#columns td');
  for (const place of places) assert.equal(await text(page, place), HOSTILE, place);
  assert.equal(await page.evaluate(() => window.ran ?? document.images.length), 0);
  const [, spaced, long] = await texts(page, '#rows .text');
  assert.equal(spaced, 'a b\\t\\nempty');
  assert.equal(long, `${'x'.repeat(400)}1,000 more charactersy`);
  assert.equal(await enter(page, '#search', '</script><!--'), '1 to 1 of 1 matching change');
});

onPage('an extraction shows values and shapes alone', 'values', async (page) => {
  assert.deepEqual(await sections(page), ['columns']);
  const shapes = await texts(page, '#columns > div:first-of-type .pair > :last-child td');
  assert.deepEqual(shapes, ['9999-99-99', '6,000', '66.7%', '99/99/9999', '3,000', '33.3%']);
  const notes = await texts(page, '.pair p');
  assert.deepEqual(notes.map((note) => note.startsWith('Approximate')), [false, false, true, false]);
});

onPage('an unfinished page says so', 'unfinished', async (page) => {
  assert.match(await text(page, '#problem:not([hidden])'), /incomplete/);
});

test('the policy stops requests and markup', async (t) => {
  const heard = [];
  const server = http.createServer((request, response) => (heard.push(request.url), response.end()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  const page = await browser.newPage();
  await page.goto(urlOf('notes'));
  await page.evaluate(async (url) => {
    await fetch(url, { mode: 'no-cors' }).catch(() => {});
    await Object.assign(new Image(), { src: url }).decode().catch(() => {});
  }, `http://127.0.0.1:${server.address().port}/`);
  assert.deepEqual(heard, []);
  await assert.rejects(page.evaluate(() => (document.body.innerHTML = '<b>')), /TrustedHTML/);
});
