import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, mlr, run } from '../../../harness.ts';
import { byteByByte, cut, cutPlaces, SEEDED, textFrom } from '../../pieces.ts';

const read = fc
  .tuple(
    textFrom([...'r1@>é'], 1),
    textFrom([...'c =>@']),
    fc.array(fc.tuple(fc.constantFrom(...'ACGT'), fc.constantFrom(...'@+#1.I')), { maxLength: 9 }),
  )
  .map(([name, comment, pairs]) => ({
    name,
    comment,
    seq: pairs.map(([letter]) => letter).join(''),
    qual: pairs.map(([, quality]) => quality).join(''),
  }));

test.each(['fasta', 'fastq'])('%s reads back what it wrote, wherever that is cut', async (format) => {
  const property = fc.asyncProperty(
    fc.array(read, { minLength: 1 }),
    fc.nat(4),
    cutPlaces,
    async (reads, wrap, places) => {
      const text = await mlr(`--ijson --o${format} --wrap ${wrap} cat`, JSON.stringify(reads));
      const expected = format === 'fasta' ? reads.map(({ qual, ...rest }) => rest) : reads;
      expect(JSON.parse(await mlr(`--i${format} --ojson cat`, cut(text, places)))).toEqual(expected);
    },
  );
  await fc.assert(property, SEEDED);
});

test.each([
  ['--fasta --wrap 3', '\n;old\n>a b c\r\nAC\r\n\r\nGT A\n>e\n>f\nT', '>a b c\nACG\nTA\n>e\n\n>f\nT\n'],
  ['--fastq', '@a b\r\nAC\r\nG\r\n+a b\r\n@+\r\n@\r\n\r\n@c\nT\n+\n#', '@a b\nACG\n+\n@+@\n@c\nT\n+\n#\n'],
  ['--ifastq --ofasta --skip-comments', '#x\n@a\nT\n+\n#\n', '>a\nT\n'],
])('%s reads files as they are saved', async (flags, input, output) => {
  expect(await mlr(`${flags} cat`, byteByByte(input))).toBe(output);
});

test('a field that has no place is noted once', async () => {
  const { stdout, stderr } = await run('--fasta cat -n', '>a\nT\n>b\nG\n');
  expect(stdout).toBe('>a\nT\n>b\nG\n');
  expect(stderr).toBe('mlr: note: FASTA has no place for the field "n", so it is left out.\n');
});

test.each([
  ['--fasta cat', '\nACGT\n', ':2: a FASTA record must start with ">"'],
  ['--fastq cat', '@a\nT\n+\nI\n>b\n', ':5: a FASTQ record must start with "@"'],
  ['--fastq cat', '@a\nTTT\n+\nI\n@b\nT\n+\nI\n', ':1: in this FASTQ record, seq has 3 letters, but qual has 1'],
  ['--fastq cat', '@a\nT\n@b\nT\n+\nI\n', ':1: this FASTQ record has no "+" line'],
  ['--fastq cat', '@a\nT\n+\nI\n@b\nT', ':5: the input ends inside'],
  ['--ifasta --ofastq cat', '>a\nT\n', 'needs the field "qual"'],
  ['--ofastq cat', 'name=a,seq=TT,qual=I\n', 'seq has 2 letters, but qual has 1'],
  ['--ijson --ofasta cat', '{"name": "a\\nb", "seq": "T"}', 'line break'],
  ['--fasta cat', '>a\rAC\r', ':1: lines must end with LF or CRLF'],
  ['--fasta --wrap x cat', '', '--wrap takes a number'],
])('%s refuses %j', async (command, input, message) => {
  expect(await failure(command, input)).toContain(message);
});
