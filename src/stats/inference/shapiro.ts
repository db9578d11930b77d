import { normalAbove, normalCutoff } from './distributions.ts';
import { requireSize, type TestResult, Unfit } from './result.ts';
import { centred, dot } from './vectors.ts';

// The constants are those of Royston, "Remark AS R94", Applied Statistics 44 (1995), lowest power first.
const OUTER_WEIGHTS = [
  [0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056],
  [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
];
const UP_TO_ELEVEN = {
  bound: [-2.273, 0.459],
  mean: [0.544, -0.39978, 0.025054, -6.714e-4],
  logDeviation: [1.3822, -0.77857, 0.062767, -0.0020322],
};
const FROM_TWELVE = { mean: [-1.5861, -0.31082, -0.083751, 0.0038915], logDeviation: [-0.4803, -0.082676, 0.0030302] };
const MOST_VALUES = 5000;

const polynomial = (coefficients: readonly number[], x: number): number =>
  coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);

/** The weights of the sorted values. Their squares add up to 1. */
function weightsFor(n: number): Float64Array {
  if (n === 3) return Float64Array.of(-Math.SQRT1_2, 0, Math.SQRT1_2);
  const scores = Float64Array.from({ length: n }, (_, i) => -normalCutoff((i + 0.625) / (n + 0.25)));
  const length = Math.sqrt(dot(scores, scores));
  const outer = Float64Array.from(
    OUTER_WEIGHTS.slice(0, n > 5 ? 2 : 1),
    (coefficients, i) => polynomial(coefficients, 1 / Math.sqrt(n)) - scores[i] / length,
  );
  const inner = scores.subarray(outer.length, n - outer.length);
  const scale = Math.sqrt((1 - 2 * dot(outer, outer)) / dot(inner, inner));
  return scores.map((score, i) => Math.sign(score) * (outer[Math.min(i, n - 1 - i)] ?? Math.abs(score) * scale));
}

function significance(w: number, n: number): number {
  if (n === 3) return Math.max(0, (6 / Math.PI) * (Math.asin(Math.sqrt(w)) - Math.PI / 3));
  const log = Math.log1p(-w);
  const [{ mean, logDeviation }, size, normalized] =
    n > 11 ? [FROM_TWELVE, Math.log(n), log] : [UP_TO_ELEVEN, n, -Math.log(polynomial(UP_TO_ELEVEN.bound, n) - log)];
  return normalAbove((normalized - polynomial(mean, size)) / Math.exp(polynomial(logDeviation, size)));
}

export function shapiro(values: Float64Array): TestResult {
  const n = values.length;
  requireSize(n, 3);
  if (n > MOST_VALUES) throw new Unfit(`too many values: ${n}, where the method holds for at most ${MOST_VALUES}`);
  const x = centred(values.toSorted());
  if (x[0] === x[n - 1]) throw new Unfit('the values do not vary');
  const statistic = Math.min(1, dot(weightsFor(n), x) ** 2 / dot(x, x));
  return { n, statistic, p: significance(statistic, n) };
}
