import { MlrError } from '../support/errors.ts';
import { limits } from '../support/limits.ts';
import { inferValue } from './infer.ts';
import type { Value, ValueMap } from './value.ts';

export class JsonError extends MlrError {}

const NUMBER = /-?(?:0[xX][\da-fA-F]+|0[bB][01]+|0[oO][0-7]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)/y;
const ESCAPE = /((?:\\u[\da-fA-F]{4})+)|\\(.)/gs;
const ESCAPED: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const LONE_SURROGATE = /[\ud800-\udfff]/gu;
const WORDS: readonly (readonly [string, Value])[] = [
  ['true', true],
  ['false', false],
  ['null', null],
];

/** The string whose JSON form, between the quotes, is `body`. */
export function unescapeJson(body: string): string {
  if (!body.includes('\\')) return body;
  return body.replace(ESCAPE, (_, units: string | undefined, letter: string) =>
    // An escaped lone surrogate is no character, and must not be taken for a stray byte.
    units ? (JSON.parse(`"${units}"`) as string).replace(LONE_SURROGATE, '\ufffd') : (ESCAPED[letter] ?? letter),
  );
}

/** `JSON.parse` will not do: it loses the order of keys, large integers and the spelling of numbers. */
class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  document(): Value {
    const value = this.value(0);
    if (this.next() !== undefined) this.fail('the end');
    return value;
  }

  private fail(expected: string): never {
    const found = this.at < this.text.length ? `"${this.text.slice(this.at, this.at + 20)}"` : 'the end';
    throw new JsonError(`invalid JSON: expected ${expected}, found ${found}`);
  }

  /** The next character that is not white space. */
  private next(): string | undefined {
    while (this.text.charCodeAt(this.at) <= 0x20) this.at++;
    return this.text[this.at];
  }

  private skip(character: string): boolean {
    const found = this.next() === character;
    if (found) this.at++;
    return found;
  }

  private value(depth: number): Value {
    if (depth > limits.dataNesting) throw new JsonError(`JSON is nested more than ${limits.dataNesting} levels deep`);
    if (this.skip('{')) return this.map(depth + 1);
    if (this.skip('[')) return this.array(depth + 1);
    if (this.next() === '"') return this.string();
    NUMBER.lastIndex = this.at;
    if (NUMBER.test(this.text)) {
      const start = this.at;
      this.at = NUMBER.lastIndex;
      return inferValue(this.text.slice(start, this.at));
    }
    const [word, value] = WORDS.find(([name]) => this.text.startsWith(name, this.at)) ?? this.fail('a value');
    this.at += word.length;
    return value;
  }

  private string(): string {
    if (!this.skip('"')) this.fail('a string');
    const { text, at: start } = this;
    for (; text.charCodeAt(this.at) !== 0x22; this.at += text.charCodeAt(this.at) === 0x5c ? 2 : 1) {
      if (this.at >= text.length) this.fail('a closing quote');
    }
    return unescapeJson(text.slice(start, this.at++));
  }

  private map(depth: number): ValueMap {
    const map: ValueMap = new Map();
    if (this.skip('}')) return map;
    do {
      const key = this.string();
      if (!this.skip(':')) this.fail('":"');
      map.set(key, this.value(depth));
    } while (this.skip(','));
    return this.skip('}') ? map : this.fail('"," or "}"');
  }

  private array(depth: number): Value[] {
    const array: Value[] = [];
    if (this.skip(']')) return array;
    do array.push(this.value(depth));
    while (this.skip(','));
    return this.skip(']') ? array : this.fail('"," or "]"');
  }
}

/** Throws a `JsonError` unless `text` is one JSON value. */
export function decodeJson(text: string): Value {
  return new Parser(text).document();
}
