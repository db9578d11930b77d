import { logChoose, normalAbove } from './distributions.ts';
import { type Alternative, type TestResult, Unfit } from './result.ts';
import { joined, sumOf } from './vectors.ts';

const EXACT_BELOW = 100;
const EXACT_PAIRS_BELOW = 10_000;

/** How much a gap between two distribution functions counts. */
function distanceOf(gap: number, alternative: Alternative): number {
  if (alternative === 'two-sided') return Math.abs(gap);
  return alternative === 'greater' ? gap : -gap;
}

/** The limiting chance that the distance, times the root of the sample size, reaches `x`. */
function limitAbove(x: number, alternative: Alternative): number {
  if (alternative !== 'two-sided') return Math.exp(-2 * x * x);
  if (x === 0) return 1;
  // R takes only the first term of this series, which moves p by up to 0.00004.
  if (x < 1) return 1 - (Math.sqrt(2 * Math.PI) / x) * Math.exp(-(Math.PI ** 2) / (8 * x * x));
  return 2 * sumOf([1, 2, 3, 4, 5].map((k) => (-1) ** (k - 1) * Math.exp(-2 * k * k * x * x)));
}

/** Birnbaum and Tingey (1951). */
function oneSidedAbove(d: number, n: number): number {
  if (d <= 0) return 1;
  let sum = 0;
  for (let j = 0; 1 - d - j / n > 0; j++)
    sum += Math.exp(logChoose(n, j) + (n - j) * Math.log(1 - d - j / n) + (j - 1) * Math.log(d + j / n));
  return d * sum;
}

/** Durbin's matrix, as set out by Marsaglia, Tsang and Wang (2003). */
function twoSidedAbove(d: number, n: number): number {
  // Crossing both bounds is then too rare to count, and subtracting from 1 would lose the digits.
  const doubled = 2 * oneSidedAbove(d, n);
  if (doubled < 1e-5) return doubled;
  const k = Math.floor(n * d) + 1;
  const [size, h] = [2 * k - 1, k - n * d];
  const factorials = [1];
  for (let i = 1; i <= size; i++) factorials.push(i * factorials[i - 1]);
  const entry = (row: number, column: number): number => {
    const steps = row - column + 1;
    const edges = Number(column === 0) + Number(row === size - 1);
    const corner = edges === 2 ? Math.max(0, 2 * h - 1) ** size : 0;
    return steps < 0 ? 0 : (1 - edges * h ** steps + corner) / factorials[steps];
  };
  let state = new Float64Array(size).fill(1, k - 1, k);
  for (let i = 1; i <= n; i++) {
    const before = state;
    state = before.map((_, row) => (sumOf(before.map((share, column) => share * entry(row, column))) * i) / n);
  }
  return 1 - state[k - 1];
}

/** Compares a sample with a normal distribution. */
export function kolmogorov(
  values: Float64Array,
  mean: number,
  deviation: number,
  alternative: Alternative,
): TestResult {
  if (!(deviation > 0)) throw new Unfit('the values do not vary');
  const x = values.toSorted();
  const n = x.length;
  let statistic = 0;
  for (let i = 0; i < n; i++) {
    const gap = i / n - normalAbove((mean - x[i]) / deviation);
    statistic = Math.max(statistic, distanceOf(gap, alternative), distanceOf(gap + 1 / n, alternative));
  }
  const isExact = n < EXACT_BELOW && new Set(x).size === n;
  const exactAbove = alternative === 'two-sided' ? twoSidedAbove : oneSidedAbove;
  const p = isExact ? exactAbove(statistic, n) : limitAbove(statistic * Math.sqrt(n), alternative);
  return { n, statistic, p: Math.min(1, p) };
}

/**
 * The share of all ways to deal the pooled values into samples of `m` and `n` whose gap, times `m * n`, reaches
 * `distance`. A gap inside a run of equal values cannot be seen.
 */
function dealsReaching(distance: number, pooled: Float64Array, m: number, n: number, alternative: Alternative): number {
  const chances = new Float64Array(n + 1);
  for (let i = m; i >= 0; i--) {
    for (let j = n; j >= 0; j--) {
      const left = m + n - i - j;
      const isSeen = pooled[i + j - 1] !== pooled[i + j];
      if (isSeen && distanceOf(i * n - j * m, alternative) >= distance) chances[j] = 1;
      else if (left > 0) chances[j] = ((m - i) * chances[j] + (n - j) * (chances[j + 1] ?? 0)) / left;
    }
  }
  return chances[0];
}

export function smirnov(first: Float64Array, second: Float64Array, alternative: Alternative): TestResult {
  const [x, y] = [first.toSorted(), second.toSorted()];
  const [m, n] = [x.length, y.length];
  let distance = 0;
  for (let i = 0, j = 0; i < m && j < n; ) {
    const value = Math.min(x[i], y[j]);
    while (x[i] === value) i++;
    while (y[j] === value) j++;
    distance = Math.max(distance, distanceOf(i * n - j * m, alternative));
  }
  const statistic = distance / (m * n);
  const p =
    m * n < EXACT_PAIRS_BELOW
      ? dealsReaching(distance, joined([x, y]).sort(), m, n, alternative)
      : limitAbove(statistic * Math.sqrt((m * n) / (m + n)), alternative);
  return { n: m + n, statistic, p };
}
