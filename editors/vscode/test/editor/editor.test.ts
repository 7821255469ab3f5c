// One visit to a real VS Code, in a workspace that is not trusted. Each step starts where the last one ended.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, test } from 'node:test';
import puppeteer, { type Browser } from 'puppeteer-core';
import { type CodeServer, startCodeServer } from './code-server';
import { eventually, Workbench } from './workbench';

const DATES = String.raw`create view Dates as
  extract regex /(\d{8}|\d{4}-\d{2}-\d{2})/
    on D.text as day
  from Document D;

output view Dates;
`;
const DOSES = String.raw`create view "$(bug) Doses" as
  extract regex /(\d+) (mg)/ on D.text
    return group 1 as "**amount** [a](b)" and group 2 as unit
  from Document D;
create dictionary Drugs from file 'drugs.dict';
create view Named as extract dictionary 'Drugs' on D.text as drug from Document D;
`;
const NOTE = `Admitted 2024-03-09 with a cough.
X-ray on 20240310 was clear.
Amoxicillin 500 mg from 2024-03-11.
Discharged 2024-03-14.
Invoice 7720240315 was sent.
`;
const LINES = '.view-line';
const LENS = '.codelens-decoration';
const HOVER = '.monaco-hover';

const root = mkdtempSync(path.join(tmpdir(), 'aqlc-editor-'));
const inWorkspace = (file: string) => path.join(root, 'notes', file);
const variable = (name: string) => process.env[name] ?? assert.fail(`${name} is not set`);
let server: CodeServer;
let browser: Browser;
let editor: Workbench;

function step(name: string, body: () => Promise<void>): void {
  test(name, async () => {
    try {
      await body();
    } finally {
      await editor.page.screenshot({ path: `${variable('SCREENSHOTS')}/${name.replace(/\W+/g, '-')}.png` });
    }
  });
}

async function open(file: string): Promise<void> {
  await editor.page.locator(`.explorer-folders-view [aria-label^="${file}"]`).click();
  await editor.sees('.tab.active', new RegExp(file));
}

before(async () => {
  mkdirSync(inWorkspace('.vscode'), { recursive: true });
  const files = {
    'dates.aql': DATES,
    'doses.aql': DOSES,
    'drugs.dict': 'amoxicillin\n',
    'note.txt': NOTE,
    '.vscode/settings.json': JSON.stringify({ 'aqlc.java.path': inWorkspace('.vscode/java') }),
  };
  Object.entries(files).forEach(([file, text]) => writeFileSync(inWorkspace(file), text));
  writeFileSync(inWorkspace('.vscode/java'), '#!/bin/sh\ntouch "$0.ran"\n', { mode: 0o755 });
  writeFileSync(path.join(root, 'java'), '#!/bin/sh\necho \'openjdk version "11.0.2"\' >&2\n', { mode: 0o755 });

  server = await startCodeServer(variable('CODE_SERVER'), path.join(root, 'home'), path.resolve('../../target/aqlc.vsix'));
  browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    defaultViewport: { width: 1280, height: 640 },
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
  });
  editor = new Workbench(await browser.newPage());
  await editor.page.goto(`${server.url}?folder=${inWorkspace('')}`);
  await editor.page.type('input[type=password]', `${server.password}\n`);
});

after(async () => {
  await browser.close();
  await server.stop();
  rmSync(root, { recursive: true, maxRetries: 5 });
});

step('a rule gets a diagnostic and a verdict', async () => {
  await open('dates.aql');
  await editor.page.waitForSelector('.squiggly-error');
  await editor.sees(LENS, /unstable|not stable/i);
  await editor.status(/Open a sample/);
});

step('the workspace does not choose Java', async () => {
  await editor.sees('.statusbar', /Restricted Mode/);
  assert.equal(existsSync(inWorkspace('.vscode/java.ran')), false);
});

step('a sample opens beside the rule', async () => {
  await editor.command('AQL: Open a Sample Beside the Rule');
  await editor.sees('.quick-input-list', /Choose a file/);
  await editor.pick('Choose a file');
  await editor.choose(inWorkspace('note.txt'));
  await editor.status(/Dates: 5 rows in note\.txt/);
  await editor.highlights([[10, 8, 10, 10, 8]]);
});

step('highlights follow the regex', async () => {
  await editor.clickBefore('|');
  await editor.type('x');
  await editor.status(/Dates: 3 rows/);
  await editor.highlights([[10, 10, 10]]);
  await editor.press('Backspace');
  await editor.type('|cough');
  await editor.highlights([[10, 5, 8, 10, 10, 8]]);
});

step('a broken rule has no highlights', async () => {
  await editor.type(')');
  await editor.page.waitForSelector('[id="aqlc.aqlc.preview"] .codicon-warning');
  await editor.highlights([]);
});

step('highlights follow the sample', async () => {
  await editor.command('File: Revert File');
  await editor.clickBefore('Discharged');
  await editor.type('19991231 ');
  await editor.status(/Dates: 6 rows/);
  await editor.highlights([[10, 8, 10, 8, 10, 8]]);
  await editor.command('File: Revert File');
  await editor.status(/Dates: 5 rows/);
});

step('the preview switches off and on', async () => {
  await editor.command('AQL: Switch the Preview Off or On');
  await editor.status(/is off/);
  await editor.highlights([]);
  await editor.page.click('[id="aqlc.aqlc.preview"]');
  await editor.highlights([[10, 8, 10, 10, 8]]);
});

step('a view has a hover', async () => {
  await editor.hover('Dates');
  await editor.sees(HOVER, /unstable|not stable/i);
});

step('a quick fix makes the view stable', async () => {
  await editor.clickBefore('|');
  // VS Code drops this request if its own, which follows the click, comes later.
  await eventually(async () => {
    if ((await editor.texts('.action-widget')).length === 0) {
      await editor.press('Control+.');
    }
    await editor.page.waitForSelector('.action-widget .focused', { timeout: 2000 });
  });
  await editor.sees('.action-widget .focused', /fence/i);
  await editor.press('Enter');
  await editor.sees(LINES, /\(\?<!\\d\)/);
  await editor.sees(LENS, /^\W*stable/i);
});

step('a view is renamed', async () => {
  await editor.clickBefore('Dates');
  await editor.press('F2');
  await editor.page.waitForSelector('.rename-input:focus');
  await editor.type('Days\n');
  await editor.sees(LINES, /create view Days as/);
  await editor.sees(LINES, /output view Days;/);
  await editor.status(/Days: \d rows/);
});

step('a line is commented out', async () => {
  await editor.clickBefore('Document');
  await editor.press('Control+Slash');
  await editor.sees(LINES, /-- from Document/);
  await editor.command('File: Revert File');
});

step('columns have their own colours, and names stay text', async () => {
  await open('doses.aql');
  await editor.status(/\$\(bug\) Doses: 1 row in/);
  await editor.highlights([[3], [2]]);
  await editor.hover('500');
  await editor.sees(HOVER, /\*\*amount\*\* \[a\]\(b\) in row 1 of \$\(bug\) Doses/);
});

step('highlights follow the cursor and a dictionary on disk', async () => {
  await editor.clickBefore('Drugs');
  await editor.status(/Put the cursor in a view/);
  await editor.highlights([]);
  await editor.clickBefore('Named');
  await editor.highlights([[11]]);
  writeFileSync(inWorkspace('drugs.dict'), 'amoxicillin\ncough\n');
  await editor.highlights([[5, 11]]);
});

step('an old Java is reported', async () => {
  server.configure({ 'aqlc.java.path': path.join(root, 'java') });
  await editor.sees('.notification-toast', /is Java 11\. Install Java 17 or later/);
  await editor.status(/not running/);
  await editor.highlights([]);
});

step('the server comes back, here in a dark theme', async () => {
  server.configure({ 'workbench.colorTheme': 'Default Dark Modern' });
  await editor.status(/Named: 2 rows/);
  await editor.page.waitForSelector('.monaco-workbench.vs-dark');
  await editor.clickBefore('extract');
  await editor.highlights([[3], [2]]);
});

step('the Output panel is no sample, and a new document is', async () => {
  await editor.command('View: Toggle Output');
  await editor.page.waitForSelector('.panel .monaco-editor', { visible: true });
  await editor.clickBefore('Admitted');
  await editor.command('AQL: Open a Sample Beside the Rule');
  await editor.sees('.quick-input-list', /Choose a file/);
  await editor.pick('Type or paste');
  await editor.status(/0 rows in Untitled-1/);
  await editor.type('1 mg, 2 mg');
  await editor.status(/Doses: 1 row in note\.txt, 2 rows in Untitled-1\s*$/);
});

step('highlights go with the last rule', async () => {
  await editor.clickBefore('extract');
  await editor.command('View: Close All Editors in Group');
  await editor.highlights([]);
  await eventually(async () => assert.deepEqual(await editor.texts('[id="aqlc.aqlc.preview"]'), []));
});
