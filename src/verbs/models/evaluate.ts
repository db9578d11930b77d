import type { Rec } from '../../record/record.ts';
import { areaUnderRoc, cutsOf } from '../../stats/models/roc.ts';
import { MlrError } from '../../support/errors.ts';
import { inferValue } from '../../values/infer.ts';
import { float, type Value } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { forGroup, type Sample, Samples } from '../samples.ts';
import { classesAmong, className, positionsIn } from './classes.ts';

/** The confusion matrix has a cell for each pair of classes. */
const MOST_CLASSES = 1000;

type GroupedSamples = readonly [key: Rec, sample: Sample][];

const rate = (part: number, whole: number): Value => (whole === 0 ? '' : float(part / whole));

function withRates(record: Rec, tp: number, fp: number, fn: number, tn: number): Rec {
  return record
    .set('tp', tp)
    .set('fp', fp)
    .set('fn', fn)
    .set('tn', tn)
    .set('tpr', rate(tp, tp + fn))
    .set('fpr', rate(fp, fp + tn))
    .set('precision', rate(tp, tp + fp))
    .set('f1', rate(2 * tp, 2 * tp + fp + fn));
}

function* confusionRows(samples: GroupedSamples, classes: readonly string[]): Generator<Rec> {
  if (classes.length > MOST_CLASSES)
    throw new MlrError(`evaluate: there are ${classes.length} classes, and the limit is ${MOST_CLASSES}.`);
  for (const [key, { size, labels }] of samples) {
    if (size === 0)
      throw new MlrError(`evaluate: too few values${forGroup(key)}: no record has both classes filled in.`);
    const [actual, predicted] = labels.map(({ codes, levels }) => {
      const positions = positionsIn(classes, levels);
      return codes.map((code) => positions[code]);
    });
    const matrix = classes.map(() => new Int32Array(classes.length));
    for (let row = 0; row < size; row++) matrix[actual[row]][predicted[row]]++;
    const hits = matrix.reduce((sum, counts, i) => sum + counts[i], 0);
    for (const [i, counts] of matrix.entries()) {
      const n = counts.reduce((sum, count) => sum + count);
      const called = matrix.reduce((sum, other) => sum + other[i], 0);
      const record = key.copy().set('class', inferValue(classes[i])).set('n', n);
      for (const [j, name] of classes.entries()) record.set(`predicted_${name}`, counts[j]);
      withRates(record, counts[i], called - counts[i], n - counts[i], size - n - called + counts[i]);
      yield record.set('accuracy', rate(hits, size));
    }
  }
}

function positiveAmong(classes: readonly string[], given: string | undefined): string | undefined {
  if (given !== undefined) return className(given);
  if (classes.length <= 2) return classes.at(-1);
  throw new MlrError(`evaluate: there are ${classes.length} classes; say with --positive which one the score is for.`);
}

function* scoreRows(samples: GroupedSamples, positive: string | undefined, givesCuts: boolean): Generator<Rec> {
  for (const [key, { size, numbers, labels }] of samples) {
    const [{ codes, levels }] = labels;
    const isPositive = levels.map((label) => className(label) === positive);
    const positives = numbers[0].filter((_, row) => isPositive[codes[row]]).sort();
    const negatives = numbers[0].filter((_, row) => !isPositive[codes[row]]).sort();
    if (positives.length === 0 || negatives.length === 0) {
      const found = size === 0 ? 'there are none' : `${positives.length} of ${size} are "${positive}"`;
      throw new MlrError(`evaluate: too few values${forGroup(key)}: it takes positives and negatives, and ${found}.`);
    }
    if (!givesCuts) {
      key.set('n', size).set('positives', positives.length).set('negatives', negatives.length);
      yield key.set('auc', float(areaUnderRoc(positives, negatives)));
      continue;
    }
    for (const { threshold, truePositives: tp, falsePositives: fp } of cutsOf(positives, negatives))
      yield withRates(
        key.copy().set('threshold', float(threshold)),
        tp,
        fp,
        positives.length - tp,
        negatives.length - fp,
      );
  }
}

export const evaluate = defineVerb({
  name: 'evaluate',
  summary: 'Measure how well predicted classes, or scores, agree with the actual classes.',
  details:
    'With --predicted there is a record for each class: its row of the confusion matrix, its rates against all the ' +
    'other classes, and the overall accuracy. A rate with nothing to divide by is empty. With --score it gives the ' +
    'area under the ROC curve; a higher score means the positive class.',
  options: {
    actual: option.text('--actual', 'The field with the true class.', { required: true, argument: 'FIELD' }),
    predicted: option.text('--predicted', 'The field with the predicted class.', { argument: 'FIELD' }),
    score: option.text('--score', 'The field with a score for the positive class.', { argument: 'FIELD' }),
    positive: option.text('--positive', 'The positive class. By default, the later of two: 1, true or yes.', {
      argument: 'CLASS',
    }),
    givesCuts: option.flag('--roc', 'Give the counts and rates with each score as the least that is called positive.'),
    groupBy: option.fields('-g', 'Evaluate separately for each value of these fields.'),
  },
  examples: [
    `mlr --c2p --ofmt %.2f put '$guess = $y < 6' then evaluate --actual filled --predicted guess examples/shapes.csv`,
    'mlr --c2p evaluate --actual filled --score y --positive false examples/shapes.csv',
  ],
  flow: 'holding',
  check({ predicted, score, positive, givesCuts }) {
    if ((predicted === undefined) === (score === undefined)) return 'give either --predicted or --score.';
    return score === undefined && (givesCuts || positive !== undefined) && '--roc and --positive go with --score.';
  },
  create({ actual, predicted, score, positive, givesCuts, groupBy }, next, context) {
    const labels = predicted === undefined ? [actual] : [actual, predicted];
    const samples = new Samples(
      { verb: 'evaluate', groupBy, labels, numbers: score === undefined ? [] : [score] },
      context,
    );
    return {
      push(record) {
        samples.add(record);
      },
      end() {
        const all = samples.finish();
        const classes = classesAmong(all.flatMap(([, sample]) => sample.labels.flatMap(({ levels }) => levels)));
        const records =
          score === undefined
            ? confusionRows(all, classes)
            : scoreRows(all, positiveAmong(classes, positive), givesCuts);
        for (const record of records) next.push(record);
      },
    };
  },
});
