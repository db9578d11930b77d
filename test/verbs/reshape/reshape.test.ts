import { expect, test } from 'vitest';
import { failure, mlr } from '../../harness.ts';
import { refusals, verbCases } from '../records.ts';

const SALES = 'r=n,c=x,v=1 r=s,c=y,v=2 r=n,c=x,v=4 c=z,v=8';

verbCases([
  ['pairs values, and numbers the odd one', 'altkv', 'a,1,b,2,c', 'a=1,b=2,3=c'],
  ['makes copies that are apart', 'repeat -n 2 then cat -N a', 'a=x', 'a=1 a=2'],
  ['repeats by a field', 'repeat -f a', 'a=2 a=0 a=-1 a=1.5 a=x b=1', 'a=2 a=2'],
  ['lengthens in the order given', 'reshape -i y,x -o k,v', 'x=1,i=0,y=2 i=1', 'i=0,k=y,v=2 i=0,k=x,v=1 i=1'],
  ['lengthens matches', 'reshape -r ^y{1,2} -r x -o k,v', 'x=1,i=0,y=2', 'i=0,k=x,v=1 i=0,k=y,v=2'],
  ['lengthens computed fields', 'cat -n then reshape -i n,x -o k,v', 'x=5', 'k=n,v=1 k=x,v=5'],
  [
    'widens, passing other records first',
    'reshape -s k,v',
    'i=0,k=x,v=1 i=1,k=x,v=2 z=9 i=0,k=y,v=3',
    'z=9 i=0,x=1,y=3 i=1,x=2',
  ],
  [
    'explodes values into records',
    'nest --explode --values --across-records -f x',
    'x=a;b,y=1 x= y=2',
    'x=a,y=1 x=b,y=1 x= y=2',
  ],
  [
    'explodes values into fields',
    'nest --explode --values --across-fields --nested-fs pipe -f x',
    'x=a|b,y=1',
    'x_1=a,x_2=b,y=1',
  ],
  [
    'explodes pairs into records',
    'nest --explode --pairs --across-records -f x',
    'x=a:1:2;b,y=1 x=',
    'a=1:2,y=1 x=b,y=1',
  ],
  [
    'explodes pairs into fields',
    'nest --explode --pairs --across-fields --nested-ps / -f x',
    'x=a/1;b/2,y=1',
    'a=1,b=2,y=1',
  ],
  ['explodes each match', 'nest --evar / -r [xy]', 'x=a/b,y=c/d', 'x=a,y=c x=a,y=d x=b,y=c x=b,y=d'],
  [
    'implodes records',
    'nest --implode --values --across-records -f x',
    'x=a,y=1 x=b,y=2 y=3 x=c,y=1',
    'y=3 x=a;c,y=1 x=b,y=2',
  ],
  ['implodes with a shorthand', 'nest --ivar slash -f x', 'x=1 x=2', 'x=1/2'],
  ['implodes fields', 'nest --implode --values --across-fields -f x', 'w=0,x_1=,x_2=b,y_1=1', 'w=0,x=;b,y_1=1'],
  ['swaps rows and columns', 'transpose', 'n=x,a=1 n=y,b=2 n=x,a=3', 'n=a,x=1,y=,x_2=3 n=b,x=,y=2,x_2='],
  ['has nothing to swap', 'transpose', '', ''],
  ['counts', 'pivot -r r -c c', SALES, 'r=n,x=2,y= r=s,x=,y=1'],
  [
    'sums by default',
    'pivot -r 1 -c c -f v --fill 0',
    'r=n,c=x,v=1 r=s,c=y,v=2 r=n,c=x,v=4',
    'r=n,x=5,y=0 r=s,x=0,y=2',
  ],
  ['takes an accumulator', 'pivot -r r -c c -f v -a mean', `v=1 ${SALES}`, 'r=n,x=2.5,y= r=s,x=,y=2'],
  ['keeps a column apart from a row field of its name', 'pivot -r r -c c', 'r=n,c=r', 'r=n,r_2=1'],
  [
    'counts each field, the most common first',
    'frequency',
    'a=x,b=1 a=y a=y a=y',
    'field=a,value=y,count=3,percent=75 field=a,value=x,count=1,percent=25 field=b,value=1,count=1,percent=100',
  ],
  ['lists the first of a tie', 'frequency -f a -n 1', 'a=x,b=1 a=y', 'field=a,value=x,count=1,percent=50'],
]);

refusals([
  ['repeat', 'exactly one'],
  ['reshape -i a', '-o'],
  ['reshape -s a', 'two names'],
  ['nest --evar ;', '-f'],
  ['nest -f a', '--explode or --implode'],
  ['nest --explode --values -f a', '--across-records or'],
  ['nest --implode --pairs --across-fields -f a', 'cannot be imploded'],
  ['pivot -r a -c phnoe', 'Did you mean "phone"?'],
  ['pivot -r a -c phone -a sum', '-a needs -f'],
  ['pivot -r a -c phone -f 1:2', 'exactly one field'],
  ['frequency -f phnoe', 'Did you mean "phone"?'],
]);

test('transposing twice gives the table back', async () => {
  const table = 'n,a,b\nx,0x1F,1.50\ny,,z\n';
  expect(await mlr('--csv transpose then transpose', table)).toBe(table);
});

test('transpose turns input with no header as a bare grid', async () => {
  expect(await mlr('--csv -N transpose', '1,2\n1,4\n5,6\n')).toBe('1,1,5\n2,4,6\n');
  expect(await mlr('--nidx transpose', 'a\nb\n')).toBe('a b\n');
  expect(await mlr('--csv --hi label k,v then transpose', 'a,1\nb,2\n')).toBe('k,a,b\nv,1,2\n');
  expect(await mlr('--csv transpose', '1,2\na,b\n')).toBe('1,a\n2,b\n');
});

test('transpose does not silently lose a single column', async () => {
  expect(await failure('--csv transpose', 'n\nx\ny\n')).toContain('only field');
});
