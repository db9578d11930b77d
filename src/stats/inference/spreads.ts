import { chiSquareAbove, fAbove, fCutoff } from './distributions.ts';
import { type Hypothesis, intervalFor, pValue, requireSize, type TestResult, tailOf, Unfit } from './result.ts';
import { joined, middleOf, scatterOf, sumOf, varianceOf } from './vectors.ts';

function variancesOf(samples: readonly Float64Array[]): number[] {
  return samples.map((sample) => {
    requireSize(sample.length, 2, 'values in a sample');
    const variance = varianceOf(sample);
    if (variance === 0) throw new Unfit('the values of a sample do not vary');
    return variance;
  });
}

/** Tests whether the variance of `x` is `ratio` times that of `y`. */
export function varianceRatio(x: Float64Array, y: Float64Array, ratio: number, hypothesis: Hypothesis): TestResult {
  const [above, below] = variancesOf([x, y]);
  const [df, df2, estimate, tail] = [x.length - 1, y.length - 1, above / below, tailOf(hypothesis)];
  const statistic = estimate / ratio;
  const p = pValue(hypothesis.alternative, fAbove(1 / statistic, df2, df), fAbove(statistic, df, df2));
  const interval = intervalFor(
    hypothesis.alternative,
    () => estimate / fCutoff(tail, df, df2),
    () => estimate * fCutoff(tail, df2, df),
    [0, Infinity],
  );
  return { n: x.length + y.length, statistic, df, df2, p, estimate, interval };
}

export function bartlett(samples: readonly Float64Array[]): TestResult {
  const variances = variancesOf(samples);
  const dfs = samples.map((sample) => sample.length - 1);
  const [total, df] = [sumOf(dfs), samples.length - 1];
  const pooled = sumOf(dfs.map((each, i) => each * variances[i])) / total;
  const correction = 1 + (sumOf(dfs.map((each) => 1 / each)) - 1 / total) / (3 * df);
  const statistic = sumOf(dfs.map((each, i) => each * Math.log(pooled / variances[i]))) / correction;
  return { n: total + samples.length, statistic, df, p: chiSquareAbove(statistic, df) };
}

/** Brown and Forsythe's form: an analysis of variance on the distances from each sample's median. */
export function levene(samples: readonly Float64Array[]): TestResult {
  const distances = samples.map((sample) => {
    const median = middleOf(sample.toSorted());
    return sample.map((value) => Math.abs(value - median));
  });
  const all = joined(distances);
  requireSize(all.length, samples.length + 1);
  const [df, df2] = [samples.length - 1, all.length - samples.length];
  const [within, total] = [sumOf(distances.map(scatterOf)), scatterOf(all)];
  if (within <= 1e-20 * total) throw new Unfit("the distances from each sample's median do not vary");
  const statistic = Math.max(0, total - within) / df / (within / df2);
  return { n: all.length, statistic, df, df2, p: fAbove(statistic, df, df2) };
}
