import { expect, test } from 'vitest';
import { failure, folderWith, mlr, run } from '../../harness.ts';
import { lines, refusals, verbCases } from '../records.ts';

const MIXED = 'k=a,v=1 k=b,v=2 v=3 k=a,v=4 k=a,v=5';
const NAMED = 'a=1 a=1,b=2 b=2,a=1,c=3 z=1';
const FIVE = 'i=1 i=2 i=3 i=4 i=5';

verbCases([
  ['numbers records', 'cat -n', 'a=x a=y', 'n=1,a=x n=2,a=y'],
  [
    'counts by group, those without one together',
    'cat -N c -g k',
    'k=a v=1 k=a v=2',
    'c=1,k=a c=1,v=1 c=2,k=a c=2,v=2',
  ],
  ['names the file', 'cat -n --filename --filenum', 'a=1', 'filenum=1,filename=(stdin),n=1,a=1'],
  ['takes a count joined to its flag', 'head -n2', FIVE, 'i=1 i=2'],
  ['drops the last', 'head -n -2', FIVE, 'i=1 i=2 i=3'],
  ['drops the last of each group', 'head -n -1 -g k', MIXED, 'k=a,v=1 k=a,v=4'],
  ['keeps the last', 'tail -n 2', FIVE, 'i=4 i=5'],
  ['keeps none', 'tail -n 0', FIVE, ''],
  ['keeps the last of each group', 'tail -n 2 -g k', MIXED, 'k=a,v=4 k=a,v=5 k=b,v=2'],
  ['starts at a record', 'tail -n +4', FIVE, 'i=4 i=5'],
  ['starts at a record of each group', 'tail -n +3 -g k', MIXED, 'k=a,v=5'],
  ['passes nothing', 'nothing', FIVE, ''],
  ['takes the last of each run', 'decimate -n 2 -e', FIVE, 'i=2 i=4'],
  ['takes the first of each run', 'decimate -n 2 -b', FIVE, 'i=1 i=3 i=5'],
  ['counts runs by group', 'decimate -n 2 -g k', MIXED, 'k=a,v=4'],
  ['sees names and values', 'grep b,v=', MIXED, 'k=b,v=2'],
  ['ignores case and inverts', 'grep -i -v K=A', MIXED, 'k=b,v=2 v=3'],
  ['sees only values', 'grep -a ^a,4$', MIXED, 'k=a,v=4'],
  ['wants all the names', 'having-fields --at-least a,b', NAMED, 'a=1,b=2 b=2,a=1,c=3'],
  ['wants just the names', 'having-fields --which-are b,a', NAMED, 'a=1,b=2'],
  ['wants no other names', 'having-fields --at-most a,b', NAMED, 'a=1 a=1,b=2'],
  ['wants all to match', 'having-fields --all-matching [ab]', NAMED, 'a=1 a=1,b=2'],
  ['wants one to match', 'having-fields --any-matching "C"i', NAMED, 'b=2,a=1,c=3'],
  ['wants none to match', 'having-fields --none-matching a', NAMED, 'z=1'],
  ['drops records without values', 'skip-trivial-records', 'a=,b= ~ a=,b=0', 'a=,b=0'],
  ['takes all of a small group', 'sample -k 3 -g k', MIXED, 'k=a,v=1 k=a,v=4 k=a,v=5 k=b,v=2'],
  ['draws more than there are', 'bootstrap -n 3', 'a=1', 'a=1 a=1 a=1'],
  ['draws nothing from nothing', 'bootstrap -n 3', '', ''],
  ['includes both ends', 'slice --start 2 --end 4 --every 2', FIVE, 'i=2 i=4'],
  ['passes the rest', 'slice -x --start 2 --end 4 --every 2', FIVE, 'i=1 i=3 i=5'],
  ['stops the reading', 'seqgen --stop 1e15 then slice --end 2', '', 'i=1 i=2'],
  ['compares names and values, in any order', 'dedup', 'a=1,b=2 b=2,a=1 a=1,c=2', 'a=1,b=2 a=1,c=2'],
  ['compares text', 'dedup', 'a=1 a=1.0 a=1', 'a=1 a=1.0'],
  ['keeps the first', 'dedup -f 1', MIXED, 'k=a,v=1 k=b,v=2 v=3'],
  ['keeps the last', 'dedup -f k --keep last', MIXED, 'k=b,v=2 v=3 k=a,v=5'],
  ['keeps those that never repeat', 'dedup -f k --keep none', MIXED, 'k=b,v=2 v=3'],
  ['ignores case', 'dedup -i', 'a=É a=é', 'a=É'],
  ['takes a pattern that starts with a dash', 'search -e -1.5 -F', 'x=-1.5 x=1.5 x=-125', 'x=-1.5'],
  ['never sees names', 'search k', MIXED, ''],
  ['finds text at either end of a value', 'search ab', 'x=aab x=abb x=a,y=b', 'x=aab x=abb'],
  ['anchors to each value', 'search ^[b4]$', MIXED, 'k=b,v=2 k=a,v=4'],
  ['reads characters, not bytes', 'search ^.$', 'a=é a=xy', 'a=é'],
  ['looks in some fields, and inverts', 'search -v -f k [a3]', MIXED, 'k=b,v=2 v=3'],
  ['ignores case', 'search -i É', 'a=é a=e', 'a=é'],
  ['takes plain text', 'search -F 1.5', 'a=1.50 a=125', 'a=1.50'],
  ['matches whole values', 'search -w a|b', 'x=a x=ab x=b', 'x=a x=b'],
  ['sees computed values', 'cat -n then search -w 2', 'a=x a=y', 'n=2,a=y'],
]);

refusals([
  ['decimate -n 0', 'at least 1'],
  ['having-fields', 'required'],
  ['sample', '-k is required'],
  ['slice --start 0', 'at least 1'],
  ['dedup -f phnoe', 'Did you mean "phone"?'],
  ['search -f phnoe x', 'Did you mean "phone"?'],
  ['search (', 'invalid regular expression'],
]);

test('tail -g keeps a record that is many chunks old', async () => {
  const pieces = ['k=old,v=0.10\n', ...Array.from({ length: 100 }, (_, i) => `k=new,v=${i}\n`)];
  expect(
    await mlr(
      'tail -n 1 -g k',
      pieces.map((piece) => Buffer.from(piece)),
    ),
  ).toBe(lines('k=old,v=0.10 k=new,v=99'));
});

test('check warns once of an empty name, and fails on bad input', async () => {
  const { status, stdout, stderr } = await run('--csv check', 'a,,c\n1,2,3\n4,5,6\n');
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr.match(/field 2 has an empty name/g)).toHaveLength(1);
  expect(await failure('--csv check', 'a\n1,2,3\n')).toContain(':2:');
});

test('sample picks each record equally often', async () => {
  const input = Array.from({ length: 8000 }, (_, i) => `g=${i >> 2},v=${i % 4}\n`).join('');
  const picked = await mlr('--seed 1 sample -k 1 -g g', input);
  for (const value of [0, 1, 2, 3]) expect(Math.abs(picked.split(`v=${value}`).length - 500)).toBeLessThan(80);
});

test('bootstrap draws as many as there are, about 63% of them distinct, repeatably', async () => {
  const command = '--seed 1 seqgen --stop 1000 then bootstrap';
  const drawn = (await mlr(command)).trim().split('\n');
  expect(drawn).toHaveLength(1000);
  expect(Math.abs(new Set(drawn).size - 632)).toBeLessThan(40);
  expect(await mlr(command)).toBe(`${drawn.join('\n')}\n`);
});

test('search takes patterns from a file, without its blank lines and line ends', async () => {
  const folder = folderWith({ set: '\ufeff2\r\n\r\n4\r\n' });
  expect(await mlr(`search --patterns ${folder}/set`, lines('a=12 a=3 a=4'))).toBe(lines('a=12 a=4'));
  expect(await mlr(`search -w --patterns ${folder}/set`, lines('a=12 a=3 a=4'))).toBe(lines('a=4'));
  expect(await failure(`search --patterns ${folder}/none`)).toContain('cannot read');
});

test('search looks at nested values and at quoted ones, as they read', async () => {
  expect(await mlr('--jsonl search x', '{"a":{"x":1}}\n{"a":["x"]}\n')).toBe('{"a": ["x"]}\n');
  expect(await mlr(`--csv search -w 'a"b'`, 'k\n"a""b"\nab\n')).toBe('k\n"a""b"\n');
});
