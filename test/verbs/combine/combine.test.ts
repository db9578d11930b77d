import { expect, test } from 'vitest';
import { failure, folderWith, mlr } from '../../harness.ts';
import { lines, refusals, verbCases } from '../records.ts';

verbCases([
  ['counts up to its stop', 'seqgen --stop 3', 'a=1', 'i=1 i=2 i=3'],
  ['counts down in fractions', 'seqgen -f x --start 1 --stop 0 --step -0.5', '', 'x=1 x=0.5 x=0'],
  ['starts past its stop', 'seqgen --start 2 --stop 1', '', ''],
  ['ignores an earlier verb', 'cat then seqgen --stop 2', 'a=1', 'i=1 i=2'],
  ['numbers its records', "seqgen --start 7 --stop 8 then put '$n = NR'", '', 'i=7,n=1 i=8,n=2'],
  ['stops for head', 'seqgen --stop 1e15 then head -n 1', '', 'i=1'],
  [
    'ends at the largest integer',
    'seqgen --start 9223372036854775807 --stop 9223372036854775807',
    '',
    'i=9223372036854775807',
  ],
]);

refusals([
  ['seqgen --step 0', 'never reaches'],
  ['seqgen --stop x', 'not a number'],
]);

test.each([
  ['paste', 'b=1', 'a=1 a=2', 'a=1,b=1 a=2,b='],
  ['paste', 'b=1 b=2', 'a=1', 'a=1,b=1 a=,b=2'],
  ['cat -n then paste -i csv', 'a,n 8,9', 'a=1', 'n=1,a=1,a_2=8,n_2=9'],
  [
    'diff -k k',
    'k=1,v=a k=2,v=b k=3,v=c',
    'k=4,v=d v=b,k=2 k=1,v=A',
    'change=added,k=4,v=d change=changed,k=1,v=A change=removed,k=3,v=c',
  ],
  ['diff -k k', 'k=1,v=a k=1,v=b', 'k=1,v=a', 'change=removed,k=1,v=b'],
  ['diff -k k', 'k=1,v=1 v=2', 'k=1,v=1.0 v=2', 'change=changed,k=1,v=1.0'],
  ['diff -k 1 -i csv', 'k,change 1,x', '', 'change=removed,k=1,change_2=x'],
])('%s with the file %s and the input %s', async (command, other, input, output) => {
  const folder = folderWith({ other: lines(other) });
  expect(await mlr(`${command} -f ${folder}/other`, lines(input))).toBe(lines(output));
});

test('diff refuses a key that the old file lacks', async () => {
  const folder = folderWith({ old: 'name=1\n' });
  expect(await failure(`diff -k nmae -f ${folder}/old`, 'name=1\n')).toContain('Did you mean "name"?');
});
