import { Unfit } from './result.ts';

type Curve = (x: number) => number;

const MOST_STEPS = 2000;

/**
 * A zero of `f` between two points where its signs differ, by Brent's method (1973). R uses the same method, so the same
 * bracket and tolerance give the same digits.
 */
export function rootBetween(f: Curve, from: number, to: number, tolerance = 0): number {
  let [last, best, across] = [from, to, from];
  let [atLast, atBest] = [f(from), f(to)];
  let atAcross = atLast;
  if (atLast === 0) return from;
  for (let i = 0; i < MOST_STEPS; i++) {
    const lastStep = best - last;
    if (Math.abs(atAcross) < Math.abs(atBest)) {
      [last, best, across] = [best, across, best];
      [atLast, atBest, atAcross] = [atBest, atAcross, atBest];
    }
    const least = 2 * Number.EPSILON * Math.abs(best) + tolerance / 2;
    const span = across - best;
    let step = span / 2;
    if (Math.abs(step) <= least || atBest === 0) return best;
    if (Math.abs(lastStep) >= least && Math.abs(atLast) > Math.abs(atBest)) {
      const [s, q, r] = [atBest / atLast, atLast / atAcross, atBest / atAcross];
      const guess =
        last === across
          ? (span * s) / (s - 1)
          : (-s * (span * q * (q - r) - (best - last) * (r - 1))) / ((q - 1) * (r - 1) * (s - 1));
      const limit = Math.min(0.75 * Math.abs(span) - least / 2, Math.abs(lastStep) / 2);
      if (guess * span >= 0 && Math.abs(guess) < limit) step = guess;
    }
    [last, atLast] = [best, atBest];
    best += Math.abs(step) < least ? Math.sign(span) * least : step;
    atBest = f(best);
    if (Math.sign(atBest) === Math.sign(atAcross)) [across, atAcross] = [last, atLast];
  }
  throw new Unfit('the search for a solution does not converge');
}

/** The positive point where a rising `f` crosses zero, searched for outwards from `start`. */
export function risingRoot(f: Curve, start = 1): number {
  const isBelow = f(start) < 0;
  const factor = isBelow ? 2 : 0.5;
  for (let x = start; x > 1e-150 && x < 1e150; x *= factor) {
    if (f(x * factor) < 0 !== isBelow) return rootBetween(f, x, x * factor, 1e-14 * x);
  }
  throw new Unfit('there is no solution');
}
