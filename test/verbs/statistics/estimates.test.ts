import { expect, test } from 'vitest';
import { mlr } from '../../harness.ts';
import { outputs, refusals } from '../table.ts';

outputs([
  [
    'keeps the censored at risk until they leave',
    'surv -d t -s e',
    't=7,e=0 t=2,e=1 t=2,e=0 t=5,e=1 t=,e=1',
    'time=2,survival=0.75 time=5,survival=0.375 time=7,survival=0.375',
  ],
  [
    'works by group',
    'bootstrap-ci -a max -f x -g g -n 5',
    'g=a,x=1 g=b,x=2 g=b,x=',
    'g=a,x_max=1,x_max_lo=1,x_max_hi=1 g=b,x_max=2,x_max_lo=2,x_max_hi=2',
  ],
  ['interpolates', '--seed 1 bootstrap-ci -i -a median -f x', 'x=1 x=2', 'x_median=1.5,x_median_lo=1,x_median_hi=2'],
]);

test.each([
  ['', 1.96],
  ['-c 0.5 -n 2000', 0.674],
])('bootstrap-ci %s gives about the normal interval for a mean', async (flags, z) => {
  const input = Array.from({ length: 100 }, (_, i) => `x=${i}\n`).join('');
  const command = `--seed 1 --ojsonl bootstrap-ci -f x ${flags}`;
  const output = await mlr(command, input);
  const { x_mean, x_mean_lo, x_mean_hi } = JSON.parse(output);
  const standardError = 2.887;
  expect(x_mean).toBe(49.5);
  expect(Math.abs((49.5 - x_mean_lo) / standardError - z)).toBeLessThan(0.25);
  expect(Math.abs((x_mean_hi - 49.5) / standardError - z)).toBeLessThan(0.25);
  expect(await mlr(command, input)).toBe(output);
});

refusals([
  ['bootstrap-ci -f x -c 95', 'above 0 and below 1'],
  ['surv -d t -s e', 'e is "yes"', 't=1,e=yes'],
]);
