import type { RE2JS } from 're2js';
import { MlrError } from '../support/errors.ts';
import { onFirstUse } from '../support/load.ts';
import { memoize } from '../support/memoize.ts';
import { ClassReplacer, type LoneClass } from './class-replacer.ts';
import { translateRegex } from './regex-translate.ts';

const re2js = onFirstUse<typeof import('re2js')>('re2js');
const CAPTURE_REFERENCE = /\\(\d)/g;
const USES_BEFORE_A_TABLE = 100;

/** Where a group matched, as string indices with the end excluded. Both are -1 if it took no part. */
export type Span = readonly [start: number, end: number];

interface Match {
  start: number;
  end: number;
  captures: string[];
}

/** Replaces `\0` to `\9` in `text`; one that names no capture becomes empty. */
export function interpolateCaptures(text: string, captures: readonly string[]): string {
  let result = '';
  let from = 0;
  for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', at + 1)) {
    const digit = text.charCodeAt(at + 1) - 0x30;
    if (!(digit >= 0 && digit <= 9)) continue;
    result += text.slice(from, at) + (captures[digit] ?? '');
    from = at + 2;
  }
  return result + text.slice(from);
}

function capturesOf(match: RegExpExecArray): string[] {
  for (let i = 1; i < match.length; i++) match[i] ??= '';
  return match;
}

/**
 * A regular expression with Go's syntax and its linear time. JavaScript's engine runs the patterns and the lengths of
 * text for which that is proven to hold, and the much slower `re2js` runs the others.
 */
export class Regex {
  readonly groupCount: number;
  private readonly native: RegExp;
  private readonly nativeGlobal: RegExp;
  private readonly longestNativeText: number;
  private readonly canBeEmpty: boolean;
  private readonly nativeCaptures: readonly (string | undefined)[] | undefined;
  private readonly loneClass: LoneClass | undefined;
  private classReplacer: ClassReplacer | undefined;
  private uses = 0;
  private nativeWithSpans: RegExp | undefined;
  private compiled: RE2JS | undefined;
  private lastReplacement = '';
  private lastTemplate = '';

  /** Prefer `compileRegex`, which also reads Miller's wrappings. */
  constructor(readonly source: string) {
    const translation = translateRegex(source);
    this.native = new RegExp(translation?.source ?? '', 'u');
    this.nativeGlobal = new RegExp(this.native, 'gu');
    this.longestNativeText = translation?.longestText ?? -1;
    this.canBeEmpty = translation?.canBeEmpty ?? true;
    this.loneClass = translation?.loneClass;
    this.nativeCaptures = translation?.captures;
    this.groupCount = translation?.captures.length ?? this.linear().groupCount();
  }

  /** The number of each named group, in the order of the pattern. */
  get groupNames(): Map<string, number> {
    const named =
      this.nativeCaptures?.flatMap((name, i): [string, number][] => (name === undefined ? [] : [[name, i + 1]])) ??
      Object.entries(this.linear().namedGroups());
    return new Map(named.sort((a, b) => a[1] - b[1]));
  }

  test(text: string): boolean {
    return this.isNativeFor(text) ? this.native.test(text) : this.linear().test(text);
  }

  /** The first match and then its groups; a group that took no part is empty. */
  exec(text: string): string[] | undefined {
    if (!this.isNativeFor(text)) return this.searcher(text)(0)?.captures;
    const match = this.native.exec(text);
    return match ? capturesOf(match) : undefined;
  }

  /** Like `exec`, giving positions. */
  locate(text: string): Span[] | undefined {
    if (this.isNativeFor(text)) {
      this.nativeWithSpans ??= new RegExp(this.native, 'du');
      return this.nativeWithSpans.exec(text)?.indices?.map((span) => span ?? [-1, -1]);
    }
    const matcher = this.linear().matcher(text);
    return matcher.find() ? this.mapGroups((group): Span => [matcher.start(group), matcher.end(group)]) : undefined;
  }

  /** Replaces the first match. In `replacement`, only `\0` to `\9` are special. */
  replace(text: string, replacement: string): string {
    if (this.isNativeFor(text)) return text.replace(this.native, this.template(replacement));
    const match = this.searcher(text)(0);
    if (!match) return text;
    return text.slice(0, match.start) + interpolateCaptures(replacement, match.captures) + text.slice(match.end);
  }

  replaceAll(text: string, replacement: string): string {
    if (this.loneClass && (this.classReplacer || ++this.uses > USES_BEFORE_A_TABLE) && !replacement.includes('\\')) {
      this.classReplacer ??= new ClassReplacer(this.loneClass);
      const replaced = this.classReplacer.replaceAll(text, replacement);
      if (replaced !== undefined) return replaced;
    }
    if (this.isNativeFor(text) && !this.canBeEmpty) return text.replace(this.nativeGlobal, this.template(replacement));
    let result = '';
    let from = 0;
    for (const { start, end, captures } of this.matches(text)) {
      result += text.slice(from, start) + interpolateCaptures(replacement, captures);
      from = end;
    }
    return result + text.slice(from);
  }

  /** The text between matches. An empty match at either end makes no piece. */
  split(text: string): string[] {
    if (this.isNativeFor(text) && !this.canBeEmpty && this.groupCount === 0) return text.split(this.native);
    const pieces: string[] = [];
    let from = 0;
    for (const { start, end } of this.matches(text)) {
      if (end === 0 || start === text.length) continue;
      pieces.push(text.slice(from, start));
      from = end;
    }
    pieces.push(text.slice(from));
    return pieces;
  }

  /** Every match. As in Go, an empty match right after another match does not count. */
  *matches(text: string): Generator<Match> {
    const search = this.searcher(text);
    let previousEnd = -1;
    for (let from = 0; from <= text.length; ) {
      const match = search(from);
      if (!match) return;
      const { start, end } = match;
      if (end > previousEnd) yield match;
      previousEnd = end;
      from = end > start ? end : end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1);
    }
  }

  private isNativeFor(text: string): boolean {
    return text.length <= this.longestNativeText;
  }

  private mapGroups<Item>(make: (group: number) => Item): Item[] {
    return Array.from({ length: this.groupCount + 1 }, (_, group) => make(group));
  }

  private searcher(text: string): (from: number) => Match | undefined {
    if (this.isNativeFor(text)) {
      return (from) => {
        this.nativeGlobal.lastIndex = from;
        const match = this.nativeGlobal.exec(text);
        return match
          ? { start: match.index, end: this.nativeGlobal.lastIndex, captures: capturesOf(match) }
          : undefined;
      };
    }
    const matcher = this.linear().matcher(text);
    return (from) =>
      matcher.find(from)
        ? { start: matcher.start(), end: matcher.end(), captures: this.mapGroups((i) => matcher.group(i) ?? '') }
        : undefined;
  }

  /** `replacement` in the notation of `String.replace`. */
  private template(replacement: string): string {
    if (replacement !== this.lastReplacement) {
      this.lastReplacement = replacement;
      this.lastTemplate = replacement.replaceAll('$', '$$$$').replace(CAPTURE_REFERENCE, (_, digit: string) => {
        if (digit === '0') return '$&';
        return Number(digit) <= this.groupCount ? `$0${digit}` : '';
      });
    }
    return this.lastTemplate;
  }

  private linear(): RE2JS {
    const { RE2JS, RE2JSException } = re2js();
    try {
      this.compiled ??= RE2JS.compile(this.source);
      return this.compiled;
    } catch (error) {
      if (!(error instanceof RE2JSException)) throw error;
      const reason = error.message.replace('error parsing regexp: ', '');
      throw new MlrError(`invalid regular expression "${this.source}": ${reason}`);
    }
  }
}

/**
 * The regex for a pattern, bare or wrapped as `"..."` or `/.../`; an `i` after the wrapping ignores case. Throws
 * `MlrError` if it is invalid.
 */
export const compileRegex = memoize((source) => {
  const wrapped = /^(["/])(.*)\1(i?)$/s.exec(source);
  return new Regex(wrapped ? (wrapped[3] ? '(?i)' : '') + wrapped[2] : source);
});
