import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, folderWith, mlr } from '../../harness.ts';
import { lines, refusals } from '../records.ts';

const fileOf = (text: string) => `${folderWith({ left: text })}/left`;

describe.each(['-u', '-s', '--sorted-input'])('join %s', (mode) => {
  test.each([
    ['-j k', 'a=1,k=x a=2,k=x a=3,k=y', 'b=4,k=x b=5,k=z', 'k=x,a=1,b=4 k=x,a=2,b=4'],
    ['-j k', 'k=1,a=L,b=L', 'k=1,a=R k=1.0,a=S', 'k=1,a=R,b=L'],
    ['-j k,m', 'k=a,m=bc,v=1 k=ab,m=c,v=2', 'm=c,k=ab', 'k=ab,m=c,v=2'],
    ['-l p -r q -j k', 'p=1,a=2', 'q=1,b=3', 'k=1,a=2,b=3'],
    ['-j k --lp L --rp R', 'k=1,a=2', 'k=1,b=3', 'k=1,La=2,Rb=3'],
    ['-j k --lk b', 'k=1,a=2,b=3', 'k=1', 'k=1,b=3'],
    ["-j k --left-keep-field-names ''", 'k=1,a=2', 'k=1,c=3', 'k=1,c=3'],
    ['-l p -j k --np --ul --lp L', 'p=1 a=2,p=2 z=3', 'k=1', 'La=2,k=2 Lz=3'],
    ['-r q -j k --np --ur --rp R', 'k=1', 'q=1 z=3 b=2,q=2', 'Rz=3 Rb=2,k=2'],
    ['-j k', 'k=,a=1', 'k=,b=2', 'k=,a=1,b=2'],
    ['-j k --ignore-empty --ur', 'k=,a=1', 'k=,b=2', 'k=,b=2'],
    ['--cross', 'a=1 a=2', 'b=3 b=4', 'a=1,b=3 a=2,b=3 a=1,b=4 a=2,b=4'],
    ['-i csv --ifs ; -j k', 'k;a 1;2', 'k=1', 'k=1,a=2'],
    ['--icsv --implicit-csv-header -l 1 -j k', 'x,y', 'k=x', 'k=x,2=y'],
    ["--prepipe 'tr a b' -j k", 'k=1,a=2', 'k=1', 'k=1,b=2'],
  ])('%s on %s and %s', async (flags, left, right, output) => {
    expect(await mlr(`join ${mode} -f ${fileOf(lines(left))} ${flags}`, lines(right))).toBe(lines(output));
  });

  test('gives each pair values of its own', async () => {
    const left = fileOf('{"k":1,"m":{"n":0}}\n{"k":1,"m":{"n":0}}\n');
    const command = `--jsonl put '$r = {"n": 0}' then join ${mode} -j k -f ${left} then put '$m["n"] += 1; $r["n"] += 1'`;
    expect(await mlr(command, '{"k":1}\n{"k":1}\n')).toBe('{"k": 1, "m": {"n": 1}, "r": {"n": 1}}\n'.repeat(4));
  });

  test('names the left file and the line of its fault', async () => {
    expect(await failure(`--csv join ${mode} -j k -f ${fileOf('k\n1\n2,3,4\n')}`, 'k\n1\n')).toContain('left:3:');
  });
});

test('on sorted input both joins find the same records', async () => {
  const keys = fc.array(fc.constantFrom('a', 'b', 'c', 'd', 'e'), { maxLength: 8 });
  const text = (name: string, list: string[]) =>
    list
      .sort()
      .map((key, i) => `k=${key},${name}=${i}\n`)
      .join('');
  const property = fc.asyncProperty(keys, keys, async (left, right) => {
    const path = fileOf(text('l', left));
    const joined = async (mode: string) =>
      (await mlr(`join ${mode} --ul --ur -j k -f ${path}`, text('r', right))).split('\n').sort();
    expect(await joined('-s')).toEqual(await joined('-u'));
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('join -s and paste keep in step with a file of many chunks', async () => {
  const records = Array.from({ length: 20_000 }, (_, i) => `k=${100_000 + i},pad=${'x'.repeat(40)}`);
  const path = fileOf(lines(records.join(' ')));
  expect(await mlr(`join -s -j k -f ${path}`, lines('k=100001 k=110000 k=119999'))).toBe(
    lines([1, 10_000, 19_999].map((i) => records[i]).join(' ')),
  );
  expect(await mlr(`seqgen --stop 20000 then paste -f ${path}`)).toBe(
    lines(records.map((record, i) => `i=${i + 1},${record}`).join(' ')),
  );
});

refusals([
  ['join -j k', '-f is required'],
  ['join -f x', '-j is required'],
  ['join -f x -j a -l a,b', 'equally many'],
  ['join -f x -j a --np', 'nothing to output'],
  ['join -f x -j a --cross', 'takes no -j'],
]);
