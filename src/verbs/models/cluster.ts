import { Field } from '../../record/field.ts';
import type { Rec } from '../../record/record.ts';
import { describeClusters, kmeans, MOST_PASSES, type Points, pointsOf } from '../../stats/models/kmeans.ts';
import { MOST_WARD_POINTS, ward } from '../../stats/models/ward.ts';
import { MlrError } from '../../support/errors.ts';
import { float } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { type Annotate, annotating, forGroup, type Sample, sampling } from '../samples.ts';

/** Past this, sums of squared distances could overflow. */
const LARGEST_COORDINATE = 1e140;

export const cluster = defineVerb({
  name: 'cluster',
  summary: 'Sort records into clusters of nearby points, and add the number of each one.',
  details:
    'Distances are Euclidean, so use normalize first on fields of different scales. Clusters are numbered from 1 in ' +
    'order of appearance, and are the same on every run. A record with an empty or NA cell gets an empty cluster. ' +
    `ward takes at most ${MOST_WARD_POINTS} records a group.`,
  options: {
    names: option.fields('-f', 'The fields that are the coordinates.', { required: true }),
    k: option.integer('-k', 'How many clusters to make.', { required: true, min: 1 }),
    method: option.oneOf('--method', ['kmeans', 'ward'], 'How to find them.', { default: 'kmeans' }),
    starts: option.integer('--starts', 'For kmeans, how many starts to take the best of.', { default: 25, min: 1 }),
    summarizes: option.flag('--summary', 'Give a record for each cluster: its size, centre and sum of squares.'),
    output: option.text('-o', 'The name of the new field.', { default: 'cluster', argument: 'FIELD' }),
    groupBy: option.fields('-g', 'Cluster separately for each value of these fields.'),
  },
  examples: [
    'mlr --c2p cluster -f x,y -k 3 examples/shapes.csv',
    'mlr --c2p --ofmt %.2f cluster -f x,y -k 3 --method ward --summary examples/shapes.csv',
  ],
  flow: ({ summarizes }) => (summarizes ? 'holding' : 'spilling'),
  check: ({ names }) => names.length === 0 && '-f needs at least one field.',
  create({ names, k, method, starts, summarizes, output, groupBy }, next, context) {
    const field = new Field(output);

    function labelsOf(points: Points, key: Rec): Int32Array {
      const refuse = (reason: string): never => {
        throw new MlrError(`cluster: ${reason}.`);
      };
      const count = `${points.count}${forGroup(key)}`;
      if (points.count < k) refuse(`too few records for ${k} clusters: ${count}`);
      if (points.coordinates.some((value) => Math.abs(value) > LARGEST_COORDINATE))
        refuse(`the values${forGroup(key)} are too large to square`);
      if (method === 'ward') {
        if (points.count <= MOST_WARD_POINTS) return ward(points, k);
        refuse(`ward takes at most ${MOST_WARD_POINTS} records, and there are ${count}. Use --method kmeans`);
      }
      const found = kmeans(points, k, starts) ?? refuse(`there are fewer than ${k} distinct points${forGroup(key)}`);
      if (!found.isSettled) context.warn(`cluster: kmeans${forGroup(key)} did not converge in ${MOST_PASSES} passes.`);
      return found.labels;
    }

    function summarize({ numbers }: Sample, key: Rec): void {
      const points = pointsOf(numbers);
      const { sizes, centers, squares } = describeClusters(points, labelsOf(points, key), k);
      for (const [label, size] of sizes.entries()) {
        const record = key
          .copy()
          .set(output, label + 1)
          .set('n', size);
        for (const [d, name] of names.entries()) record.set(`${name}_mean`, float(centers[label * names.length + d]));
        next.push(record.set('withinss', float(squares[label])));
      }
    }

    function prepare({ numbers }: Sample, key: Rec): Annotate {
      const labels = labelsOf(pointsOf(numbers), key);
      return (record, row) => field.set(record, labels[row] + 1);
    }

    const wanted = { verb: 'cluster', groupBy, numbers: names };
    if (summarizes) return sampling(wanted, context, summarize);
    return annotating(wanted, next, context, prepare, (record) => field.set(record, ''));
  },
});
