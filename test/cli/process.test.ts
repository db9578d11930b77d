import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { MLR, words } from '../harness.ts';

const env = { PATH: process.env.PATH, MLRRC: '__none__' };

function start(command) {
  const child = spawn(process.execPath, [MLR, ...words(command)], { env });
  onTestFinished(() => child.kill());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return { child, exit: once(child, 'exit'), nextLine: async () => (await lines.next()).value };
}

test('a record comes out while the input is still open', async () => {
  const { child, exit, nextLine } = start("--ijsonl --ocsv filter '$status >= 500'");
  child.stdin.write('{"status": 200}\n{"status": 500}\n{"sta');
  expect([await nextLine(), await nextLine()]).toEqual(['status', '500']);
  child.stdin.write('tus": 503}\n');
  expect(await nextLine()).toBe('503');
  child.stdin.end();
  expect(await exit).toEqual([0, null]);
});

test('head ends while the input is still open', async () => {
  const { child, exit, nextLine } = start('head -n 1');
  child.stdin.write('a=1\n');
  expect(await nextLine()).toBe('a=1');
  expect(await exit).toEqual([0, null]);
});

test.each([
  ['seqgen --start 1 --stop 1000000000000', 'i=1'],
  [`-n put 'end { while (true) { print "y" } }'`, 'y'],
  ['hex -r /dev/zero', '00 00 00 00  00 00 00 00  00 00 00 00  00 00 00 00 '],
])('a closed pipe ends %s quietly', (command, line) => {
  const script = `set -o pipefail; "$0" "$@" | head -n 1`;
  const result = spawnSync('bash', ['--norc', '-c', script, process.execPath, MLR, ...words(command)], {
    env,
    encoding: 'utf8',
  });
  expect(result).toMatchObject({ status: 0, stdout: `${line}\n`, stderr: '' });
});
