import type { RunContext } from '../../io/context.ts';
import type { Rec, RecordSink } from '../../record/record.ts';
import { Unfit } from '../../stats/inference/result.ts';
import { MlrError } from '../../support/errors.ts';
import type { Value, ValueMap } from '../../values/value.ts';
import type { Stage } from '../define.ts';
import { Reporter } from '../inference/reporting.ts';
import { type Sample, Samples, type Wanted } from '../samples.ts';

/** An object would reorder names that are integers, so users' own names go in a map. */
export type Results = Record<string, Value> | ValueMap;

/** Past this, sums of squares and products could overflow. */
export const LARGEST_VALUE = 1e140;

export function checkSizes(columns: readonly Float64Array[]): void {
  if (columns.some((column) => column.some((value) => Math.abs(value) > LARGEST_VALUE)))
    throw new Unfit('the values are too large to compute with');
}

/** The grouping fields and then the results. A result that has the name of a grouping field takes the suffix `_2`. */
export function withResults(key: Rec, results: Results): Rec {
  const record = key.copy();
  for (const [name, value] of results instanceof Map ? results : Object.entries(results))
    record.set(key.has(name) ? `${name}_2` : name, value);
  return record;
}

export type Analyse = (sample: Sample, reporter: Reporter) => Iterable<Results>;

/**
 * The stage that collects samples, shows them all to `plan`, and passes on what that makes of each as it comes. A group
 * that is unfit fails the run, but not the other groups.
 */
export function reporting(
  wanted: Wanted,
  next: RecordSink,
  context: RunContext,
  plan: (samples: readonly Sample[]) => Analyse,
): Stage {
  const samples = new Samples(wanted, context);
  return {
    push(record) {
      samples.add(record);
    },
    end() {
      const groups = samples.finish();
      if (groups.length === 0) throw new MlrError(`${wanted.verb}: too few values: there are no records.`);
      const analyse = plan(groups.map(([, sample]) => sample));
      for (const [key, sample] of groups) {
        const reporter = new Reporter(wanted.verb, key, context);
        reporter.attempt(() => {
          for (const results of analyse(sample, reporter)) next.push(withResults(key, results));
        });
      }
    },
  };
}
