import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { findJava } from '../src/java';

const root = mkdtempSync(path.join(tmpdir(), 'aqlc java '));
after(() => rmSync(root, { recursive: true }));

function installation(name: string, banner: string) {
  const home = path.join(root, name);
  const bin = path.join(home, 'bin');
  const java = path.join(bin, 'java');
  mkdirSync(bin, { recursive: true });
  writeFileSync(java, `#!/bin/sh\necho '${banner}' >&2\n`, { mode: 0o755 });
  return { home, bin, java };
}

const eight = installation('8', 'java version "1.8.0_402"');
const sixteen = installation('16', 'openjdk version "16.0.2" 2021-07-20');
const seventeen = installation('17', 'openjdk version "17.0.15" 2025-04-15');
const early = installation('26', 'Picked up JAVA_TOOL_OPTIONS: -Xmx1g\nopenjdk version "26-ea"');
const stub = installation('stub', 'Unable to locate a Java Runtime.');

test('the setting comes first, then JAVA_HOME, then the PATH', async () => {
  assert.equal(await findJava(early.java, { JAVA_HOME: seventeen.home }), early.java);
  assert.equal(await findJava('', { JAVA_HOME: seventeen.home, PATH: early.bin }), seventeen.java);
  assert.equal(await findJava('', { PATH: `${root}:${early.bin}` }), early.java);
});

test('the setting may name a folder', async () => {
  assert.equal(await findJava(seventeen.home, {}), seventeen.java);
  assert.equal(await findJava(seventeen.bin, {}), seventeen.java);
});

test('an old JAVA_HOME gives way to the PATH, and an old setting does not', async () => {
  assert.equal(await findJava('', { JAVA_HOME: eight.home, PATH: seventeen.bin }), seventeen.java);
  await assert.rejects(findJava(sixteen.java, { PATH: seventeen.bin }), /is Java 16\. Install Java 17 or later/);
});

test('the message says what is wrong', async () => {
  await assert.rejects(findJava('', {}), /neither in JAVA_HOME nor on the PATH\. Install Java 17/);
  await assert.rejects(findJava('', { PATH: eight.bin }), /is Java 8\./);
  await assert.rejects(findJava('', { PATH: stub.bin }), /does not run as Java/);
  await assert.rejects(findJava(path.join(root, 'absent'), {}), /There is no Java at .*absent/);
});

test('a relative path is never run', async () => {
  process.chdir(seventeen.home);
  await assert.rejects(findJava('bin/java', {}), /must be an absolute path/);
  await assert.rejects(findJava('', { JAVA_HOME: '.', PATH: 'bin' }), /neither in JAVA_HOME/);
  await assert.rejects(findJava('', {}), /neither in JAVA_HOME/);
});
