import { tAbove, tCutoff } from './distributions.ts';
import { type Hypothesis, intervalAround, pValue, requireSize, type TestResult, tailOf, Unfit } from './result.ts';
import { refinedMean, scatterOf, varianceOf } from './vectors.ts';

interface Estimate {
  n: number;
  estimate: number;
  stderr: number;
  df: number;
  /** The standard deviation that Cohen's d is measured in. */
  deviation: number;
}

function tested({ n, estimate, stderr, df, deviation }: Estimate, mu: number, hypothesis: Hypothesis): TestResult {
  const { alternative } = hypothesis;
  const statistic = (estimate - mu) / stderr;
  return {
    n,
    statistic,
    df,
    p: pValue(alternative, tAbove(-statistic, df), tAbove(statistic, df)),
    estimate,
    interval: intervalAround(alternative, estimate, tCutoff(tailOf(hypothesis), df) * stderr),
    effect: (estimate - mu) / deviation,
  };
}

function requireSpread(stderr: number, ...means: number[]): void {
  if (!Number.isFinite(stderr)) throw new Unfit('the values are too large');
  if (stderr <= 10 * Number.EPSILON * Math.max(...means.map(Math.abs))) throw new Unfit('the values do not vary');
}

export function oneSampleT(x: Float64Array, mu: number, hypothesis: Hypothesis): TestResult {
  const n = x.length;
  requireSize(n, 2);
  const [estimate, deviation] = [refinedMean(x), Math.sqrt(varianceOf(x))];
  const stderr = deviation / Math.sqrt(n);
  requireSpread(stderr, estimate);
  return tested({ n, estimate, stderr, df: n - 1, deviation }, mu, hypothesis);
}

/** Welch's test, or Student's if `pools`. */
export function twoSampleT(
  x: Float64Array,
  y: Float64Array,
  mu: number,
  pools: boolean,
  hypothesis: Hypothesis,
): TestResult {
  const n = x.length + y.length;
  requireSize(Math.min(x.length, y.length), pools ? 1 : 2, 'values in a sample');
  requireSize(n, 3);
  const means = [x, y].map(refinedMean);
  const pooled = (scatterOf(x) + scatterOf(y)) / (n - 2);
  const [u, v] = [x, y].map((sample) => (pools ? pooled : varianceOf(sample)) / sample.length);
  const stderr = Math.sqrt(u + v);
  requireSpread(stderr, ...means);
  const df = pools ? n - 2 : 1 / ((u / (u + v)) ** 2 / (x.length - 1) + (v / (u + v)) ** 2 / (y.length - 1));
  return tested({ n, estimate: means[0] - means[1], stderr, df, deviation: Math.sqrt(pooled) }, mu, hypothesis);
}
