import type { LoneClass } from './class-replacer.ts';
import { type CharacterSet, canBeEmpty, overlap, type Pattern, parseSimplePattern, type Term } from './regex-syntax.ts';

interface Translation {
  /** For a `RegExp` with the `u` flag. */
  source: string;
  /** For each capturing group, its name if it has one. `source` has no names, as JavaScript allows fewer than Go. */
  captures: (string | undefined)[];
  canBeEmpty: boolean;
  /** The longest text on which backtracking stays within a fixed cost for each character. */
  longestText: number;
  loneClass: LoneClass | undefined;
}

const MOST_STEPS_PER_CHARACTER = 20_000;
/** The native engine notes a way back for each repeated character, and runs out of stack after some millions. */
const LONGEST_TEXT = 2 ** 20;

const pointSource = (point: number): string => `\\u{${point.toString(16)}}`;

function termSource(term: Term): string {
  if (term.kind === 'anchor') return term.symbol;
  if (term.kind === 'group') return `(${term.captures ? '' : '?:'}${patternSource(term.body)})${term.quantifier}`;
  const { set, min, max, lazy } = term;
  const ranges = set.map(([low, high]) => pointSource(low) + (high > low ? `-${pointSource(high)}` : ''));
  const isLiteral = set.length === 1 && set[0][0] === set[0][1];
  const repeats = min === 1 && max === 1 ? '' : `{${min},${Number.isFinite(max) ? max : ''}}${lazy ? '?' : ''}`;
  return (isLiteral ? ranges[0] : `[${ranges.join('')}]`) + repeats;
}

function patternSource(pattern: Pattern): string {
  return pattern.map((terms) => terms.map(termSource).join('')).join('|');
}

function capturesIn(pattern: Pattern): (string | undefined)[] {
  return pattern
    .flat()
    .flatMap((term) =>
      term.kind === 'group' ? [...(term.captures ? [term.name] : []), ...capturesIn(term.body)] : [],
    );
}

/** What is known about matching the rest of a pattern from one position. */
interface Rest {
  /** An upper bound on the steps taken, apart from those that consume the text of a match. */
  steps: number;
  /** If known, the only characters before which it does not fail at once. */
  first?: CharacterSet;
  cannotFail?: boolean;
}

function costOfTerm(term: Term, rest: Rest, length: number): Rest {
  if (term.kind === 'anchor') return { steps: rest.steps + 1, first: term.symbol === '$' ? [] : undefined };
  if (term.kind === 'group') return costOf(term.quantifier === '' ? term.body : [...term.body, []], rest, length);
  const { set, min, max } = term;
  const first = min > 0 ? set : undefined;
  if (rest.cannotFail) return { steps: min + 1 + rest.steps, first, cannotFail: min === 0 };
  const choices = Math.min(max - min, length) + 1;
  // If the rest cannot start with a repeated character, it gets past its first step after one count of repeats only.
  const isDecided = rest.first !== undefined && !overlap(set, rest.first);
  return { steps: min + choices + (isDecided ? 1 : choices) * rest.steps, first };
}

function costOf(pattern: Pattern, rest: Rest, length: number): Rest {
  const costs = pattern.map((terms) => terms.reduceRight((after, term) => costOfTerm(term, after, length), rest));
  if (costs.length === 1) return costs[0];
  return {
    steps: costs.reduce((sum, { steps }) => sum + steps, 0),
    cannotFail: costs.some(({ cannotFail }) => cannotFail),
  };
}

function longestSafeText(pattern: Pattern): number {
  const isAnchored = pattern.every(([first]) => first?.kind === 'anchor' && first.symbol === '^');
  let safe = 0;
  for (let length = 8; safe < LONGEST_TEXT; length *= 2) {
    const { steps } = costOf(pattern, { steps: 1, cannotFail: true }, length);
    if (steps / (isAnchored ? length : 1) > MOST_STEPS_PER_CHARACTER) break;
    safe = length;
  }
  return safe;
}

function loneClassOf(pattern: Pattern): LoneClass | undefined {
  const [[term, ...others], ...alternatives] = pattern;
  if (!term || term.kind === 'anchor' || term.kind === 'group' || others.length + alternatives.length > 0)
    return undefined;
  const isRun = term.max === Number.POSITIVE_INFINITY && !term.lazy;
  return term.min === 1 && (term.max === 1 || isRun) ? { set: term.set, isRun } : undefined;
}

/** A JavaScript pattern that matches as the Go pattern `source` does, if one is known to. */
export function translateRegex(source: string): Translation | undefined {
  const pattern = parseSimplePattern(source);
  const longestText = pattern ? longestSafeText(pattern) : 0;
  if (!pattern || longestText === 0) return undefined;
  return {
    source: patternSource(pattern),
    captures: capturesIn(pattern),
    loneClass: loneClassOf(pattern),
    canBeEmpty: canBeEmpty(pattern),
    longestText,
  };
}
