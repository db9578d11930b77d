import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failure, folderWith, mlr, run } from '../harness.ts';
import { byteByByte } from './pieces.ts';

const GOOD = '{"a": 1, "b": 2}\n{"a": 5, "b": 6}\n';

test.each([
  ['csv', 'a,b\n1,2\n', '3,"x\ny",4\r\n', '5,6\n', 3],
  ['csv', 'a,b\n1,2\n', '3,"open\n', '5,6\n', 3],
  ['csv', 'a,b\n1,2\n', '"3"x,4\n', '5,6', 3],
  ['tsv', 'a\tb\n1\t2\n', '3\n', '5\t6\n', 3],
  ['jsonl', '{"a": 1, "b": 2}\n', '{"a": 3, "b"\n', '{"a": 5, "b": 6}\n', 2],
  ['jsonl', '{"a": 1, "b": 2}\n', 'oops\n', '{"a": 5, "b": 6}', 2],
  [
    'json',
    '[\n  {"a": 1, "b": 2},\n',
    '  {\n    "a": nul,\n    "c": [\n      {"d": 1}\n    ]\n  },\n',
    '  {"a": 5, "b": 6}\n]\n',
    4,
  ],
  ['json', '[\n{"a": 1, "b": 2},\n{"a": 5, "b": 6},\n', '{"a": }\n', ']\n', 4],
  ['yaml', '- {a: 1, b: 2}\n', '- 3\n', '- {a: 5, b: 6}\n', 2],
])('a bad row of %s stops the run, or is saved: %j %j', async (format, before, bad, after, line) => {
  const text = before + bad + after;
  expect(await failure(`-i ${format} cat`, text)).toContain(`(stdin):${line}: `);
  for (const input of [text, byteByByte(text)]) {
    const path = `${folderWith({ bad: 'stale' })}/bad`;
    const { status, stdout, stderr } = await run(`-i ${format} --ojsonl --bad-rows ${path} cat`, input);
    expect([status, stdout, readFileSync(path, 'utf8')]).toEqual([0, GOOD, bad]);
    expect(stderr).toContain(`skipped 1 bad row, saved in ${path}`);
  }
});

test('the message quotes the row, with no control characters, and names the flags', async () => {
  const message = await failure('--csv cat', 'a,b\n1,2\n\x1b[2J,\x07,\u009b\n');
  expect(message).toContain('\n  \\x1b[2J,\\x07,\\x9b\n');
  expect(message).toMatch(/--allow-ragged-csv-input.*--bad-rows/);
  expect(await failure('--ijson --ocsv cat', '{"a": 1} {"\\u001b": 2}')).toContain('\\x1b');
});

test('rows are saved in the encoding that they came in, and the count outlasts --quiet', async () => {
  const path = `${folderWith()}/bad`;
  const { stderr } = await run(
    `--csv --quiet --bad-rows ${path} cat`,
    Buffer.from('\ufeffa,b\r\n1,2\r\né\r\n3,4\r\n€\r\n', 'utf16le'),
  );
  expect(readFileSync(path)).toEqual(Buffer.from('é\r\n€\r\n', 'utf16le'));
  expect(stderr).toContain('skipped 2 bad rows');
});

test('the file of bad rows is never an input, nor chosen by a .mlrrc', async () => {
  const dir = folderWith({ a: 'x=1\n', b: 'x=2\n', saving: '--bad-rows out\n', skipping: '--bad-rows skip\n' });
  for (const flag of ['', '-I'])
    expect(await failure(`${flag} --bad-rows ${dir}/b cat ${dir}/a ${dir}/b`)).toContain('is an input');
  expect(await failure(`--bad-rows ${dir}/b join -j x -f ${dir}/b ${dir}/a`)).toContain('is an input');
  expect(readFileSync(`${dir}/b`, 'utf8')).toBe('x=2\n');
  expect(await failure('cat', '', { MLRRC: `${dir}/saving` })).toContain('only on the command line');
  expect(await mlr('--csv cat', 'a,b\n1,2\n3\n', { MLRRC: `${dir}/skipping` })).toBe('a,b\n1,2\n');
});

test('--safe-formulas guards keys and text, and leaves numbers', async () => {
  const text = '=a,b,c,d,e,f\n=1+1,-3,-007,+A1,@x,-\n';
  expect(await mlr('--csv --safe-formulas cat', text)).toBe("'=a,b,c,d,e,f\n'=1+1,-3,-007,'+A1,'@x,-\n");
  expect(await mlr('--ijson --otsv --safe-formulas cat', '{"a": {"b": "=x"}}')).toBe("a.b\n'=x\n");
  expect(await mlr('--ojsonl --safe-formulas cat', 'a==x\n')).toBe('{"a": "=x"}\n');
});
