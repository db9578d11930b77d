import { logFactorial } from './distributions.ts';
import { sumOf } from './vectors.ts';

/** A distribution of the response, with its canonical link. Under that link the variance is also the mean's slope. */
export interface Family {
  link(mean: number): number;
  meanAt(linear: number): number;
  variance(mean: number): number;
  /** The mean that the iteration starts from. */
  start(y: number): number;
  deviance(y: number, mean: number): number;
  logLikelihood(y: Float64Array, deviance: number): number;
}

const same = (value: number): number => value;
const timesLog = (y: number, x: number): number => (y === 0 ? 0 : y * Math.log(x));

export const FAMILIES = {
  gaussian: {
    link: same,
    meanAt: same,
    variance: () => 1,
    start: same,
    deviance: (y, mean) => (y - mean) ** 2,
    logLikelihood: ({ length }, deviance) => (-length / 2) * (Math.log((2 * Math.PI * deviance) / length) + 1),
  },
  binomial: {
    link: (mean) => Math.log(mean / (1 - mean)),
    meanAt: (linear) => Math.min(1 - Number.EPSILON, Math.max(Number.EPSILON, 1 / (1 + Math.exp(-linear)))),
    variance: (mean) => mean * (1 - mean),
    start: (y) => (y + 0.5) / 2,
    deviance: (y, mean) => -2 * Math.log(y === 1 ? mean : 1 - mean),
    logLikelihood: (_, deviance) => -deviance / 2,
  },
  poisson: {
    link: Math.log,
    meanAt: (linear) => Math.max(Number.EPSILON, Math.exp(linear)),
    variance: same,
    start: (y) => y + 0.1,
    deviance: (y, mean) => 2 * (timesLog(y, y / mean) - (y - mean)),
    logLikelihood: (y, deviance) =>
      sumOf(y.map((count) => timesLog(count, count) - count - logFactorial(count))) - deviance / 2,
  },
} as const satisfies Record<string, Family>;
