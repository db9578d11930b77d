import fc from 'fast-check';
import { RE2JS } from 're2js';
import { expect, test } from 'vitest';
import { MlrError } from '../../src/support/errors.ts';
import { compileRegex, interpolateCaptures, Regex } from '../../src/values/regex.ts';
import { translateRegex } from '../../src/values/regex-translate.ts';

const TOKENS = String.raw`a a b k S é 🌲 - . . \. \d \D \w \W \s \S \b \B \A \z ^ $ * * + + ? ? *? +? ?? {2} {1,2} {0,}
  {2,1} {,2} { } ] | | ( ( (?: ) ) ) (a|ab) (a*) (b+)? (|a) [ab] [^a] [a-k] []a] [a-] [\d-a] [^\W] [[:upper:]]
  [[:^alpha:]] [k-a] [ [^ \n \x41 \1 \\ (?P<a>a) (?<1>\w+) (?P<b> (?<>a)`.split(/\s+/);
const joined = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''));
const patterns = fc.tuple(fc.constantFrom('', '', '(?i)'), joined(TOKENS, 6)).map((parts) => parts.join(''));
const texts = joined([...'aaabbAkK\u212asſ1 -.]\n\r\v\u00a0é🌲'], 8);

test('a translated pattern is valid in Go, and matches, replaces and splits as re2js does', () => {
  let translated = 0;
  const property = fc.property(patterns, fc.array(texts, { minLength: 5 }), (source, samples) => {
    if (!translateRegex(source)) return;
    translated++;
    RE2JS.compile(source);
    // A flag that changes nothing keeps the same pattern from being translated.
    const [native, linear] = [new Regex(source), new Regex(`(?-m)${source}`)];
    for (const text of samples) {
      const results = (regex) => [
        [...regex.groupNames],
        regex.test(text),
        regex.exec(text)?.slice(),
        regex.locate(text),
        regex.replace(text, '<\\11$1\\0>'),
        regex.replaceAll(text, '<\\2$&\\1>'),
        regex.split(text),
      ];
      expect(JSON.stringify(results(native))).toBe(JSON.stringify(results(linear)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
  expect(translated).toBeGreaterThan(100);
});

test.each(['[aeiou]', '^a.*b$', '(\\d+)-(\\w+)', '\\s+', '^(\\d+)\\.(\\d+)\\.(\\d+)\\.(\\d+)$', '(?i)cat|dog'])(
  '%s runs natively on long texts',
  (source) => expect(translateRegex(source)?.longestText).toBeGreaterThan(10_000),
);

test('patterns that backtrack badly are left to the linear engine', () => {
  expect(translateRegex('^(a+)+$')).toBeUndefined();
  expect(translateRegex(`${'a?'.repeat(30)}${'a'.repeat(30)}`)).toBeUndefined();
  expect(translateRegex(`${'(a|a)'.repeat(30)}b`)).toBeUndefined();
  expect(translateRegex('.*.*.*x')?.longestText).toBeLessThan(50);
  expect(translateRegex('\\s+$')?.longestText).toBeLessThan(50_000);
  expect(compileRegex('a*a*a*b').test('a'.repeat(5000))).toBe(false);
});

test('an empty match right after another match does not count', () => {
  expect(compileRegex('x*').replaceAll('axx🌲', '-')).toBe('-a-🌲-');
  expect(compileRegex('x*').split('axxb')).toEqual(['a', 'b']);
  expect(compileRegex('(,)').split(',a,')).toEqual(['', 'a', '']);
});

test('quotes or slashes around a pattern are dropped, and an i after them ignores case', () => {
  expect(['"^é"', '"^é"i', '"^É"'].map((source) => compileRegex(source).test('Été'))).toEqual([false, true, true]);
  expect(compileRegex('/b/i').replace('a/B/c', '-')).toBe('a/-/c');
  expect(compileRegex('"').test('a"b')).toBe(true);
});

test('named groups are numbered with the others', () => {
  const regex = compileRegex('(?P<year>\\d+)(-)(?<month>\\d+)');
  expect([...regex.groupNames].flat()).toEqual(['year', 1, 'month', 3]);
  expect(regex.exec('in 1999-12')?.slice()).toEqual(['1999-12', '1999', '-', '12']);
});

test('named groups run natively, whatever their names', () => {
  const source = '^(?P<1st>\\w+) (?:(?<__proto__>\\d+)(%))?[(?P<no>]';
  expect(translateRegex(source)?.longestText).toBeGreaterThan(10_000);
  expect([...compileRegex(source).groupNames].flat()).toEqual(['1st', 1, '__proto__', 2]);
});

test.each(['(?P<a>x)(?P<a>y)', '(?P<>x)', '(?<=a)b', 'a(', 'a**', '(?=a)', '(a)\\1', 'a{1001}'])(
  '%s is refused',
  (source) => {
    expect(() => compileRegex(source)).toThrow(MlrError);
  },
);

test('a capture reference has one digit', () => {
  expect(interpolateCaptures('\\15 \\0\\7 \\d\\', ['ab', 'a'])).toBe('a5 ab \\d\\');
});

test('no text is so long that the native engine runs out of stack', () => {
  const longest = translateRegex('^a.*b$')?.longestText;
  expect(compileRegex('^a.*b$').test('a'.padEnd(longest, '€'))).toBe(false);
});

test.each(['[aeiou]+', '\\s', '[^0-9]+', '(?i)k', 'é', '.', 'a+?', 'a{2,}', '[😀a]+'])(
  'the much-used class %s replaces as re2js does',
  (source) => {
    const [regex, reference] = [new Regex(source), RE2JS.compile(source)];
    const text = fc.string({ unit: fc.constantFrom(...'aaekK\u212a 1\né😀') });
    fc.assert(
      fc.property(text, fc.constantFrom('', '_', 'łx'), (subject, replacement) => {
        expect(regex.replaceAll(subject, replacement)).toBe(reference.matcher(subject).replaceAll(replacement));
      }),
      { seed: 1, numRuns: 400 },
    );
  },
);
