import { expect, test } from 'vitest';
import { evaluate, mlr } from '../../harness.ts';

test.each([
  ['round_even(0.5) . " " . round_even(1.5) . " " . round_even(-2.5) . " " . round_even(2.51)', '0 2 -2 3'],
  ['round_even(1.25, 9) . " " . round_even(1e-7, 3) . " " . round_even(15, -99999999999)', '1.25 0 0'],
  ['round_even(9007199254740995, -1)', '9007199254741000'],
  ['typeof(frac(3)) . typeof(frac(3.0)) . typeof(trunc("")) . typeof(trunc("x"))', 'intfloatemptyerror'],
  ['strrev("e\u0301😀x")', 'x😀e\u0301'],
  ['strrev(1.50)', '05.1'],
  ['typeof(strip_chars("--", "-")) . strip_chars("😀a😁", "😀")', 'emptya😁'],
  ['url_encode(url_decode("%ff%41"))', '%FFA'],
  ['levenshtein("😀a", "😁a") . levenshtein("", "😀") . levenshtein("ab", "ba")', '112'],
  [
    'round_even(jaro_winkler("DWAYNE", "DUANE"), 3) . " " . jaro_winkler("", "a") . " " . jaro_winkler("", "")',
    '0.84 0 1',
  ],
  [
    'soundex("Tymczak") . soundex("Honeyman") . soundex("Lee") . soundex("Émile") . soundex("White")',
    'T522H555L000E540W300',
  ],
  ['entropy(hex_decode("00010203"))', '2'],
  ['strbin("é", 1000)', '9'],
  ['strbin("a", 0)', '(error)'],
  ['fingerprint(1) == fingerprint("1") || fingerprint(1) == fingerprint({"number": "1"})', 'false'],
  ['fingerprint(9007199254740993) == fingerprint(9007199254740992)', 'false'],
  ['typeof(gc("")) . typeof(gc(@none)) . typeof(gc([])) . typeof(mean_quality("5", 64))', 'emptyabsenterrorerror'],
])('%s', async (expression, expected) => {
  expect(await evaluate(expression)).toBe(expected);
});

test.each([
  ['-$5', '-5'],
  ['$-5.5', '-5.5'],
  ['1,250', '1250'],
  ['1,25', '1.25'],
  ['0,125', '0.125'],
  ['1.234.567', '1234567'],
  ['₹12,34,567', '1234567'],
  ["CHF 1'234.5", '1234.5'],
  ['R$ 1.000,25', '1000.25'],
  ['1\u00a0234,5\u00a0kr', '1234.5'],
  ['100-', '-100'],
  ['007', '7'],
  ['$.5', '0.5'],
  [' 1e3 ', '1e3'],
  ['1,2,3', '(error)'],
  ['12 34', '(error)'],
  ['2024-01-02', '(error)'],
  ['(-5)', '(error)'],
  ['$', '(error)'],
])('parse_number("%s")', async (text, expected) => {
  expect(await evaluate(`parse_number("${text}")`)).toBe(expected);
});

test('a stated decimal comma overrules what a field looked like', async () => {
  expect(await mlr(['put', '$x = parse_number($x, ",")'], 'x=1.250\n')).toBe('x=1250\n');
});

test('uuid has the form of version 4', async () => {
  expect(await evaluate('uuid()')).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});

test("a program's own function wins over an added one", async () => {
  expect(await mlr(['-n', 'put', 'func trunc(a, b) { return a . b } end { print trunc(1, 2) }'])).toBe('12\n');
});
