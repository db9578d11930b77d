import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as distributions from '../../../src/stats/inference/distributions.ts';
import * as studentized from '../../../src/stats/inference/studentized.ts';

const functions = { ...distributions, ...studentized };
const lines = readFileSync(new URL('distributions.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

test.each(lines)('R gives %s', (line) => {
  const [name, wanted, ...args] = line.split(' ');
  expect(Math.abs(functions[name](...args.map(Number)) / Number(wanted) - 1)).toBeLessThan(1e-7);
});
