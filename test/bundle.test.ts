import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { MLR } from './harness.ts';

test('regex literals beyond ASCII survive the bundle', () => {
  expect(execFileSync(MLR, ['-n', 'put', 'end { print toupper("Ｑßᾳ") }'], { encoding: 'utf8' })).toBe('Ｑßᾼ\n');
});

test('every part of the bundle sees the settings of the run', () => {
  const words = ['--ofmt', '%.2f', '--ojsonl', 'seqgen', '--start', '1', '--stop', '1', 'then', 'put', '$x = 1 / 3'];
  expect(execFileSync(MLR, words, { encoding: 'utf8' })).toBe('{"i": 1, "x": 0.33}\n');
});
