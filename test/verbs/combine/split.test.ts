import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fileNamePart } from '../../../src/verbs/combine/split-names.ts';
import { failure, folderWith, mlr } from '../../harness.ts';
import { refusals } from '../records.ts';

const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]));

test.each([
  ['-n 2', { 'split_1.csv': 'k\nx\ny z\n', 'split_2.csv': 'k\nx\n' }],
  ['-m 2 --pad 3', { 'split_001.csv': 'k\nx\nx\n', 'split_002.csv': 'k\ny z\n' }],
  ['-g k', { 'split_x.csv': 'k\nx\nx\n', 'split_y+z.csv': 'k\ny z\n' }],
  ['-g k -e -j - --prefix p --suffix txt', { 'p-x.txt': 'k\nx\nx\n', 'p-y z.txt': 'k\ny z\n' }],
  ['-g none --odkvp', { 'split_ungrouped.dkvp': 'k=x\nk=y z\nk=x\n' }],
  [`-n 2 --filter 'tr x X > "$FILE"'`, { 'split_1.csv': 'k\nX\ny z\n', 'split_2.csv': 'k\nX\n' }],
  [`-n 3 --filter 'mv "$FILE" "$FILE.done"'`, { 'split_1.csv.done': 'k\nx\ny z\nx\n' }],
])('split %s', async (flags, files) => {
  const folder = `${folderWith()}/new`;
  expect(
    await mlr(
      `--csv split --folder ${folder} ${flags}`,
      ['k\nx\n', 'y z\n', 'x\n'].map((piece) => Buffer.from(piece)),
    ),
  ).toBe('');
  expect(contentsOf(folder)).toEqual(files);
});

test('split -a -v appends, and sees every record even before head', async () => {
  const folder = folderWith({ 'split_1.dkvp': 'a=0\n' });
  expect(
    await mlr(
      `split -a -v -m 1 --folder ${folder} then head -n 1`,
      ['a=1\n', 'a=2\n'].map((piece) => Buffer.from(piece)),
    ),
  ).toBe('a=1\n');
  expect(contentsOf(folder)).toEqual({ 'split_1.dkvp': 'a=0\na=1\na=2\n' });
});

test.each(['csv', 'json'])('split --kb fills %s files without passing the size', async (format) => {
  const folder = folderWith();
  await mlr(`--o${format} seqgen --stop 1000 then split --kb 1 --pad 2 --folder ${folder}`);
  const files = contentsOf(folder);
  const sizes = Object.values(files).map(({ length }) => length);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(1024);
  expect(Math.min(...sizes.slice(0, -1))).toBeGreaterThan(1000);
  expect(await mlr([`--i${format}`, '--odkvp', 'cat', ...Object.keys(files).map((name) => `${folder}/${name}`)])).toBe(
    await mlr('seqgen --stop 1000'),
  );
});

test('a value neither leaves the folder nor runs as a command', async () => {
  const folder = folderWith();
  const names = await mlr(`split -e -g k --folder ${folder} --filter 'basename "$FILE"'`, 'k=/../up\nk=$(echo ran)\n');
  expect(names).toBe('split_%2F..%2Fup.dkvp\nsplit_$(echo ran).dkvp\n');
  expect(readdirSync(folder)).toHaveLength(2);
  expect(fileNamePart('..', '/', true)).toBe('%2E%2E');
  expect(fileNamePart('é\\*~', '_', false)).toBe('%C3%A9%5C%2A~');
});

test('split reports a filter that fails, and a format that --kb cannot measure', async () => {
  const folder = folderWith();
  expect(await failure(`split -n 1 --folder ${folder} --filter 'exit 3'`, 'a=1\n')).toContain('status 3');
  expect(await failure(`split --kb 1 --opprint --folder ${folder}`, 'a=1\n')).toContain('use -n');
});

refusals([
  ['split', 'exactly one'],
  ['split -n 1 -g a', 'exactly one'],
  ['split -n 0', 'at least 1'],
]);

test('tee writes records as they are at its place, in a format of its own', async () => {
  const folder = folderWith({ out: 'old\n' });
  expect(
    await mlr(
      `tee --opprint ${folder}/out then cat -N a then head -n 1`,
      ['a=x\n', 'a=y\n'].map((piece) => Buffer.from(piece)),
    ),
  ).toBe('a=1\n');
  await mlr(`tee -a ${folder}/out`, 'a=z\n');
  expect(contentsOf(folder)).toEqual({ out: 'a\nx\ny\na=z\n' });
});

test('tee -p feeds a command', async () => {
  expect(await mlr(`tee -p 'tr a b' then nothing`, 'a=1\n')).toBe('b=1\n');
});
