import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { MLR } from './harness.ts';

test('regex literals beyond ASCII survive the bundle', () => {
  expect(execFileSync(MLR, ['-n', 'put', 'end { print toupper("Ｑßᾳ") }'], { encoding: 'utf8' })).toBe('Ｑßᾼ\n');
});
