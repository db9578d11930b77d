import { chiSquareAbove } from './distributions.ts';
import { rankingOf } from './ranks.ts';
import { type TestResult, Unfit } from './result.ts';
import { countsBy, type Factor } from './vectors.ts';

/** Each time of an event costs the square of the number of samples. */
const MOST_SAMPLES = 100;

/** Gives v' M^- v and the rank of M, a covariance matrix of which the lower triangle is given. It overwrites both. */
function quadraticForm(v: Float64Array, matrix: Float64Array[]): [value: number, rank: number] {
  const diagonal = matrix.map((row, i) => row[i]);
  let [value, rank] = [0, 0];
  // The last row follows from the others, since the excesses add up to zero.
  for (let j = 0; j < v.length - 1; j++) {
    const pivot = matrix[j][j];
    if (pivot <= 1e-9 * diagonal[j]) continue;
    value += v[j] ** 2 / pivot;
    rank++;
    for (let i = j + 1; i < v.length; i++) {
      const ratio = matrix[i][j] / pivot;
      v[i] -= ratio * v[j];
      for (let k = j + 1; k <= i; k++) matrix[i][k] -= ratio * matrix[k][j];
    }
  }
  return [value, rank];
}

/** `events` is 1 where the event was seen, and 0 where the time is censored. */
export function logrank(times: Float64Array, events: Float64Array, samples: Factor): TestResult {
  const [n, k] = [times.length, samples.levels.length];
  if (k > MOST_SAMPLES) throw new Unfit(`too many samples: ${k}, where the limit is ${MOST_SAMPLES}`);
  const { order } = rankingOf(times);
  const atRisk = countsBy(samples);
  const excess = new Float64Array(k);
  const covariance = samples.levels.map(() => new Float64Array(k));
  for (let start = 0, end = 0; start < n; start = end) {
    let count = 0;
    for (; end < n && times[order[end]] === times[order[start]]; end++) {
      count += events[order[end]];
      excess[samples.codes[order[end]]] += events[order[end]];
    }
    const total = n - start;
    const spread = total > 1 ? (count * (total - count)) / (total - 1) : 0;
    for (let i = 0; i < k && count > 0; i++) {
      const share = atRisk[i] / total;
      excess[i] -= count * share;
      for (let j = 0; j <= i; j++) covariance[i][j] += spread * share * (Number(i === j) - atRisk[j] / total);
    }
    for (let i = start; i < end; i++) atRisk[samples.codes[order[i]]]--;
  }
  const [statistic, df] = quadraticForm(excess, covariance);
  if (df === 0) throw new Unfit('too few events: none falls while two samples are at risk');
  return { n, statistic, df, p: chiSquareAbove(statistic, df) };
}
