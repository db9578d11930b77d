import { readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failure, folderWith, mlr } from '../harness.ts';

test.each(['tee NAME', 'tee -a NAME', `put 'print > "NAME", 1'`, `put 'emit >> "NAME", $*'`])(
  '%s refuses a file that is still being read',
  async (chain) => {
    const folder = folderWith({ in: 'a=1\n' });
    symlinkSync(`${folder}/in`, `${folder}/link`);
    expect(await failure(`${chain.replace('NAME', `${folder}/link`)} ${folder}/in`)).toContain('being read');
    expect(readFileSync(`${folder}/in`, 'utf8')).toBe('a=1\n');
  },
);

test('a file that has been read may be written', async () => {
  const file = `${folderWith({ in: 'a=1\n' })}/in`;
  await mlr(`put -q '@a = $a + 1; end { emit > FILENAME, @a }' ${file}`);
  expect(readFileSync(file, 'utf8')).toBe('a=2\n');
});

test.each(['plot scatter -x a -y b --svg NAME', 'boost train -y b --min-leaf 1 --model NAME'])(
  '%s does not replace its input',
  async (chain) => {
    const text = 'a=1,b=2\na=2,b=5\na=3,b=4\n';
    const file = `${folderWith({ in: text })}/in`;
    expect(await failure(`${chain.replace('NAME', file)} ${file}`)).toContain('it is an input file');
    expect(readFileSync(file, 'utf8')).toBe(text);
  },
);

test.each(['xlsx', 'parquet'])('a file of %s is not appended to', async (format) => {
  const file = `${folderWith()}/out`;
  await mlr(`--ojson tee -a -o ${format} ${file}`, 'a=1\n');
  const saved = readFileSync(file);
  expect(await failure(`--ojson tee -a -o ${format} ${file}`, 'a=2\n')).toContain('cannot append');
  expect(readFileSync(file)).toEqual(saved);
});

test('printed text that has already left is refused in binary output', async () => {
  expect(await failure(`-o parquet put 'begin { print leftpad("", 70000, "x") }'`, 'a=1\n')).toContain('printed text');
});
