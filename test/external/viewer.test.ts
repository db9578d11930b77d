import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, MLR } from '../harness.ts';

const DATA = "name,price\npear,3\nit's,12\nfig,1\n";
const eventually = (check) => vi.waitFor(check, 30_000);

/** A shell in a tmux server of its own. */
async function shell() {
  const HOME = folderWith({ 'a b.csv': DATA });
  symlinkSync(MLR, `${HOME}/mlr`);
  const env = { HOME, PATH: `${HOME}:${process.env.PATH}`, LANG: 'C.UTF-8', PS1: '$ ', HISTFILE: '/dev/null' };
  const tmux = (...words) =>
    execFileSync('tmux', ['-u', '-S', `${HOME}/tmux`, '-f', '/dev/null', ...words], {
      env,
      cwd: HOME,
      encoding: 'utf8',
    });
  tmux('new-session', '-d', '-x', '80', '-y', '24', 'bash', '--norc');
  onTestFinished(() => tmux('kill-server'));
  const screen = () => tmux('capture-pane', '-p');
  const type = async (keys, awaited) => {
    if (keys) tmux('send-keys', '-l', keys);
    await eventually(() => expect(screen()).toMatch(awaited));
  };
  const read = (name) => readFileSync(`${HOME}/${name}`, 'utf8');
  const isRestored = () =>
    eventually(() => expect(tmux('display', '-p', '#{alternate_on}#{cursor_flag}#{wrap_flag}')).toBe('011\n'));
  await type('', '$');
  return { tmux, screen, type, read, isRestored };
}

test('a file is explored, and the printed command gives the same rows', async () => {
  const { tmux, screen, type, isRestored } = await shell();
  await type("mlr view 'a b.csv'\r", 'row 1/3');
  await type('jElss', /1 +pear +3\n 2 +fig +1\n/);
  tmux('resize-window', '-x', '200', '-y', '50');
  await eventually(() => expect(screen().split('\n')[48]).toMatch(/^.{180,}col 2\/2$/));
  await type('q', /^mlr .*sort -nr price/m);
  await isRestored();
  await type(`${screen().match(/^mlr .*/m)[0]}\r`, 'name,price\npear,3\nfig,1\n');
});

test('it works in the middle of a pipeline, and on a named pipe that stays open', async () => {
  const { type, read } = await shell();
  await type("cat 'a b.csv' | mlr view | tr a-z A-Z > out; echo status $?\r", 'row 1/3');
  await type('sq', 'status 0');
  expect(read('out')).toBe("NAME,PRICE\nFIG,1\nIT'S,12\nPEAR,3\n");
  await type("clear; mkfifo pipe; exec 5<>pipe; cat 'a b.csv' >&5; mlr view pipe; echo ended $?\r", 'live  row 1/3');
  await type('q', 'ended 0');
});

test('the terminal is restored for a suspension, and taken again after it', async () => {
  const { type, isRestored } = await shell();
  await type("cat 'a b.csv' | mlr view\r", 'row 1/3');
  await type('\x1a', 'Stopped');
  await isRestored();
  await type('fg\r', 'row 1/3');
  await type('j', 'row 2/3');
});

test.each([
  ['SIGTERM', 143],
  ['SIGHUP', 129],
  ['SIGINT', 130],
  ['SIGUSR2', 1],
])('the terminal is restored after %s', async (signal, status) => {
  const { type, read, isRestored } = await shell();
  // With this preloaded, the last signal stands for a fault in the program.
  const faulty = `process.on("SIGUSR2", () => { throw new Error("fault") })`;
  await type(
    `echo '${faulty}' > faulty.cjs; echo 'echo $$ > pid; exec node -r ./faulty.cjs mlr view a*.csv' > run\r`,
    '> run',
  );
  await type(
    `clear; sh -c 'trap : INT; stty -g > before; sh run; echo status $?; stty -g > after; echo done'\r`,
    'row 1/3',
  );
  process.kill(Number(read('pid')), signal);
  await type('', new RegExp(`status ${status}\ndone`));
  await isRestored();
  expect(read('after')).toBe(read('before'));
});
