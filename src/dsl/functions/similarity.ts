import { onFirstUse } from '../../support/load.ts';
import { isSimpleText } from '../../values/text.ts';
import { float } from '../../values/value.ts';
import { type BuiltinFunction, defineFunction } from './define.ts';
import { onTexts } from './text-calls.ts';

const editDistance = onFirstUse<typeof import('fastest-levenshtein')>('fastest-levenshtein');

function levenshtein(a: string, b: string): number {
  if (isSimpleText(a) && isSimpleText(b)) return editDistance().distance(a, b);
  // The library counts code units, so each distinct character is given one.
  const units = new Map([...new Set([...a, ...b])].map((character, i) => [character, String.fromCharCode(i)]));
  const narrowed = (text: string): string => Array.from(text, (character) => units.get(character)).join('');
  return editDistance().distance(narrowed(a), narrowed(b));
}

function jaro(a: readonly string[], b: readonly string[]): number {
  const reach = Math.max(0, Math.floor(Math.max(a.length, b.length) / 2) - 1);
  const isTaken = new Uint8Array(b.length);
  const matchedInA = a.filter((character, i) => {
    for (let j = Math.max(0, i - reach); j <= i + reach && j < b.length; j++) {
      if (isTaken[j] || b[j] !== character) continue;
      isTaken[j] = 1;
      return true;
    }
    return false;
  });
  const matches = matchedInA.length;
  if (matches === 0) return 0;
  const outOfOrder = b.filter((_, j) => isTaken[j]).filter((character, i) => character !== matchedInA[i]).length;
  return (matches / a.length + matches / b.length + (matches - Math.floor(outOfOrder / 2)) / matches) / 3;
}

/** With Winkler's constants: above 0.7, each of up to four shared first characters closes a tenth of the gap. */
function jaroWinkler(first: string, second: string): number {
  if (first === second) return 1;
  const [a, b] = [[...first], [...second]];
  const similarity = jaro(a, b);
  let shared = 0;
  while (shared < 4 && a[shared] === b[shared]) shared++;
  return similarity > 0.7 ? similarity + shared * 0.1 * (1 - similarity) : similarity;
}

/** The Soundex digit of each letter from A to Z. Vowels are 0, and H and W, which do not part equal digits, are -. */
const SOUNDEX_DIGITS = '0123012-02245501262301-202';

function soundex(text: string): string {
  const letters = text
    .normalize('NFD')
    .toUpperCase()
    .replace(/[^A-Z]/g, '');
  if (letters === '') return '';
  const [first, ...rest] = Array.from(letters, (letter) => SOUNDEX_DIGITS[letter.charCodeAt(0) - 65]);
  const digits = (first + rest.join('').replaceAll('-', '')).replace(/(.)\1+/g, '$1').slice(1);
  return (letters[0] + digits.replaceAll('0', '')).padEnd(4, '0').slice(0, 4);
}

export const similarityFunctions: BuiltinFunction[] = [
  defineFunction({
    signature: 'levenshtein(a, b)',
    summary: 'The fewest characters to insert, delete or replace to turn one text into the other.',
    examples: [['levenshtein("Saturday", "Sunday")', '3']],
    call: onTexts('levenshtein', levenshtein),
  }),
  defineFunction({
    signature: 'jaro_winkler(a, b)',
    summary: 'How alike two texts are, from 0 to 1, with extra weight on a shared start. Case counts.',
    examples: [
      ['round_even(jaro_winkler("MARTHA", "MARHTA"), 3)', '0.961'],
      ['round_even(jaro_winkler("DIXON", "DICKSONX"), 3)', '0.813'],
      ['jaro_winkler("abc", "xyz")', '0'],
    ],
    call: onTexts('jaro_winkler', (a, b) => float(jaroWinkler(a, b))),
  }),
  defineFunction({
    signature: 'soundex(name)',
    summary: 'The American Soundex code, which names that sound alike in English share. With no letters it is empty.',
    examples: [
      ['soundex("Rupert")', 'R163'],
      ['soundex("Ashcraft")', 'A261'],
      ['soundex("Pfister")', 'P236'],
    ],
    call: onTexts('soundex', soundex),
  }),
];
