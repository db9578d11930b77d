import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/docs/mlr.mjs';
import { folderWith } from '../harness.ts';

/** `npm run` tells its children about this checkout, which a user's shell would not. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|command|config_(local_)?prefix)/.test(name)),
);
const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

/** A repository of the working tree as it stands, with nothing built or installed. */
function freshRepository() {
  const folder = folderWith();
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Test',
  );
  return folder;
}

function tarball() {
  const folder = freshRepository();
  run(folder, 'npm', 'pack');
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

test.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+file://${freshRepository()}`],
])('it installs globally from %s, and works elsewhere', (_, source) => {
  const prefix = folderWith();
  const work = folderWith({
    'data.csv': 'x,y\n2,a\n10,b\n',
    'data.dkvp': 'x=3,y=4\n',
    'log.jsonl': '{"status": 200}\n{"status": 503}\n',
  });
  run(work, 'npm', 'install', '--global', '--prefix', prefix, '--no-audit', '--no-fund', source());
  const shell = (line) =>
    run(work, 'bash', '--norc', '-c', `export MLRRC=__none__ PATH="$0/bin:$PATH"; ${line}`, prefix);

  expect(shell('command -v mlr millrace')).toBe(`${prefix}/bin/mlr\n${prefix}/bin/millrace\n`);
  expect(shell('mlr --icsv --opprint sort -nr x then head -n 4 data.csv')).toBe('x  y\n10 b\n2  a\n');
  expect(shell("mlr put '$z = $x * $y' data.dkvp")).toBe('x=3,y=4,z=12\n');
  const follow = `exec 3< <(tail -f log.jsonl); trap "kill $!" EXIT; mlr --ijsonl --ocsv filter '$status >= 500' <&3`;
  expect(shell(`head -n 2 <(${follow} then head -n 1)`)).toBe('status\n503\n');
  expect(JSON.parse(shell('mlr --c2j cat data.csv'))).toEqual([
    { x: 2, y: 'a' },
    { x: 10, y: 'b' },
  ]);
  expect(shell('millrace --version')).toContain('Millrace');
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const isMissing = (name) => !existsSync(`${prefix}/lib/node_modules/millrace/node_modules/${name}`);
  expect(Object.keys(dependencies).filter(isMissing)).toEqual([]);
  expect(existsSync(`${prefix}/share/man/man1/mlr.1`)).toBe(true);
});
