import { chiSquareAbove } from './distributions.ts';
import { rankingOf } from './ranks.ts';
import { type TestResult, Unfit } from './result.ts';
import { centred, dot, joined, sumOf } from './vectors.ts';

/** H is the share of the ranks' scatter that lies between the samples, times n - 1. That form allows for ties. */
export function kruskal(samples: readonly Float64Array[]): TestResult {
  const ranks = centred(rankingOf(joined(samples)).ranks);
  const total = dot(ranks, ranks);
  if (total === 0) throw new Unfit('the values do not vary');
  let [between, at] = [0, 0];
  for (const { length } of samples) {
    between += sumOf(ranks.subarray(at, at + length)) ** 2 / length;
    at += length;
  }
  const [n, df, effect] = [ranks.length, samples.length - 1, between / total];
  const statistic = (n - 1) * effect;
  return { n, statistic, df, p: chiSquareAbove(statistic, df), effect };
}
