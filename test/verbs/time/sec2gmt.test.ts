import { expect, test } from 'vitest';
import { mlr } from '../../harness.ts';

test('sec2gmt changes the named numbers and nothing else', async () => {
  expect(await mlr('sec2gmt a,b,c,missing', 'a=86399.9,b=,c=soon,d=5\n')).toBe(
    'a=1970-01-01T23:59:59Z,b=,c=soon,d=5\n',
  );
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])('-%i cuts the fraction at that place', async (places) => {
  expect(await mlr(`sec2gmt --nanos -${places} t`, 't=1700000000987654321\n')).toBe(
    `t=2023-11-14T22:13:20.${'987654321'.slice(0, places)}Z\n`,
  );
});

test.each([
  ['--millis', '1500000000123', '2017-07-14T02:40:00.123000Z'],
  ['--millis', '-1', '1969-12-31T23:59:59.999000Z'],
  ['--millis', '1062.5', '1970-01-01T00:00:01.062500Z'],
  ['--micros', '1500000000123457', '2017-07-14T02:40:00.123457Z'],
])('%s reads %s', async (flag, count, expected) => {
  expect(await mlr(`sec2gmt ${flag} -6 t`, `t=${count}\n`)).toBe(`t=${expected}\n`);
});

test('sec2gmtdate keeps the day', async () => {
  expect(await mlr('sec2gmtdate a,b,c', 'a=951868799,b=-0.5,c=x\n')).toBe('a=2000-02-29,b=1969-12-31,c=x\n');
});
