import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, folderWith, mlr, run } from '../harness.ts';

const cut = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));

test('lecat shows line ends', async () => {
  expect(await mlr('lecat --mono', 'é\r\nb')).toBe('é[CR][LF]\nb');
  expect(await mlr('lecat', '\r')).toBe('\x1b[31;01m[CR]\x1b[0m');
});

test('termcvt joins a CRLF that arrives in halves, and keeps an unfinished line', async () => {
  expect(await mlr('termcvt --crlf2lf', cut(Buffer.from('a\r\n\r\r\nb\r'), 1))).toBe('a\n\r\nb\r');
  expect(await failure('termcvt')).toContain('exactly one');
});

test('termcvt -I changes files', async () => {
  const path = `${folderWith({ a: 'a\nb\n' })}/a`;
  expect(await mlr(`termcvt -I --lf2crlf ${path}`)).toBe('');
  expect(readFileSync(path, 'utf8')).toBe('a\r\nb\r\n');
});

test('hex gives offsets and text', async () => {
  expect(await mlr('hex', cut(Buffer.from('ABCDEFGHIJKLMNOPq\n'), 5))).toBe(
    '00000000: 41 42 43 44  45 46 47 48  49 4a 4b 4c  4d 4e 4f 50 |ABCDEFGHIJKLMNOP|\n' +
      `00000010: 71 0a${' '.repeat(46)}|q.|\n`,
  );
});

test('unhex undoes hex -r, however the bytes arrive', async () => {
  const property = fc.asyncProperty(
    fc.uint8Array({ maxLength: 70 }),
    fc.integer({ min: 1, max: 40 }),
    async (array, size) => {
      const { bytes } = await run('hex -r', cut(Buffer.from(array), size));
      expect((await run('unhex', cut(bytes, size))).bytes).toEqual(Buffer.from(array));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('unhex takes 0x, and says where a word is no byte', async () => {
  expect(await mlr('unhex', '0x41 0X4a\tA')).toBe('AJ\n');
  expect(await failure('unhex', '41\n100\n')).toContain('(stdin):2: "100"');
});
