import { decodeText, encodeText } from '../../values/text.ts';
import { float, type Value } from '../../values/value.ts';
import { type BuiltinFunction, defineFunction } from './define.ts';
import { onTexts } from './text-calls.ts';

let graphemes: Intl.Segmenter | undefined;

function reverse(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.split('').reverse().join('');
  graphemes ??= new Intl.Segmenter('en');
  return Array.from(graphemes.segment(text), ({ segment }) => segment)
    .reverse()
    .join('');
}

function stripCharacters(text: string, unwanted: string): string {
  const [characters, stripped] = [[...text], new Set(unwanted)];
  const isKept = (character: string): boolean => !stripped.has(character);
  return characters.slice(Math.max(characters.findIndex(isKept), 0), characters.findLastIndex(isKept) + 1).join('');
}

function urlEncode(text: string): string {
  return text.replace(/[^\w.~-]+/g, (run) => encodeText(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}

function urlDecode(text: string): string {
  return text
    .replaceAll('+', ' ')
    .replace(/(?:%[\da-f]{2})+/gi, (run) => decodeText(Buffer.from(run.replaceAll('%', ''), 'hex')));
}

function entropyOf(symbols: Iterable<string | number>): Value {
  const counts = new Map<string | number, number>();
  let total = 0;
  for (const symbol of symbols) {
    counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    total++;
  }
  let bits = 0;
  for (const count of counts.values()) bits -= (count / total) * Math.log2(count / total);
  return float(bits);
}

const textEntropy = onTexts('entropy', entropyOf);

export const textToolFunctions: BuiltinFunction[] = [
  defineFunction({
    signature: 'strrev(text)',
    summary: 'The text backwards. Accents stay on their letters.',
    examples: [
      ['strrev("stressed")', 'desserts'],
      ['strrev("naïve")', 'evïan'],
    ],
    call: onTexts('strrev', reverse),
  }),
  defineFunction({
    signature: 'strip_chars(text, characters)',
    summary: 'Removes any of these characters from both ends of the text.',
    examples: [['strip_chars("<(a-b)>-", "()<>-")', 'a-b']],
    call: onTexts('strip_chars', stripCharacters),
  }),
  defineFunction({
    signature: 'strip_prefix(text, prefix)',
    summary: 'Removes a prefix once, if the text has it.',
    examples: [
      ['strip_prefix("re:re:hello", "re:")', 're:hello'],
      ['strip_prefix("hello", "re:")', 'hello'],
    ],
    call: onTexts('strip_prefix', (text, prefix) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  }),
  defineFunction({
    signature: 'strip_suffix(text, suffix)',
    summary: 'Removes a suffix once, if the text has it.',
    examples: [
      ['strip_suffix("data.csv.gz", ".gz")', 'data.csv'],
      ['strip_suffix("data.csv", "")', 'data.csv'],
    ],
    call: onTexts('strip_suffix', (text, suffix) =>
      text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text,
    ),
  }),
  defineFunction({
    signature: 'url_encode(text)',
    summary: 'Writes every byte as %XX, apart from ASCII letters, digits and - . _ ~, so that text can go in a URL.',
    examples: [['url_encode("café & more!")', 'caf%C3%A9%20%26%20more%21']],
    call: onTexts('url_encode', urlEncode),
  }),
  defineFunction({
    signature: 'url_decode(text)',
    summary: 'Turns each %XX into its byte, and + into a space. A % that starts no such escape stays.',
    examples: [['url_decode("caf%C3%A9+au%20lait%2B100%")', 'café au lait+100%']],
    call: onTexts('url_decode', urlDecode),
  }),
  defineFunction({
    signature: 'entropy(text)',
    summary: "Shannon's entropy, in bits for each character of text or each byte of a bytes value.",
    examples: [
      ['entropy("aabc")', '1.5'],
      ['entropy("aaaa")', '0'],
    ],
    call: (value) => (value instanceof Uint8Array ? entropyOf(value) : textEntropy(value)),
  }),
];
