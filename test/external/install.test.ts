import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/docs/mlr.mjs';
import { folderWith } from '../harness.ts';
import { freshRepository, run, tarball } from './package.ts';

test.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+file://${freshRepository()}`],
])('it installs globally from %s, and works elsewhere', (_, source) => {
  const prefix = folderWith();
  const work = folderWith({
    'data.csv': 'x,y\n2,a\n10,b\n',
    'data.dkvp': 'x=3,y=4\n',
    'f.mjs':
      "import { defineFunction } from 'millrace'; export const f = defineFunction({ summary: '', call: () => 7 });",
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
  expect(shell("mlr --js f.mjs put '$x = f()' data.dkvp")).toBe('x=7,y=4\n');
  expect(shell('millrace --version')).toContain('Millrace');
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const isMissing = (name) => !existsSync(`${prefix}/lib/node_modules/millrace/node_modules/${name}`);
  expect(Object.keys(dependencies).filter(isMissing)).toEqual([]);
  expect(existsSync(`${prefix}/share/man/man1/mlr.1`)).toBe(true);
});
