import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mlr, run } from '../../harness.ts';
import { cut, cutPlaces, SEEDED, textFrom } from '../pieces.ts';

const LETTERS = ['k', 'z', 'é', '日', '😀'];
const word = textFrom(LETTERS, 1);
const anyText = textFrom([...LETTERS, ...',;="\'\\|:#- \t\n[{&*']);
const inside = (characters: string) =>
  fc.oneof(
    fc.constant(''),
    fc.tuple(word, textFrom([...LETTERS, ...characters]), word).map((parts) => parts.join('')),
  );

/** Flags for writing, flags for reading, and the values that the format can hold. */
const FORMATS: [string, string, fc.Arbitrary<string>][] = [
  ['--ocsv', '--icsv', anyText],
  ['--ocsv --quote-all --ors crlf', '--icsv', anyText],
  ['--ocsv --ofs §', '--icsv --ifs §', anyText],
  ['--otsv', '--itsv', anyText],
  ['--ocsvlite', '--icsvlite', inside('" \\\t')],
  ['--otsvlite', '--itsvlite', inside('" \\,')],
  ['--ousv', '--iusv', anyText],
  ['--oasv', '--iasv', anyText],
  ['--ojson', '--ijson', anyText],
  ['--ojsonl', '--ijsonl', anyText],
  ['--oyaml', '--iyaml', anyText],
  ['--oyaml --no-yarray', '--iyaml', anyText],
  ['--odkvp', '--idkvp', inside('= "\\')],
  ['--odkvp --ofs ;; --ops := --ors lflf', '--idkvp --ifs ;; --ips := --irs lflf', inside('=,')],
  ['-o dkvpx', '-i dkvpx', anyText],
  ['--opprint', '--ipprint', inside(',"-')],
  ['--opprint --right', '--ipprint', inside(',"-')],
  ['--opprint --barred', '--ipprint --barred-input', inside(' ,"-')],
  ['--opprint --barred-unicode', '--ipprint --barred-input', inside(' |')],
  ['--oxtab', '--ixtab', inside(' ,="')],
  ['--omd', '--imd', inside(' |-')],
  ['--omd-aligned', '--imd', inside(' |-')],
  ['--odcf', '--idcf', inside(' :,')],
  ['--orecutils', '--irecutils', inside(' :+\n')],
];

test.each(FORMATS)('%s reads back what it wrote, wherever that is cut', async (writing, reading, value) => {
  const tables = fc
    .uniqueArray(word, { minLength: 2, maxLength: 4 })
    .chain((keys) =>
      fc.array(fc.record(Object.fromEntries(keys.map((key) => [key, value]))), { minLength: 1, maxLength: 4 }),
    );
  const property = fc.asyncProperty(tables, cutPlaces, async (records, places) => {
    const written = await mlr(`--ijson ${writing} cat`, JSON.stringify(records));
    const read = await mlr(`${reading} --ojson cat`, cut(written, places));
    expect(JSON.stringify(JSON.parse(read))).toBe(JSON.stringify(records));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test('NIDX reads back what it wrote', async () => {
  const property = fc.asyncProperty(fc.array(fc.array(word), { minLength: 1 }), cutPlaces, async (rows, places) => {
    const records = rows.map((row) => Object.fromEntries(row.map((value, i) => [i + 1, value])));
    const written = await mlr('--j2n cat', JSON.stringify(records));
    expect(JSON.parse(await mlr('--n2j cat', cut(written, places)))).toEqual(records);
  });
  await fc.assert(property, SEEDED);
});

test('YAML reads back nested values of every type', async () => {
  const records = fc.array(fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' })), {
    minLength: 1,
  });
  const property = fc.asyncProperty(records, cutPlaces, async (values, places) => {
    const text = JSON.stringify(values);
    expect(await mlr('--y2j cat', cut(await mlr('--j2y cat', text), places))).toBe(await mlr('--json cat', text));
  });
  await fc.assert(property, SEEDED);
});

const READERS = [
  ...new Set(FORMATS.map(([, reading]) => reading)),
  '--inidx',
  '--ipprint --fw',
  '--ipprint --fixed right-align',
  '--icsv --csv-trim-leading-space --lazy-quotes --ragged',
  '--icsv --ifs ;; --skip-comments --ragged',
  '--ixtab --skip-comments',
];

test.each(READERS)('%s makes the same of any text, cut or whole: records, or an error with a line', async (reading) => {
  const pieces = [...'ab1,;="|:#-+ \t\n\n\n', '\r\n', ': ', '- ', '---\n', ';;', '§', '\x1e', '␟'];
  const noise = fc.string({ unit: fc.constantFrom(...pieces), size: 'medium', maxLength: 40 });
  const property = fc.asyncProperty(noise, cutPlaces, async (text, places) => {
    const whole = await run(`${reading} --ojsonl cat`, text);
    if (whole.status !== 0) expect(whole.stderr).toMatch(/^mlr: \(stdin\):\d+: /m);
    const pieced = await run(`${reading} --ojsonl cat`, cut(text, places));
    expect([pieced.status, pieced.stdout]).toEqual([whole.status, whole.stdout]);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 60 });
});
