import { isAscii } from 'node:buffer';
import { CellKind, type Chunk, END_MASK, KIND_SHIFT } from '../../record/chunk.ts';
import type { Rec } from '../../record/record.ts';
import { spellingOf } from '../../values/format.ts';
import { Regex } from '../../values/regex.ts';
import { decodeText, encodeText } from '../../values/text.ts';
import { isCollection, type Value } from '../../values/value.ts';

interface SearchOptions {
  ignoreCase: boolean;
  isLiteral: boolean;
  isWhole: boolean;
}

type TextTest = (text: string) => boolean;
type BytesTest = (chunk: Chunk, start: number, end: number) => boolean;

const SPECIAL = /[\\^$.|?*+()[\]{}]/;
/** The kinds of cell whose bytes are their text. */
const LITERAL_KINDS = (1 << CellKind.Plain) | (1 << CellKind.Raw) | (1 << CellKind.PlainString);

function regexTest(patterns: readonly string[], { ignoreCase, isWhole }: SearchOptions): TextTest {
  const regexes = patterns.map(
    (pattern) => new Regex((ignoreCase ? '(?i)' : '') + (isWhole ? `^(?:${pattern})$` : pattern)),
  );
  return (text) => {
    for (let i = 0; i < regexes.length; i++) if (regexes[i].test(text)) return true;
    return false;
  };
}

function literalTest(patterns: readonly string[], { ignoreCase, isWhole }: SearchOptions): TextTest {
  const needles = ignoreCase ? patterns.map((pattern) => pattern.toLowerCase()) : patterns;
  const set = new Set(needles);
  const test: TextTest = isWhole ? (text) => set.has(text) : (text) => needles.some((needle) => text.includes(needle));
  return ignoreCase ? (text) => test(text.toLowerCase()) : test;
}

function containing(needle: Buffer): BytesTest {
  const first = needle[0];
  const { length } = needle;
  return ({ bytes }, start, end) => {
    for (let at = start; at <= end - length; at++) {
      if (bytes[at] !== first) continue;
      let matched = 1;
      while (matched < length && bytes[at + matched] === needle[matched]) matched++;
      if (matched === length) return true;
    }
    return false;
  };
}

/** Slicing one string of the whole chunk is several times quicker than decoding each cell. */
function decoding(test: TextTest): BytesTest {
  const texts = new WeakMap<Chunk, string>();
  let current: Chunk | undefined;
  let text = '';
  return (chunk, start, end) => {
    if (chunk !== current) {
      current = chunk;
      text = texts.get(chunk) ?? (isAscii(chunk.bytes) ? chunk.bytes.toString('latin1') : '');
      texts.set(chunk, text);
    }
    return test(text === '' ? decodeText(chunk.bytes, start, end) : text.slice(start, end));
  };
}

/** Makes a function that says whether the value in a slot, or any value nested in it, matches one of `patterns`. */
export function searchTest(
  patterns: readonly string[],
  options: SearchOptions,
): (record: Rec, slot: number) => boolean {
  const isLiteral = options.isLiteral || !patterns.some((pattern) => SPECIAL.test(pattern));
  const testText = (isLiteral ? literalTest : regexTest)(patterns, options);
  const isOneNeedle =
    isLiteral && patterns.length === 1 && patterns[0] !== '' && !options.ignoreCase && !options.isWhole;
  const testBytes = isOneNeedle ? containing(encodeText(patterns[0])) : decoding(testText);
  const testValue = (value: Value): boolean =>
    isCollection(value) ? [...value.values()].some(testValue) : testText(spellingOf(value));
  return (record, slot) => {
    const { chunk, base } = record;
    const end = slot < 0 ? -1 : chunk.cells[base + slot + 1];
    const isText = (LITERAL_KINDS >> (end >>> KIND_SHIFT)) & 1;
    return isText ? testBytes(chunk, chunk.cells[base + slot], end & END_MASK) : testValue(record.inSlot(slot));
  };
}
