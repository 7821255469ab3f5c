// The preview's requests and summaries, against the server in $AQLC_JAR, started as the extension starts it.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { CancellationToken, createProtocolConnection, type ProtocolConnection } from 'vscode-languageserver-protocol/node';
import { findJava } from '../src/java';
import { launch } from '../src/launch';
import { findMatches, LONGEST_SAMPLE, type Outcome } from '../src/preview/matches';
import { summarise } from '../src/preview/summary';

const folder = mkdtempSync(path.join(tmpdir(), 'aqlc-preview-'));
const uri = pathToFileURL(path.join(folder, 'rule.aql')).href;
let child: ChildProcess;
let server: ProtocolConnection;
let version = 0;

before(async () => {
  const jar = process.env.AQLC_JAR ?? assert.fail('AQLC_JAR is not set');
  const awkward = { ...process.env, LC_ALL: 'C', JAVA_TOOL_OPTIONS: '-XX:+UseG1GC' };
  const { command, args, options } = launch(await findJava('', process.env), jar, awkward);
  const java = spawn(command, args, { ...options, stdio: ['pipe', 'pipe', 'inherit'] });
  child = java;
  server = createProtocolConnection(java.stdout, java.stdin);
  server.listen();
  await server.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  await server.sendNotification('initialized', {});
  await server.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId: 'aql', version, text: '' } });
});

after(() => {
  server.dispose();
  child.kill();
  rmSync(folder, { recursive: true });
});

async function preview(rule: string, texts: Record<string, string>, line = 0): Promise<Outcome[]> {
  await server.sendNotification('textDocument/didChange', {
    textDocument: { uri, version: ++version },
    contentChanges: [{ text: rule }],
  });
  const samples = Object.entries(texts).map(([name, text]) => ({ name, text }));
  return findMatches(server, { uri, position: { line, character: 14 } }, samples, CancellationToken.None);
}

const view = (name: string, regex: string) =>
  `create view ${name} as extract regex /${regex}/ on D.text as found from Document D;\n`;

/** Each cell as `column line:character-line:character`. */
function cells(outcomes: Outcome[]): string[] {
  return outcomes
    .flatMap(({ matches }) => (matches === 'too long' ? [] : matches.cells))
    .map(({ column, range: { start, end } }) => `${column} ${start.line}:${start.character}-${end.line}:${end.character}`);
}

test('rows are counted for each sample', async () => {
  const outcomes = await preview(view('Numbers', '\\d+'), { 'a.txt': '1 22', 'b.txt': 'x 3', 'c.txt': '' });
  assert.deepEqual(cells(outcomes), ['found 0:0-0:1', 'found 0:2-0:4', 'found 0:2-0:3']);
  assert.deepEqual(summarise(outcomes), {
    text: 'Numbers: 2 rows in a.txt, 1 row in b.txt, 0 rows in c.txt',
    problem: false,
  });
});

test('cells have their columns, and places as VS Code counts them', async () => {
  const rule =
    'create view Doses as extract regex /(\\d+)\\s+(mg)/ on D.text ' +
    'return group 1 as amount and group 2 as unit from Document D;';
  assert.deepEqual(cells(await preview(rule, { note: 'a\r\n😀 20\r\nmg' })), ['amount 1:3-1:5', 'unit 2:0-2:2']);
});

test('the cursor chooses the view', async () => {
  const rule = `${view('Numbers', '\\d+')}${view('Words', '[a-z]+')}\n-- Nothing but a comment is here.\n`;
  assert.equal(summarise(await preview(rule, { note: 'a b 1' }, 1)).text, 'Words: 2 rows in note');
  assert.equal(summarise(await preview(rule, { note: 'a b 1' }, 3)).text, 'Put the cursor in a view');
});

test('a view that does not compile has one problem and no cells', async () => {
  const outcomes = await preview(view('Broken', '(\\d+'), { 'a.txt': '1', 'b.txt': '2' });
  assert.deepEqual(cells(outcomes), []);
  assert.equal(summarise(outcomes).problem, true);
  assert.deepEqual(summarise(outcomes), summarise(outcomes.slice(1)));
});

test('the summary admits to cells and samples that are left out', async () => {
  const outcomes = await preview(view('Digits', '\\d'), { many: '1'.repeat(5001), long: ' '.repeat(LONGEST_SAMPLE + 1) });
  assert.deepEqual(summarise(outcomes), {
    text: 'Digits: 5,001 rows in many (not all are highlighted), long is too long to preview',
    problem: true,
  });
});

test('a file with a non-ASCII name is found in the C locale', async () => {
  writeFileSync(path.join(folder, 'zähler.aql'), view('Numbers', '\\d+'));
  const rule = "include 'zähler.aql';\ncreate view Copy as select N.found as found from Numbers N;";
  assert.equal(summarise(await preview(rule, { note: '1 2' }, 1)).text, 'Copy: 2 rows in note');
});
