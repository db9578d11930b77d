import { expect, test } from 'vitest';
import { mlr, run } from '../../harness.ts';
import { outputs, refusals } from '../table.ts';

outputs([
  ['tiny values do not vanish', 'normalize -f x', 'x=-1e-200 x=0 x=1e-200', 'x=-1 x=0 x=1'],
  [
    'a result never hides its group',
    'evaluate --actual a --predicted a -g class then cut -f class,class_2',
    'a=x,class=k',
    'class=k,class_2=x',
  ],
  ['gaps stay', 'normalize -f x,y --method minmax', 'x=1,y=NA x=,y=2 x=3,y=4 z=1', 'x=0,y=NA x=,y=0 x=1,y=1 z=1'],
  [
    'inner values keep their spelling',
    'normalize -f x --method winsor --tail 0.25',
    'x=1 x=2.00 x=7',
    'x=1.5 x=2.00 x=4.5',
  ],
  ['a large offset costs no digits', 'normalize -f x', 'x=1000000001 x=1000000002 x=1000000003', 'x=-1 x=0 x=1'],
  ['a gap gets no cluster', 'cluster -f x -k 2 -o c', 'x=9 x=NA x=1 x=8', 'x=9,c=1 x=NA,c= x=1,c=2 x=8,c=1'],
  [
    'steps keep their order',
    'curve integrate -x x -y y then cut -f integral',
    'x=0,y=0 x=0,y=2 x=1,y=2 x=1,y=5',
    'integral=2',
  ],
  ['also backwards', 'curve integrate -x x -y y then cut -f integral', 'x=1,y=9 x=1,y=2 x=0,y=2 x=0,y=0', 'integral=2'],
  [
    'a point on the level is one root',
    'curve roots -x x -y y',
    'x=1,y=-1 x=2,y=0 x=3,y=1 x=4,y=0 x=5,y=2',
    'root=2,direction=up root=4,direction=touch',
  ],
  [
    'a stretch gives both ends',
    'curve roots -x x -y y',
    'x=1,y=1 x=2,y=0 x=3,y=0 x=4,y=0 x=5,y=-1',
    'root=2,direction=down root=4,direction=down',
  ],
  [
    'steps do not drift',
    'curve resample -x x -y y --step 0.1 -g g',
    'g=a,x=0,y=1 g=a,x=0.35,y=1',
    'g=a,x=0,y=1 g=a,x=0.1,y=1 g=a,x=0.2,y=1 g=a,x=0.3,y=1',
  ],
  [
    'equal numbers are one class',
    'evaluate --actual a --predicted p then cut -f class,accuracy',
    'a=10,p=10.0 a=2,p=2 a=,p=2',
    'class=2,accuracy=1 class=10,accuracy=1',
  ],
  [
    'a rate of nothing is empty',
    'evaluate --actual a --predicted p then cut -f class,tpr,precision',
    'a=x,p=y',
    'class=x,tpr=0,precision= class=y,tpr=,precision=0',
  ],
]);

const numbered = (count) => Array.from({ length: count }, (_, i) => `x=${i}`).join(' ');
refusals([
  ['normalize -f x', 'holds "a", which is not a number', 'x=1 x=a'],
  ['normalize -f x -g g', 'of "x" for g=b: too few values', 'g=a,x=1 g=a,x=2 g=b,x=1'],
  ['normalize -f x --method minmax', 'same value throughout', 'x=0.1 x=0.1 x=0.1'],
  ['normalize -f x --method max', 'no positive value', 'x=0 x=-1'],
  ['normalize -f x --tail 0.1', 'goes with --method winsor'],
  ['normalize -f x --method winsor --tail 5', 'from 0 to 0.5'],
  ['cluster -f x -k 3', 'too few records for 3 clusters: 2', 'x=1 x=2'],
  ['cluster -f x -k 3', 'fewer than 3 distinct points', 'x=1 x=2 x=2'],
  ['cluster -f x -k 2', 'too large', 'x=1e200 x=2'],
  ['cluster -f x -k 2 --method ward', 'at most 10000 records', numbered(10_001)],
  ['curve integrate -x x -y y', 'too few points', 'x=1,y=1 x=1,y=2'],
  ['curve integrate -x x -y y', 'too large', 'x=1,y=1e308 x=9,y=1e308'],
  ['curve integrate -x x -y y', 'there are no records'],
  ['curve roots -x x -y y', 'too few points', 'x=1,y='],
  ['curve resample -x x -y y --step 0', 'above 0'],
  ['curve resample -x x -y y --step 1e-12', 'the limit is', 'x=0,y=1 x=1,y=2'],
  ['curve resample -x x -y y --at 1,b', 'not "b"'],
  ['curve resample -x x -y y -n 3 --step 1', 'only one of'],
  ['evaluate --actual a', 'either --predicted or --score'],
  ['evaluate --actual a --predicted p --roc', 'go with --score'],
  ['evaluate --actual a --score s', '2 of 2 are "1"', 'a=1,s=1 a=1,s=2'],
  ['evaluate --actual a --score s', 'say with --positive', 'a=1,s=1 a=2,s=2 a=3,s=2'],
  ['evaluate --actual x --predicted x', 'the limit is 1000', numbered(1001)],
]);

test('k-means starts on a sample of many records, and settles on them all', async () => {
  const command = `seqgen --start 0 --stop 29999 then put '$x = $i % 3 * 10 + $i % 2' then cluster -f x -k 3 --summary`;
  const summary = [0.5, 10.5, 20.5].map((mean, i) => `cluster=${i + 1},n=10000,x_mean=${mean},withinss=2500\n`);
  expect(await mlr(command)).toBe(summary.join(''));
});

test.each([
  ['normalize -f x --method minmax', 'g=a,x=\ng=b,x=0\ng=b,x=1\n'],
  ['cluster -f x -k 2', 'g=a,x=5,cluster=\ng=b,x=1,cluster=1\ng=b,x=3,cluster=2\n'],
  ['evaluate --actual x --score x --positive 3', 'g=b,n=2,positives=1,negatives=1,auc=1\n'],
  ['curve integrate -x x -y x', 'g=b,n=2,from=1,to=3,integral=4,mean=2\n'],
])('a group that is too small fails %s, and the others still come', async (command, stdout) => {
  const stderr = expect.stringContaining('for g=a: too few');
  expect(await run(`${command} -g g`, 'g=a,x=5\ng=b,x=1\ng=b,x=3\n')).toMatchObject({ status: 1, stdout, stderr });
});
