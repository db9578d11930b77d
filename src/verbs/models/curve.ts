import type { Rec } from '../../record/record.ts';
import { areaUnder, type Curve, curveThrough, interpolator, rootsOf } from '../../stats/models/curve.ts';
import { MlrError } from '../../support/errors.ts';
import { parseNumber } from '../../values/infer.ts';
import { float, toDouble } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { type OptionValues, operand, option } from '../options.ts';
import { forGroup, sampling } from '../samples.ts';

const MOST_STEPS = 1e8;

const options = {
  action: operand.leading(['integrate', 'roots', 'resample'], 'What to find.'),
  x: option.text('-x', 'The field along the curve.', { required: true, argument: 'FIELD' }),
  y: option.text('-y', 'The field that gives its height.', { required: true, argument: 'FIELD' }),
  level: option.number('--level', 'For roots, the height to look for. The default is 0.'),
  count: option.integer('-n', 'For resample, how many evenly spaced points to give. The default is 50.', { min: 2 }),
  step: option.number('--step', 'For resample, the distance between points, from the first x on.'),
  places: option.fields('--at', 'For resample, the values of x to use.', { argument: 'X1,X2' }),
  groupBy: option.fields('-g', 'Take a separate curve for each value of these fields.'),
};
type Chosen = OptionValues<typeof options>;

function numberOf(text: string): number {
  return toDouble(parseNumber(text, 'decimal') ?? Number.NaN);
}

function check({ action, level, count, step, places }: Chosen): string | false | undefined {
  const spacings = [count, step, places].filter((given) => given !== undefined).length;
  if (level !== undefined && action !== 'roots') return '--level goes with roots.';
  if (spacings > 0 && action !== 'resample') return '-n, --step and --at go with resample.';
  if (spacings > 1) return 'give only one of -n, --step and --at.';
  if (step !== undefined && !(step > 0 && Number.isFinite(step))) return `--step must be above 0, not ${step}.`;
  const stray = places?.find((place) => !Number.isFinite(numberOf(place)));
  return stray !== undefined && `--at takes numbers, not "${stray}".`;
}

function* gridOver(from: number, to: number, { count = 50, step, places }: Chosen): Generator<number> {
  if (places) return yield* places.map(numberOf);
  const steps = step === undefined ? count - 1 : Math.floor((to - from) / step + 1e-10);
  if (steps > MOST_STEPS) throw new MlrError(`curve: that would be ${steps + 1} points; the limit is ${MOST_STEPS}.`);
  yield from;
  for (let i = 1; i <= steps; i++) {
    // Fifteen digits drop the error of the product, so that three steps of 0.1 make 0.3.
    const exact = from + i * (step ?? (to - from) / steps);
    const rounded = Number(exact.toPrecision(15));
    if (step === undefined && i === steps) yield to;
    else yield Math.min(to, Math.abs(rounded - exact) < 1e-9 * ((to - from) / steps) ? rounded : exact);
  }
}

function* resultsFor(line: Curve, key: Rec, chosen: Chosen): Generator<Rec> {
  const [from, to] = [line.xs[0], line.xs[line.xs.length - 1]];
  if (chosen.action === 'integrate') {
    const area = areaUnder(line);
    key.set('n', line.xs.length).set('from', float(from)).set('to', float(to));
    yield key.set('integral', float(area)).set('mean', float(area / (to - from)));
  } else if (chosen.action === 'roots') {
    for (const { x, direction } of rootsOf(line, chosen.level ?? 0))
      yield key.copy().set('root', float(x)).set('direction', direction);
  } else {
    const heightAt = interpolator(line);
    for (const x of gridOver(from, to, chosen)) {
      const y = heightAt(x);
      yield key
        .copy()
        .set(chosen.x, float(x))
        .set(chosen.y, y === undefined ? '' : float(y));
    }
  }
}

export const curve = defineVerb({
  name: 'curve',
  summary: 'Join points with straight lines, and give the area below them, their roots, or new points along them.',
  details:
    'The points are put in order of x first. integrate uses trapezoids, and also gives the mean height. roots says ' +
    'whether the curve goes up, goes down or only touches. resample averages the points that share an x, and gives ' +
    'an empty height beyond the ends.',
  options,
  examples: [
    'mlr --c2p curve integrate -x x -y y examples/shapes.csv',
    'mlr --c2p --ofmt %.2f curve roots -x x -y y --level 5.5 examples/shapes.csv',
    'mlr --c2p --ofmt %.2f curve resample -x x -y y -n 4 examples/shapes.csv',
  ],
  flow: 'holding',
  check,
  create(chosen, next, context) {
    const { x, y, groupBy } = chosen;
    return sampling({ verb: 'curve', groupBy, numbers: [x, y] }, context, ({ numbers: [xs, ys] }, key) => {
      if (xs.every((value) => value === xs[0]))
        throw new MlrError(`curve: too few points${forGroup(key)}: it takes two with different values of "${x}".`);
      for (const record of resultsFor(curveThrough(xs, ys), key, chosen)) next.push(record);
    });
  },
});
