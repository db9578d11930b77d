import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FORMATS } from '../../src/io/formats/registry.ts';
import { failure, run } from '../harness.ts';
import { cut, cutPlaces, SEEDED } from './pieces.ts';

const RECORDS =
  '{"name": "r1", "seq": "ACGT", "qual": "IIII", "n": 2.5}\n{"name": "é, \\"x\\"", "seq": "GG", "qual": "II", "n": 7}\n';
/** For the formats that cannot hold those records. */
const SAMPLES = {
  sam: '@HD\tVN:1.6\nr1\t0\tc\t5\t60\t4M\t*\t0\t0\tACGT\tIIII\tNM:i:0\n',
  vcf: '##fileformat=VCFv4.3\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ts\nc\t5\t.\tA\tG\t9\tPASS\tDP=3;X\tGT\t0/1\n',
  gff: '##gff-version 3\nc\ts\tgene\t1\t9\t.\t+\t.\tID=g;Name=a%2Cb\n',
  bed: 'track name=x\nc\t1\t9\tg\t0\t+\n',
  paf: 'q\t9\t0\t9\t+\tt\t9\t0\t9\t9\t9\t60\ttp:A:P\n',
};
const SPLINTERS = [
  '"',
  '\\',
  '\n',
  '\r',
  ',',
  ';',
  '\t',
  '|',
  '=',
  ':',
  ' ',
  '{',
  '}',
  '[',
  ']',
  '-',
  '#',
  '&a',
  '*a',
  '\0',
  '\xe9',
  '\xc3',
  '\xff\xfe',
  '1,5',
  'sep=;\n',
];
const splinter = fc.oneof(
  fc.constantFrom(...SPLINTERS).map((text) => Buffer.from(text, 'latin1')),
  fc.uint8Array({ maxLength: 3 }),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 2, 9, 999), splinter), {
  minLength: 1,
  maxLength: 5,
});

function damaged(bytes, changes) {
  return changes.reduce((old, [place, dropped, added]) => {
    const at = place % (old.length + 1);
    return Buffer.concat([old.subarray(0, at), added, old.subarray(at + dropped)]);
  }, bytes);
}

async function soundSample(format) {
  if (format in SAMPLES) return Buffer.from(SAMPLES[format]);
  const { status, bytes, stderr } = await run(`--ijsonl -o ${format} cat`, RECORDS);
  expect(status, stderr).toBe(0);
  return bytes;
}

const readers = [
  ...Object.keys(FORMATS)
    .filter((format) => !FORMATS[format].hasOwnFlags)
    .map((format) => [`-i ${format}`, format]),
  ...['csv', 'json', 'yaml', 'pprint'].map((format) => ['--iauto', format]),
  ['--icsv --escape-char \\', 'csv'],
  ['--icsv --quote-char , --ifs ;', 'csv'],
  ['--icsv --encoding shift_jis', 'csv'],
  ['--icsv --decimal-comma --types n=float', 'csv'],
  ...['csv', 'json', 'jsonl', 'yaml'].map((format) => [`-i ${format} --bad-rows skip`, format]),
];

test.each(readers)('%s ends damaged %s in records, or in an error that says where', async (flags, format) => {
  const sample = await soundSample(format);
  const { isBinary } = await FORMATS[format].load();
  await fc.assert(
    fc.asyncProperty(edits, cutPlaces, async (changes, places) => {
      const { status, stderr } = await run(
        `${flags} --ojsonl --no-auto-unflatten --quiet cat`,
        cut(damaged(sample, changes), places),
      );
      expect(stderr).not.toMatch(/internal error|[^\P{Cc}\n\t]/u);
      if (status !== 0)
        expect([status, stderr]).toEqual([1, expect.stringMatching(isBinary ? /\(stdin\)/ : /^mlr: \(stdin\):\d+: /m)]);
    }),
    { ...SEEDED, numRuns: 40 },
  );
});

test('a workbook whose bytes have shifted is refused', async () => {
  const shifted = damaged(await soundSample('xlsx'), [[100, 0, Buffer.from('xy')]]);
  expect(await failure('--ixlsx cat', shifted)).toContain('damaged');
});
