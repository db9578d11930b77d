import { outputs, refusals } from '../table.ts';

const SCORES = 'g=a,x=1 g=b,x=4 g=a,x=3';

outputs([
  ['gives the greatest', 'top --max -F -f x', SCORES, 'top_idx=1,x_top=4'],
  [
    'pads short groups',
    'top -n 2 --min -f x -g g -o i',
    SCORES,
    'g=a,i=1,x_top=1 g=a,i=2,x_top=3 g=b,i=1,x_top=4 g=b,i=2,x_top=',
  ],
  ['needs every field', 'top -f x,y -g g', 'g=a,x=9 g=b,x=1,y=2.50', 'g=b,top_idx=1,x_top=1,y_top=2.50'],
  ['gives whole records', 'top -a -n 2 -f x', SCORES, 'g=b,x=4 g=a,x=3'],
  [
    'orders ties as Miller does',
    'top -a -n 4 -f x',
    'x=1,n=1 x=1,n=2 x=1,n=3 x=1,n=4',
    'x=1,n=3 x=1,n=4 x=1,n=2 x=1,n=1',
  ],

  ['shares ranks', 'rank -f x', 'x=10 x=a x=9 y=1 x=9.0', 'x=10,x_rank=3 x=a,x_rank=4 x=9,x_rank=1 y=1 x=9.0,x_rank=1'],
  ['ranks in groups', 'rank -f x -g g', SCORES, 'g=a,x=1,x_rank=1 g=b,x=4,x_rank=1 g=a,x=3,x_rank=2'],
  ['trusts the order', 'rank --sorted -f x', 'x=5 x=5 x=2', 'x=5,x_rank=1 x=5,x_rank=1 x=2,x_rank=3'],

  [
    'divides by the total',
    'fraction -f x',
    'x=1 x= x=0 x=3',
    'x=1,x_fraction=0.25 x= x=0,x_fraction=0 x=3,x_fraction=0.75',
  ],
  [
    'gives percentages by group',
    'fraction -p -f x -g g',
    SCORES,
    'g=a,x=1,x_percent=25 g=b,x=4,x_percent=100 g=a,x=3,x_percent=75',
  ],
  ['accumulates', 'fraction -c -f x', 'x=1 x=3', 'x=1,x_cumulative_fraction=0.25 x=3,x_cumulative_fraction=1'],
  ['cannot share nothing', 'fraction -f x', 'x=0', 'x=0,x_fraction=(error)'],
]);

refusals([
  ['top -a -f x,y', 'just one field'],
  ['fraction -f x', 'not a number', 'x=ten'],
]);
