import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from '../harness.ts';

const conformance = (...words) =>
  spawnSync(process.execPath, ['scripts/conformance.mjs', ...words], { encoding: 'utf8' });
const CASEDIR = ['$', '{CASEDIR}'].join('');

test('each part of a case is checked, and the checkout is left alone', () => {
  const cases = {
    'good/env': { cmd: `mlr -n put 'end { print ENV["A"], 0.5 * 3 }'`, env: 'A=b=c\n', expout: 'b=c 1.50000000\r\n' },
    'good/fails': { cmd: 'mlr nonesuch', 'should-fail': '', experr: 'other words' },
    'good/files': {
      cmd: `mlr -I cat -n ${CASEDIR}/copy`,
      data: 'a=1\n',
      want: 'n=1,a=1\n',
      precopy: `${CASEDIR}/data ${CASEDIR}/copy\n`,
      postcmp: `${CASEDIR}/want ${CASEDIR}/copy\n`,
    },
    'bad/file': { cmd: 'mlr -n cat', want: '', postcmp: `${CASEDIR}/want ${CASEDIR}/unwritten\n` },
    'bad/output': { cmd: 'mlr -n cat', expout: 'a=1\n' },
    'bad/status': { cmd: 'mlr -n cat', 'should-fail': '' },
  };
  const files = Object.entries(cases).flatMap(([name, parts]) =>
    Object.entries(parts).map(([part, text]) => [`test/cases/${name}/${part}`, text]),
  );
  const checkout = folderWith(Object.fromEntries(files));
  expect(conformance(checkout)).toMatchObject({
    status: 1,
    stdout:
      'bad/file: a written file differs\nbad/output: standard output differs\nbad/status: exit status 0\n3 of 6 cases pass (50.0%).\n',
  });
  expect(conformance(checkout, '--only', 'env|bad', '--skip', '^bad/').status).toBe(0);
  expect(existsSync(`${checkout}/test/cases/good/files/copy`)).toBe(false);
});

test('a folder without cases is refused', () => {
  expect(conformance(folderWith())).toMatchObject({ status: 2, stderr: expect.stringContaining('checkout of Miller') });
});
