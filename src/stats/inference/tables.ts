import { chiSquareAbove, normalAbove, normalCutoff } from './distributions.ts';
import {
  type Alternative,
  type Hypothesis,
  intervalAround,
  intervalFor,
  requireSize,
  type TestResult,
  tailOf,
  Unfit,
} from './result.ts';
import { countsBy, type Factor, joined, sumOf } from './vectors.ts';

const MOST_CELLS = 10_000_000;
const SMALL_COUNTS = 'an expected count is below 5, so the p-value is rough';

export interface Table {
  /** By row, then column. */
  counts: Float64Array[];
  rowTotals: Float64Array;
  columnTotals: Float64Array;
  n: number;
}

export function crossTable(rows: Factor, columns: Factor): Table {
  const [height, width] = [rows.levels.length, columns.levels.length];
  requireSize(Math.min(height, width), 2, 'distinct values in a field');
  if (height * width > MOST_CELLS) throw new Unfit(`a table of ${height} by ${width} has over ${MOST_CELLS} cells`);
  const counts = rows.levels.map(() => new Float64Array(width));
  for (let i = 0; i < rows.codes.length; i++) counts[rows.codes[i]][columns.codes[i]]++;
  return { counts, rowTotals: countsBy(rows), columnTotals: countsBy(columns), n: rows.codes.length };
}

/** Pearson's statistic, with each distance from the expected count shortened by `correction`. */
function pearson(
  seen: Float64Array,
  expected: Float64Array,
  df: number,
  correction = 0,
): TestResult & { statistic: number } {
  const statistic = sumOf(expected.map((count, i) => Math.max(0, Math.abs(seen[i] - count) - correction) ** 2 / count));
  const caveat = expected.some((count) => count < 5) ? SMALL_COUNTS : undefined;
  return { n: sumOf(seen), statistic, df, p: chiSquareAbove(statistic, df), caveat };
}

/** Tests whether all counts have the same expectation. The effect is Cohen's w. */
export function equalCounts(counts: Float64Array): TestResult {
  requireSize(counts.length, 2, 'distinct values');
  const result = pearson(
    counts,
    new Float64Array(counts.length).fill(sumOf(counts) / counts.length),
    counts.length - 1,
  );
  return { ...result, effect: Math.sqrt(result.statistic / result.n) };
}

/** The effect is Cramér's V, which is never corrected for continuity. */
export function independence({ counts, rowTotals, columnTotals, n }: Table, corrects: boolean): TestResult {
  const [height, width] = [rowTotals.length, columnTotals.length];
  const seen = joined(counts);
  const expected = seen.map((_, i) => (rowTotals[Math.floor(i / width)] * columnTotals[i % width]) / n);
  const plain = pearson(seen, expected, (height - 1) * (width - 1));
  const effect = Math.sqrt(plain.statistic / n / (Math.min(height, width) - 1));
  return { ...(corrects && plain.df === 1 ? pearson(seen, expected, 1, 0.5) : plain), effect };
}

const cohensH = (a: number, b: number): number => 2 * (Math.asin(Math.sqrt(a)) - Math.asin(Math.sqrt(b)));

/** The p-value of a chi-square statistic with one degree of freedom, given the direction of the departure. */
function directed({ statistic = 0, p }: TestResult, departure: number, alternative: Alternative): number {
  if (alternative === 'two-sided') return p;
  return normalAbove((alternative === 'less' ? -1 : 1) * Math.sign(departure) * Math.sqrt(statistic));
}

/** The interval is Wilson's. */
export function oneProportion(successes: number, n: number, chance: number, hypothesis: Hypothesis): TestResult {
  requireSize(n, 1);
  const { alternative, corrects } = hypothesis;
  const estimate = successes / n;
  const correction = corrects ? Math.min(0.5, Math.abs(successes - n * chance)) : 0;
  const expected = Float64Array.of(n * chance, n * (1 - chance));
  const result = pearson(Float64Array.of(successes, n - successes), expected, 1, correction);
  const z = normalCutoff(tailOf(hypothesis));
  const end = (sign: number): number => {
    const share = estimate + (sign * correction) / n;
    if (sign > 0 ? share >= 1 : share <= 0) return Math.max(0, sign);
    const pull = (z * z) / (2 * n);
    return (share + pull + sign * z * Math.sqrt((share * (1 - share) + pull / 2) / n)) / (1 + 2 * pull);
  };
  const interval = intervalFor(
    alternative,
    () => end(-1),
    () => end(1),
    [0, 1],
  );
  const p = directed(result, estimate - chance, alternative);
  return { ...result, p, estimate, interval, effect: cohensH(estimate, chance) };
}

/** Compares the rows of a table whose columns are failures and successes. */
export function equalProportions(table: Table, hypothesis: Hypothesis): TestResult {
  const { alternative, corrects } = hypothesis;
  const result = independence(table, corrects);
  if (table.counts.length > 2) return result;
  const [m, n] = table.rowTotals;
  const [a, b] = [table.counts[0][1] / m, table.counts[1][1] / n];
  const estimate = a - b;
  const correction = corrects ? Math.min((1 / m + 1 / n) / 2, Math.abs(estimate)) : 0;
  const margin = normalCutoff(tailOf(hypothesis)) * Math.sqrt((a * (1 - a)) / m + (b * (1 - b)) / n) + correction;
  const [low, high] = intervalAround(alternative, estimate, margin);
  const p = directed(result, estimate, alternative);
  return { ...result, p, estimate, interval: [Math.max(-1, low), Math.min(1, high)], effect: cohensH(a, b) };
}
