import fc from 'fast-check';
import { expect, test } from 'vitest';
import { goOrder } from '../../../src/verbs/count/go-order.ts';
import { mlr } from '../../harness.ts';

// The orders are those that Miller 6.6 prints.
test.each<[string, number, (i: number) => number, string]>([
  ['most', 12, (i) => i % 3, '2 5 8 11 1 4 7 10 0 3 6 9'],
  ['most', 13, (i) => i % 3, '8 2 11 5 1 4 10 7 6 9 0 3 12'],
  ['least', 40, (i) => (i * i) % 5, '20 10 35 30 25 5 0 15 34 24 39 11 36 19'],
  ['most', 150, (i) => i % 7, '34 48 97 69 118 55 6 132 62 125 41 146 139 13'],
  ['least', 400, (i) => i % 7, '28 399 273 119 294 224 238 7 308 105 217 322 392 126'],
  ['most', 100, (i) => i >> 3, '96 99 98 97 90 89 94 93 92 91 88 95 80 87'],
])('%s-frequent orders the ties among %i values as Miller does', async (which, size, extra, order) => {
  const input = Array.from({ length: size }, (_, i) => `k=${i}\n`.repeat(1 + extra(i))).join('');
  expect(await mlr(`--onidx --ors space ${which}-frequent -b -n 14 -f k`, input)).toBe(`${order} `);
});

test('the ranking holds each position once, in the order of the keys', () => {
  const lists = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(lists, (keys) => {
      const order = [...goOrder(keys)];
      expect(new Set(order).size).toBe(keys.length);
      expect(order.map((i) => keys[i])).toEqual(keys.toSorted((a, b) => a - b));
    }),
    { seed: 1 },
  );
});
