import { normalAbove } from './distributions.ts';
import { risingRoot } from './roots.ts';

// Both distributions here divide something normal by an estimated standard deviation. Their integrands are smooth and
// die away at both ends, where the trapezoid rule converges geometrically.

/** The sum of a one-peaked `term` at every `step` on both sides of `centre`, until it no longer counts. */
function sumAround(term: (x: number) => number, centre: number, step: number): number {
  let sum = term(centre);
  for (const stride of [step, -step]) {
    for (let i = 1, last = Infinity; last > 1e-17 * sum; i++) {
      last = term(centre + i * stride);
      sum += last;
    }
  }
  return sum;
}

/** The mean of `f(s)`, where `df * s^2` is chi-square. `peak` is an `s` that contributes much; `step` is in `log s`. */
function meanOverScale(f: (s: number) => number, df: number, peak: number, step: number): number {
  const density = (log: number): number => Math.exp(df * (log - Math.expm1(2 * log) / 2));
  const stride = Math.min(step, 0.35 / Math.sqrt(df));
  return sumAround((log) => density(log) * f(Math.exp(log)), Math.log(peak), stride) / sumAround(density, 0, stride);
}

/** The chance that the range of `count` standard normal values is more than `width`. */
function rangeAbove(width: number, count: number): number {
  const step = count > 10 ? 0.125 : 0.25;
  const withLargestAt = (z: number): number => {
    const below = normalAbove(-z);
    const someFarBelow = -Math.expm1((count - 1) * Math.log1p(-Math.min(1, normalAbove(width - z) / below)));
    return Math.exp((-z * z) / 2) * below ** (count - 1) * someFarBelow;
  };
  return (count * step * sumAround(withLargestAt, Math.max(1, width / 2), step)) / Math.sqrt(2 * Math.PI);
}

export function studentizedRangeAbove(q: number, count: number, df: number): number {
  const peak = Math.sqrt(df / (df + (q * q) / 2));
  return Math.min(
    1,
    meanOverScale((s) => rangeAbove(q * s, count), df, peak, count > 10 ? 0.05 : 0.1),
  );
}

export function studentizedRangeCutoff(tail: number, count: number, df: number): number {
  return risingRoot((q) => tail - studentizedRangeAbove(q, count, df), 3);
}

export function noncentralTAbove(t: number, df: number, shift: number): number {
  const peak = t > Math.max(shift, 1) ? Math.sqrt((df + shift * shift) / (df + t * t)) : 1;
  const step = Math.max(1e-4, 0.4 / (4 + Math.abs(shift)));
  return Math.min(
    1,
    meanOverScale((s) => normalAbove(t * s - shift), df, peak, step),
  );
}
