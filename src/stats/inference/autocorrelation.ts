import { requireSize, Unfit } from './result.ts';
import { centred, dot } from './vectors.ts';

/** The autocorrelations at each lag from 0 to `lags`, or as far as the series reaches. */
export function autocorrelations(series: Float64Array, lags: number): Float64Array {
  requireSize(series.length, 2);
  const x = centred(series);
  const scatter = dot(x, x);
  if (scatter === 0) throw new Unfit('the values do not vary');
  return Float64Array.from({ length: Math.min(lags + 1, x.length) }, (_, lag) => dot(x.subarray(lag), x) / scatter);
}

/** The partial autocorrelations at the same lags, by the Durbin-Levinson recursion. */
export function partialsOf(acf: Float64Array): Float64Array {
  let weights: number[] = [];
  let unexplained = 1;
  return acf.map((correlation, lag) => {
    if (lag === 0) return 1;
    const partial = weights.reduce((rest, weight, i) => rest - weight * acf[lag - 1 - i], correlation) / unexplained;
    weights = [...weights.map((weight, i, all) => weight - partial * all[lag - 2 - i]), partial];
    unexplained *= 1 - partial * partial;
    return partial;
  });
}
