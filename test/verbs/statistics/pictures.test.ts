import { outputs, refusals } from '../table.ts';

const SPREAD = 'x=0 x=1 x= x=2 x=3 x=4';

outputs([
  ['marks the limits', 'bar -f x --lo 2 --hi 6 -w 4', 'x=1 x=4 x=9 x=a', 'x=#... x=**.. x=***# x=a'],
  ['takes other characters', 'bar -f x -w 4 -c o -x ! -b _', 'x=50 x=100', 'x=oo__ x=ooo!'],
  ['finds the limits', 'bar --auto -f x -w 2', 'x=0.00001 x=3', 'x=[1e-05]#.[3] x=[1e-05]*#[3]'],

  [
    'closes the last bin',
    'histogram -f x --lo 1 --hi 3 --nbins 2',
    SPREAD,
    'bin_lo=1,bin_hi=2,x_count=1 bin_lo=2,bin_hi=3,x_count=2',
  ],
  [
    'finds the limits',
    'histogram -f x --auto --nbins 2 -o p_',
    SPREAD,
    'p_bin_lo=0,p_bin_hi=2,p_x_count=2 p_bin_lo=2,p_bin_hi=4,p_x_count=3',
  ],
  ['draws the counts', 'histogram -s -f x --auto --nbins 2', SPREAD, 'field=x,lo=0,hi=4,sparkline=▁█'],

  ['draws each field', 'sparkline -f x,y', SPREAD, 'field=x,n=5,lo=0,hi=4,sparkline=▁▃▅▆█ field=y,n=0,sparkline='],
  ['cannot draw text', 'sparkline -f x', 'x=1 x=a', 'field=x,n=2,sparkline=(error)'],
]);

refusals([
  ['histogram -f x', '--lo and --hi'],
  ['histogram -f x --auto', 'not a number', 'x=ten'],
]);
