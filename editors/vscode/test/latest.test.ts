import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import type { CancellationToken } from 'vscode-languageserver-protocol';
import { Latest, PATIENCE_MILLIS, PAUSE_MILLIS } from '../src/preview/latest';

interface Run {
  token: CancellationToken;
  resolve: (result: string) => void;
  reject: (error: unknown) => void;
}

/** Jobs that end when the test says so, under a clock that the test moves. */
function bench(context: TestContext) {
  context.mock.timers.enable({ apis: ['setTimeout'] });
  const latest = new Latest();
  const runs = new Map<string, Run>();
  const heard: string[] = [];
  const schedule = (name: string) =>
    latest.schedule<string>({
      run: (token) => new Promise((resolve, reject) => runs.set(name, { token, resolve, reject })),
      slow: () => heard.push(`${name} is slow`),
      done: (result) => heard.push(`${name} gave ${result}`),
      failed: () => heard.push(`${name} failed`),
    });
  const pass = async (millis: number) => {
    await new Promise(setImmediate);
    context.mock.timers.tick(millis);
  };
  const run = (name: string) => runs.get(name) ?? assert.fail(`${name} has not run`);
  return { latest, runs, heard, schedule, pass, run };
}

test('a burst runs only its last job', async (context) => {
  const { runs, schedule, pass } = bench(context);
  for (const name of ['a', 'b', 'c']) {
    schedule(name);
    await pass(PAUSE_MILLIS - 1);
  }
  await pass(1);
  assert.deepEqual([...runs.keys()], ['c']);
});

test('replaced jobs are cancelled, and their late ends are dropped', async (context) => {
  const { heard, schedule, pass, run } = bench(context);
  for (const name of ['a', 'b', 'c']) {
    schedule(name);
    await pass(PAUSE_MILLIS);
  }
  assert.deepEqual(['a', 'b', 'c'].map((name) => run(name).token.isCancellationRequested), [true, true, false]);
  run('c').resolve('new');
  run('a').resolve('old');
  run('b').reject(new Error('cancelled'));
  await pass(PATIENCE_MILLIS);
  assert.deepEqual(heard, ['c gave new']);
});

test('a slow job says so, and is still heard', async (context) => {
  const { heard, schedule, pass, run } = bench(context);
  schedule('a');
  await pass(PAUSE_MILLIS + PATIENCE_MILLIS);
  run('a').reject(new Error('broken'));
  await pass(0);
  assert.deepEqual(heard, ['a is slow', 'a failed']);
});

test('nothing is heard after cancel', async (context) => {
  const { latest, heard, schedule, pass, run } = bench(context);
  schedule('a');
  await pass(PAUSE_MILLIS);
  latest.cancel();
  await pass(PATIENCE_MILLIS);
  run('a').resolve('late');
  await pass(0);
  assert.deepEqual(heard, []);
});
