/** Inclusive ranges of code points, in no order. */
export type CharacterSet = readonly (readonly [low: number, high: number])[];
/** Alternatives, each a sequence. */
export type Pattern = Term[][];
export type Term =
  | { kind: 'characters'; set: CharacterSet; min: number; max: number; lazy: boolean }
  | { kind: 'anchor'; symbol: string }
  | { kind: 'group'; body: Pattern; captures: boolean; name: string | undefined; quantifier: string };

const LAST_CODE_POINT = 0x10ffff;
const MOST_REPEATS = 1000;
const LONGEST_SOURCE = 2000;
/** Each pair of characters bounds a range. */
const PERL_CLASSES: Readonly<Record<string, string>> = { d: '09', s: '\t\n\f\r  ', w: '09AZ__az' };
const POSIX_CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', '09AZaz'],
  ['alpha', 'AZaz'],
  ['ascii', '\x00\x7f'],
  ['blank', '\t\t  '],
  ['cntrl', '\x00\x1f\x7f\x7f'],
  ['digit', '09'],
  ['graph', '!~'],
  ['lower', 'az'],
  ['print', ' ~'],
  ['punct', '!/:@[`{~'],
  ['space', '\t\r  '],
  ['upper', 'AZ'],
  ['word', '09AZ__az'],
  ['xdigit', '09AFaf'],
]);
const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 };
const ANCHORS: Readonly<Record<string, string>> = { '^': '^', $: '$', '\\A': '^', '\\z': '$', '\\b': '\\b' };
/** The Kelvin sign and the long s are the only other characters that fold to ASCII letters. */
const THIRD_CASES: Readonly<Record<string, number>> = { k: 0x212a, s: 0x17f };

class OutsideSubset extends Error {}

function refuse(): never {
  throw new OutsideSubset();
}

function rangesOf(bounds: string): CharacterSet {
  return Array.from({ length: bounds.length / 2 }, (_, i) => [bounds.charCodeAt(2 * i), bounds.charCodeAt(2 * i + 1)]);
}

function complement(set: CharacterSet): CharacterSet {
  const gaps: [number, number][] = [];
  let from = 0;
  for (const [low, high] of set.toSorted((a, b) => a[0] - b[0])) {
    if (low > from) gaps.push([from, low - 1]);
    from = Math.max(from, high + 1);
  }
  return from > LAST_CODE_POINT ? gaps : [...gaps, [from, LAST_CODE_POINT]];
}

export function overlap(a: CharacterSet, b: CharacterSet): boolean {
  return a.some(([low, high]) => b.some(([from, to]) => low <= to && from <= high));
}

function withAllCases(set: CharacterSet): CharacterSet {
  if (overlap(set, [[0x80, LAST_CODE_POINT]])) refuse();
  const wider = [...set];
  for (let lower = 0x61; lower <= 0x7a; lower++) {
    const cases = [lower, lower - 0x20, THIRD_CASES[String.fromCharCode(lower)] ?? lower];
    const ranges = cases.map((point) => [point, point] as const);
    if (overlap(set, ranges)) wider.push(...ranges);
  }
  return wider;
}

export function canBeEmpty(pattern: Pattern): boolean {
  return pattern.some((terms) =>
    terms.every((term) => {
      if (term.kind === 'group') return term.quantifier !== '' || canBeEmpty(term.body);
      return term.kind === 'anchor' || term.min === 0;
    }),
  );
}

class Parser {
  private at = 0;
  private readonly ignoresCase: boolean;
  private readonly names = new Set<string>();

  constructor(private readonly source: string) {
    this.ignoresCase = this.take(/\(\?i\)/y) !== undefined;
  }

  whole(): Pattern {
    const pattern = this.pattern();
    return this.at === this.source.length ? pattern : refuse();
  }

  private take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.at;
    const match = token.exec(this.source) ?? undefined;
    if (match) this.at = token.lastIndex;
    return match;
  }

  private pattern(): Pattern {
    const pattern: Pattern = [[]];
    while (this.at < this.source.length && this.source[this.at] !== ')') {
      if (this.take(/\|/y)) pattern.push([]);
      else pattern[pattern.length - 1].push(this.term());
    }
    return pattern;
  }

  private term(): Term {
    const anchor = this.take(/[$^]|\\[Azb]/y);
    if (anchor) return { kind: 'anchor', symbol: ANCHORS[anchor[0]] };
    const opening = this.take(/\((?:\?:|\?P?<(\w+)>)?/y);
    if (opening) return this.group(opening[0] !== '(?:', opening[1]);
    const set = this.characters();
    const [min, max] = this.repeats();
    return { kind: 'characters', set, min, max, lazy: this.take(/\?/y) !== undefined };
  }

  private group(captures: boolean, name: string | undefined): Term {
    if (name !== undefined) {
      if (this.names.has(name)) refuse();
      this.names.add(name);
    }
    const body = this.pattern();
    if (!this.take(/\)/y)) refuse();
    const quantifier = this.take(/\?\??/y)?.[0] ?? '';
    // JavaScript rejects an optional group that matched nothing, where Go accepts it.
    if (quantifier !== '' && canBeEmpty(body)) refuse();
    return { kind: 'group', body, captures, name, quantifier };
  }

  private repeats(): [min: number, max: number] {
    const symbol = this.take(/[*+?]/y)?.[0];
    if (symbol) return [symbol === '+' ? 1 : 0, symbol === '?' ? 1 : Number.POSITIVE_INFINITY];
    const counts = this.take(/\{(0|[1-9]\d*)(?:,(0|[1-9]\d*)|(,))?\}/y);
    if (!counts) return [1, 1];
    const [min, max] = [Number(counts[1]), Number(counts[2] ?? counts[1])];
    if (min > max || max > MOST_REPEATS) refuse();
    return [min, counts[3] ? Number.POSITIVE_INFINITY : max];
  }

  private characters(): CharacterSet {
    if (this.take(/\./y)) return complement(rangesOf('\n\n'));
    if (this.take(/\[/y)) return this.bracketed();
    if ('*+?{'.includes(this.source[this.at])) refuse();
    const named = this.perlClass();
    if (named) return named;
    const point = this.literal();
    return this.folded([[point, point]]);
  }

  private folded(set: CharacterSet, negated = false): CharacterSet {
    const wider = this.ignoresCase ? withAllCases(set) : set;
    return negated ? complement(wider) : wider;
  }

  private perlClass(): CharacterSet | undefined {
    const letter = this.take(/\\([dswDSW])/y)?.[1];
    return letter === undefined ? undefined : this.folded(rangesOf(PERL_CLASSES[letter.toLowerCase()]), letter < 'a');
  }

  private posixClass(): CharacterSet | undefined {
    if (!this.take(/\[:/y)) return undefined;
    const [, caret, name] = this.take(/(\^?)(\w+):\]/y) ?? refuse();
    return this.folded(rangesOf(POSIX_CLASSES.get(name) ?? refuse()), caret !== '');
  }

  private bracketed(): CharacterSet {
    const negated = this.take(/\^/y) !== undefined;
    const sets: CharacterSet[] = [];
    do sets.push(this.posixClass() ?? this.perlClass() ?? this.range());
    while (!this.take(/\]/y));
    return negated ? complement(sets.flat()) : sets.flat();
  }

  private range(): CharacterSet {
    const low = this.literal();
    const high = this.take(/-(?!\])/y) ? this.literal() : low;
    return low <= high ? this.folded([[low, high]]) : refuse();
  }

  private literal(): number {
    const [, plain, punctuation, hex, control] =
      this.take(/([^\\])|\\([ -/:-@[-`{-~])|\\x([\da-fA-F]{2})|\\([atnvfr])/uy) ?? refuse();
    if (hex) return Number.parseInt(hex, 16);
    return control ? CONTROLS[control] : ((plain ?? punctuation).codePointAt(0) as number);
  }
}

/**
 * Parses the part of Go's syntax that a backtracking engine matches as Go does. Anything else, valid or not, gives
 * `undefined`: repeated groups, a name used twice, Unicode classes, flags other than a leading `(?i)`.
 */
export function parseSimplePattern(source: string): Pattern | undefined {
  try {
    return source.length > LONGEST_SOURCE ? undefined : new Parser(source).whole();
  } catch (error) {
    if (error instanceof OutsideSubset) return undefined;
    throw error;
  }
}
