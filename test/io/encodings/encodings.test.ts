import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { failure, folderWith, mlr, run } from '../../harness.ts';
import { byteByByte } from '../pieces.ts';

const RECORDS = '{"town": "Liège", "fee": "5 €"}\n{"town": "Århus", "fee": "“none”"}\n';
const TEXTS = {
  csv: 'town,fee\nLiège,5 €\nÅrhus,“none”\n',
  tsv: 'town\tfee\nLiège\t5 €\nÅrhus\t“none”\n',
  json: `[\n${RECORDS.replace('\n', ',\n')}]\n`,
  jsonl: RECORDS,
  dkvp: 'town=Liège,fee=5 €\ntown=Århus,fee=“none”\n',
  xtab: 'town Liège\nfee 5 €\n\ntown Århus\nfee “none”\n',
  yaml: '- town: Liège\n  fee: 5 €\n- town: Århus\n  fee: “none”\n',
};
const latin1 = (text) => Buffer.from(text, 'latin1');
const western = (text) => latin1(text.replaceAll('€', '\x80').replaceAll('“', '\x93').replaceAll('”', '\x94'));
const utf16 = (text) => Buffer.from(text, 'utf16le');
const FORMS = [
  ['a UTF-8 mark', (text) => Buffer.from(`\ufeff${text}`), ''],
  ['UTF-16LE with a mark', (text) => utf16(`\ufeff${text}`), ''],
  ['UTF-16BE with a mark', (text) => utf16(`\ufeff${text}`).swap16(), ''],
  ['UTF-16LE', utf16, 'UTF-16LE; --encoding'],
  ['UTF-16BE', (text) => utf16(text).swap16(), 'UTF-16BE; --encoding'],
  ['Windows-1252', western, 'Windows-1252; --encoding'],
  ['CR line ends', (text) => Buffer.from(text.replaceAll('\n', '\r')), 'CR alone'],
];

describe.each(Object.entries(TEXTS))('%s', (format, text) => {
  test.each(FORMS)('is read with %s', async (name, save, note) => {
    const path = `${folderWith({ in: save(text) })}/in`;
    const { stdout, stderr } = await run(`-i ${format} --ojsonl cat ${path}`);
    expect(stdout).toBe(RECORDS);
    expect(stderr).toEqual(note ? expect.stringMatching(new RegExp(`^mlr: note: .*${note}.*\n$`)) : '');
    if (name !== 'CR line ends') expect(await mlr(`-i ${format} --ojsonl cat`, byteByByte(save(text)))).toBe(RECORDS);
  });
});

describe('a byte that is not UTF-8 and comes late', () => {
  const rows = 'plain,1\n'.repeat(20_000);

  test('still makes the file Windows-1252', async () => {
    const path = `${folderWith({ in: western(`a,b\n${rows}café €,2\n`) })}/in`;
    const { stdout, stderr } = await run(`--csv tail -n 1 ${path}`);
    expect([stdout, stderr]).toEqual(['a,b\ncafé €,2\n', expect.stringContaining('1252')]);
  });

  test('passes through if there was UTF-8 before it', async () => {
    const { bytes, stderr } = await run(
      '--csv tail -n 1',
      Buffer.concat([Buffer.from(`a,b\né,0\n${rows}`), latin1('né,2\n')]),
    );
    expect([bytes, stderr]).toEqual([latin1('a,b\nné,2\n'), expect.stringContaining('unchanged')]);
  });
});

test('text in another script passes through, and is read when it is named', async () => {
  const cyrillic = latin1('a\n\xcc\xee\xf1\xea\xe2\xe0\n');
  expect(await run('--csv cat', cyrillic)).toMatchObject({
    bytes: cyrillic,
    stderr: expect.stringContaining('--encoding'),
  });
  expect(await run('--csv --encoding windows-1251 cat', cyrillic)).toMatchObject({ stdout: 'a\nМосква\n', stderr: '' });
});

test.each(['--encoding bytes', '--encoding utf-8', '--no-sniff'])('%s leaves bytes alone', async (flag) => {
  expect(await run(`${flag} cat`, latin1('a=né\n'))).toMatchObject({ bytes: latin1('a=né\n'), stderr: '' });
});

test.each(['latin1-to-utf8', "put '$a = latin1_to_utf8($a)'"])('%s gets the raw bytes', async (chain) => {
  expect(await run(chain, latin1('a=né\n'))).toMatchObject({ stdout: 'a=né\n', stderr: '' });
});

test('bytes that the encoding forbids are an error with a line', async () => {
  expect(await failure('--csv cat', utf16('\ufeffa\n1\n\ud800x\n'))).toContain(
    '(stdin):3: the bytes here are not utf-16le',
  );
  expect(await failure('--csv cat', Buffer.concat([utf16('\ufeffa\n1\n'), Buffer.of(50)]))).toContain('(stdin):3');
  expect(await failure('--encoding klingon cat')).toContain('no encoding "klingon"');
});

test('output is encoded, in the files of verbs too', async () => {
  const dir = folderWith();
  expect((await run('--oencoding windows-1252 cat', 'a=é€\n')).bytes).toEqual(western('a=é€\n'));
  expect((await run('--oencoding utf-16 cat', 'a=😀\n')).bytes).toEqual(utf16('\ufeffa=😀\n'));
  expect((await run('--oencoding utf-16be cat', 'a=1\n')).bytes).toEqual(utf16('a=1\n').swap16());
  for (const _ of [1, 2]) expect(await mlr(`--obom tee -a ${dir}/out`, 'a=1\n')).toBe('\ufeffa=1\n');
  expect(readFileSync(`${dir}/out`, 'utf8')).toBe('\ufeffa=1\na=1\n');
});

test.each(['latin1', 'windows-1252'])('a character that %s lacks is an error', async (name) => {
  expect(await failure(`--oencoding ${name} cat`, 'a=Łódź\n')).toContain('"Ł" cannot be written');
});
