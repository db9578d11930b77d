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
