import { expect, test } from 'vitest';
import { failure, mlr } from '../../harness.ts';
import { byteByByte } from '../pieces.ts';

const lines = (...texts: string[]) => `${texts.join('\n')}\n`;

// biome-ignore format: one case a line.
const CASES: [string, string, string, object[]][] = [
  ['a header by position', '--icsv --implicit-csv-header', 'x,y\n', [{ 1: 'x', 2: 'y' }]],
  ['the later header flag', '--icsv --hi --no-implicit-csv-header', 'a\nx\n', [{ a: 'x' }]],
  ['ragged CSV, unfilled', '--icsv --ragged', 'a,b\n1\n1,2,3\n', [{ a: 1 }, { a: 1, b: 2, 3: 3 }]],
  ['ragged TSV, filled', '--itsv --ragged', 'a\tb\n1\n2\n', [{ a: 1, b: '' }, { a: 2, b: '' }]],
  ['past a blank CSV line', '--icsv', 'a,b\n\n1,2\n', [{ a: 1, b: 2 }]],
  ['a blank line as the value of one CSV column', '--icsv --ifs ;;', 'a\n\n1\n', [{ a: '' }, { a: 1 }]],
  ['stray quotes', '--icsv --lazy-quotes', 'a,b\n"x"y",z\n', [{ a: 'x"y', b: 'z' }]],
  ['spaces before quotes', '--icsv --csv-trim-leading-space', 'a, b\n é,  "x,y"\n', [{ a: 'é', b: 'x,y' }]],
  ['a long CSV separator', '--icsv --ifs ::', 'a::b\r\n"x::\n""y"::2', [{ a: 'x::\n"y', b: 2 }]],
  ['comments around quotes', '--icsv --ifs :: --skip-comments', '#"\na::b\n"x\n#y"::#2\n#z', [{ a: 'x\n#y', b: '#2' }]],
  ['a long TSV separator', '--itsv --ifs ::', 'a::b\nx\\ty::2\n', [{ a: 'x\ty', b: 2 }]],
  ['repeated keys', '--icsv', 'a,a,a\n1,2,3\n', [{ a: 1, a_2: 2, a_3: 3 }]],
  ['the last of repeated keys', '--ixtab --no-dedupe-field-names', 'a 1\na 2\n', [{ a: 2 }]],
  ['CSV-lite tables, quotes and all', '--icsvlite', 'a\n"x\n\nb\n2\n', [{ a: '"x' }, { b: 2 }]],
  ['TSV-lite without escapes', '--itsvlite', 'a\tb\nx\\ty\t2\n', [{ a: 'x\\ty', b: 2 }]],
  ['keyless fields by position', '--idkvp', 'a=1,x,y\n', [{ a: 1, 2: 'x', 3: 'y' }]],
  ['keyless fields by count', '--incr-key', 'a=1,x,y\n', [{ a: 1, 1: 'x', 2: 'y' }]],
  ['runs of separators', '--ifs :: --repifs', 'a=1::::b=2\n', [{ a: 1, b: 2 }]],
  ['regular expressions', "--ifs-regex ';+' --ips-regex ' *: *'", 'a : 1;;b:2:3\n', [{ a: 1, b: '2:3' }]],
  ['a pattern, whatever --repifs says', '--inidx --repifs --ifs-regex ,', 'a,,b\n', [{ 1: 'a', 2: '', 3: 'b' }]],
  ['PPRINT at each match of a pattern', '--ipprint --ifs-regex ,', 'a,b\n,2\n', [{ a: '', b: 2 }]],
  ['a named pattern', '--ifs whitespace', 'a=1 \t b=2\n', [{ a: 1, b: 2 }]],
  ['aliases and escapes', '--ifs semicolon --ips \\x3a --irs ascii_rs', 'a:1;b:2\x1ea:3', [{ a: 1, b: 2 }, { a: 3 }]],
  ['a comment prefix', '--skip-comments-with %%', '%%x\na=1\n', [{ a: 1 }]],
  ['quoted pairs', '-i dkvpx', '"a=b"="x,\n""y""",z\nc=1\n', [{ 'a=b': 'x,\n"y"', 2: 'z' }, { c: 1 }]],
  ['NIDX at spaces and tabs', '--inidx', 'x \ty\n\n z\n', [{ 1: 'x', 2: 'y' }, {}, { 1: '', 2: 'z' }]],
  ['NIDX at each given separator', '-T', 'x\t\ty\n', [{ 1: 'x', 2: '', 3: 'y' }]],
  ['padded NIDX', '-p', '  x  y \n', [{ 1: 'x', 2: 'y' }]],
  ['PPRINT dashes', '--ipprint', 'a  b\n-  -1\n\nc\n-\nx\n', [{ a: '', b: -1 }, { c: '' }, { c: 'x' }]],
  ['a frame', '--ipprint --barred-input', lines('+-----+', '| a   |', '+-----+', '| x y |', '|     |', '+-----+'), [{ a: 'x y' }, { a: '' }]],
  ['given widths', '--ipprint --fixed widths:2,3', lines('a b  c', 'éé3456'), [{ a: 'éé', b: 345, c: 6 }]],
  ['widths for every column', '--ipprint --fixed widths:2,3', lines('a b', '12345'), [{ a: 12, b: 345 }]],
  ['left edges', '--ipprint --fixed left-align', lines('a   b', '--- -', 'x y 2'), [{ a: 'x y', b: 2 }]],
  ['left edges of phrases', '--ipprint --fw', lines('a b  c', '1    2'), [{ 'a b': 1, c: 2 }]],
  ['right edges', '--ipprint --fixed right-align', lines('  a   b', 'x y 2 z'), [{ a: 'x y', b: '2 z' }]],
  ['right edges of phrases', '--ipprint --fixed right-align-multi-word', lines(' a b  c', '1234 56'), [{ 'a b': 1234, c: 56 }]],
  ['XTAB', '--ixtab', '\na   x y\nb\n\n\na 2', [{ a: 'x y', b: '' }, { a: 2 }]],
  ['XTAB at a pattern', "--ixtab --ips-regex ':\\s*'", 'a b:  1\n', [{ 'a b': 1 }]],
  ['Markdown', '--imd', lines('|a|b|', '|:-:|--:|', '| x\\|y | |', '| - | - |'), [{ a: 'x|y', b: '' }, { a: '-', b: '-' }]],
  ['DCF', '--idcf', 'V: 1.0\nDepends: x,\n y (>= 2)\nD: p\n .\n q\n', [{ V: '1.0', Depends: ['x', 'y (>= 2)'], D: 'p\n\nq' }]],
  ['recutils', '--irecutils', 'a: x\\\ny\n+ z\nb:\n+ w\n\nn: 2\n', [{ a: 'xy\nz', b: 'w' }, { n: 2 }]],
  ['YAML types', '--iyaml', 'a: "1"\nb: +2\nc: ~\nd: True\ne: no\nf: !!str 3\n', [{ a: '1', b: 2, c: null, d: true, e: 'no', f: '3' }]],
  ['YAML documents', '--iyaml', '%YAML 1.2\n---\n- a: 1\n- a: 2\n...\n--- {b: [3]}\n---\n', [{ a: 1 }, { a: 2 }, { b: [3] }]],
  ['aliases and merges across items', '--iyaml', '- &x {a: 1, b: 2}\n- b: 3\n  <<: *x\n', [{ a: 1, b: 2 }, { b: 3, a: 1 }]],
  ['flat keys as nested', '--flatsep :', 'a:b=1,c.d=2\n', [{ a: { b: 1 }, 'c.d': 2 }]],
  ['flat keys as they are', '--no-auto-unflatten', 'a.b=1\n', [{ 'a.b': 1 }]],
  ['a sequence', '--igen --gen-field-name n --gen-start 5 --gen-stop 1 --gen-step -2', '', [{ n: 5 }, { n: 3 }, { n: 1 }]],
];

test.each(CASES)('reads %s', async (_, flags, input, records) => {
  expect(JSON.parse(await mlr(`${flags} --ojson cat`, input))).toEqual(records);
  expect(JSON.parse(await mlr(`${flags} --ojson cat`, byteByByte(input)))).toEqual(records);
});

test.each([
  ['--icsv', '#x\na\n1\n'],
  ['--icsv --ifs ::', '#x\na\n1\n'],
  ['--ijson', '#x\n{"a":1}\n'],
  ['--ixtab', '#x\na 1\n'],
  ['--iyaml', '#x\na: 1\n'],
  ['--imd', '#x\n|a|\n|-|\n|1|\n'],
])('%s passes a comment on once', async (flags, input) => {
  expect(await mlr(`${flags} --pass-comments cat`, byteByByte(input))).toBe('#x\na=1\n');
});

test('YAML keeps the spelling of numbers and the order of keys', async () => {
  expect(await mlr('--y2d cat', '2: 1.50\n1: 0xff\nb: 9223372036854775807\n')).toBe(
    '2=1.50,1=0xff,b=9223372036854775807\n',
  );
});

test('a sequence stops when the chain has enough', async () => {
  expect(await mlr('--igen --gen-stop 1000000000000 head -n 1')).toBe('i=1\n');
});

const ALIAS_BOMB = Array.from(
  { length: 10 },
  (_, i) => `k${i}: &k${i} [${Array(9).fill(i ? `*k${i - 1}` : 'x')}]\n`,
).join('');

test.each([
  ['--icsv', 'a,b\n1,2\n3\n', ':3: this row has 1 field,'],
  ['--itsv', 'a\n1\n\n', ':3: this row has 0 fields'],
  ['--icsv --ifs ::', 'a::b\n1::"x\n2\n', ':2: a quote opens here'],
  ['-i dkvpx', 'a=1\nb="x\n', ':2: a quote opens here'],
  ['--ipprint --fixed widths:2,2', 'a b\n12345\n', ':2: this row has 3 fields'],
  ['--irecutils', 'a: 1\n\n#x\n', '--skip-comments'],
  ['--iyaml', '- a: 1\n- b: 2\n  c: "x" y\n', ':3: invalid YAML'],
  ['--iyaml', '- a: 1\n- 2\n', ':2: this YAML is not a map'],
  ['--iyaml', 'a: &x 1\n---\nb: *x\n', ':3: invalid YAML: no anchor'],
  ['--iyaml', 'a: &x [*x]\n', 'nest'],
  ['--iyaml', `a: ${'['.repeat(20_000)}${']'.repeat(20_000)}\n`, 'nest'],
  ['--iyaml', ALIAS_BOMB, 'aliases expand'],
  ['-i dkvpx --ifs ::', '', 'one character'],
  ["--ifs ''", '', 'not empty'],
  ['--fixed wide', '', '--fixed takes'],
  ['-i cvs', '', 'no format "cvs"'],
  ['--igen --gen-step 0', '', 'never end'],
])('%s refuses bad input (%#)', async (flags, input, message) => {
  expect(await failure(`${flags} cat`, input)).toContain(message);
});
