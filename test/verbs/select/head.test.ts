import { expect, test } from 'vitest';
import { mlr } from '../../harness.ts';

test('head passes the first records of each group, and none that lack the field', async () => {
  expect(await mlr('head -n 1 -g k', 'k=a,v=1\nk=a,v=2\nv=3\nk=b,v=4\n')).toBe('k=a,v=1\nk=b,v=4\n');
});

test('head stops the reading, so a later fault is never met', async () => {
  expect(await mlr('--csv head -n 1', [Buffer.from('a\n1\n'), Buffer.from('2,3\n')])).toBe('a\n1\n');
});
