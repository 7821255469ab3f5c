// Looks into target/aqlc.vsix, which `package` has built from $AQLC_JAR.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';

const folder = mkdtempSync(path.join(tmpdir(), 'aqlc-vsix-'));
after(() => rmSync(folder, { recursive: true }));
execFileSync('jar', ['xf', path.resolve('../../target/aqlc.vsix')], { cwd: folder });

const packed = (file: string) => readFileSync(path.join(folder, 'extension', file));
const bundle = packed('extension.js').toString();
const captures = (pattern: RegExp) => [...new Set([...bundle.matchAll(pattern)].map((match) => match[1] ?? ''))];
const manifest = JSON.parse(packed('package.json').toString()) as {
  version: string;
  contributes: { commands: { command: string }[]; configuration: { properties: Record<string, { scope: string }> } };
};

test('it holds these files and no others', () => {
  assert.deepEqual(readdirSync(path.join(folder, 'extension')).sort(), [
    'THIRD-PARTY-NOTICES.txt',
    'aql.tmLanguage.json',
    'aqlc.jar',
    'extension.js',
    'language-configuration.json',
    'package.json',
    'readme.md',
    'terminateProcess.sh',
  ]);
});

test('the jar and the grammar are the originals', () => {
  assert.ok(packed('aqlc.jar').equals(readFileSync(process.env.AQLC_JAR ?? assert.fail('AQLC_JAR is not set'))));
  assert.ok(packed('aql.tmLanguage.json').equals(readFileSync('../../grammar/aql.tmLanguage.json')));
});

test('the extension has the version of its jar', () => {
  const printed = execFileSync('java', ['-jar', path.join(folder, 'extension/aqlc.jar'), '--version']);
  assert.equal(printed.toString().trim(), `aqlc ${manifest.version}`);
});

test('the bundle needs only Node and VS Code', () => {
  assert.deepEqual(captures(/\brequire\("([^"]+)"\)/g).filter((name) => !isBuiltin(name)), ['vscode']);
});

test('every bundled package has its licence in the notices', () => {
  const notices = packed('THIRD-PARTY-NOTICES.txt').toString().split(/^={80}\n/m);
  const packages = captures(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm);
  assert.ok(packages.includes('vscode-languageclient'));
  for (const name of packages) {
    assert.match(notices.find((notice) => notice.startsWith(`${name} `)) ?? '', /Copyright[^]*Permission/i, name);
  }
});

test('the commands on offer are those that are registered', () => {
  const offered = manifest.contributes.commands.map(({ command }) => command);
  assert.deepEqual(captures(/registerCommand\("(aqlc\.\w+)"/g).sort(), offered.sort());
});

test('no workspace can choose Java', () => {
  assert.equal(manifest.contributes.configuration.properties['aqlc.java.path']?.scope, 'machine');
});
