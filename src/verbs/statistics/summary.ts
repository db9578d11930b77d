import { Rec } from '../../record/record.ts';
import { type Accumulator, accumulatorsOf, helpTable } from '../../stats/accumulator.ts';
import { STATISTICS } from '../../stats/statistics.ts';
import { didYouMean } from '../../support/suggest.ts';
import { add, multiply, subtract } from '../../values/arithmetic.ts';
import { float, isNumeric, type Value } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { type Profile, profiling } from './profiles.ts';

interface Summarizer {
  help: string;
  /** The accumulators whose results it takes. */
  needs: readonly string[];
  result(results: Value[], profile: Profile<Accumulator>): Value;
}

function plain(...names: string[]): Record<string, Summarizer> {
  const helpOf = (name: string): string => STATISTICS[name]?.help ?? `The ${name.slice(1)}th percentile.`;
  return Object.fromEntries(
    names.map((name) => [name, { help: helpOf(name), needs: [name], result: ([value]) => value }]),
  );
}

function ofQuartiles(help: string, compute: (range: Value, lower: Value, upper: Value) => Value): Summarizer {
  return {
    help,
    needs: ['p25', 'p75'],
    result: ([lower, upper]) =>
      isNumeric(lower) && isNumeric(upper) ? compute(subtract(upper, lower), lower, upper) : '',
  };
}

function fence(ranges: number): Summarizer {
  return ofQuartiles(
    `The fence for outliers at ${Math.abs(ranges)} times iqr ${ranges < 0 ? 'below p25' : 'above p75'}.`,
    (range, lower, upper) => add(ranges < 0 ? lower : upper, multiply(float(ranges), range)),
  );
}

const SUMMARIZERS: Readonly<Record<string, Summarizer>> = {
  field_type: {
    help: 'The types met, joined with "-".',
    needs: [],
    result: (_, { types }) => [...types.keys()].join('-'),
  },
  ...plain('count', 'null_count', 'distinct_count', 'mode', 'sum', 'mean', 'stddev', 'var', 'skewness'),
  ...plain('minlen', 'maxlen', 'min', 'p25', 'median', 'p75', 'max'),
  iqr: ofQuartiles('The distance from p25 to p75.', (range) => range),
  lof: fence(-3),
  lif: fence(-1.5),
  uif: fence(1.5),
  uof: fence(3),
};
const USUAL = ['field_type', 'count', 'null_count', 'distinct_count', 'mean', 'min', 'max'];

export const summary = defineVerb({
  name: 'summary',
  summary: 'Give a record of statistics for each field of the stream.',
  details: `By default it uses ${USUAL.join(', ')}. An empty value counts as a value. The summarizers are:\n\n${helpTable(SUMMARIZERS)}`,
  options: {
    included: option.fields('-a', 'Use just these summarizers.', { argument: 'mean,max,...' }),
    excluded: option.fields('-x', 'Use all summarizers but these.', { argument: 'mean,max,...' }),
    all: option.flag('--all', 'Use every summarizer.'),
    transposes: option.flag('--transpose', 'Give a record for each summarizer instead.'),
  },
  examples: ['mlr --c2p summary examples/shapes.csv', 'mlr --c2p summary --transpose --all examples/shapes.csv'],
  flow: 'holding',
  check({ included = [], excluded = [] }) {
    const unknown = [...included, ...excluded].find((name) => !Object.hasOwn(SUMMARIZERS, name));
    return (
      unknown !== undefined && `there is no summarizer "${unknown}".${didYouMean(unknown, Object.keys(SUMMARIZERS))}`
    );
  },
  create({ included, excluded, all, transposes }, next) {
    const wanted = included ?? (all || excluded ? Object.keys(SUMMARIZERS) : USUAL);
    const names = Object.keys(SUMMARIZERS).filter((name) => wanted.includes(name) && !excluded?.includes(name));
    const needed = names.flatMap((name) => SUMMARIZERS[name].needs);

    function cell(name: string, profile: Profile<Accumulator>): Value {
      const { needs, result } = SUMMARIZERS[name];
      const results = needs.map((need) => profile.kept.result(needed.indexOf(need)));
      return result(results, profile);
    }

    function pushRow(title: string, cells: [string, Value][]): void {
      next.push(Rec.from([['field_name', title], ...cells]));
    }

    return profiling(accumulatorsOf(needed, { keepsEmpty: true }), (profiles) => {
      if (transposes) {
        for (const name of names)
          pushRow(
            name,
            Array.from(profiles, ([field, profile]) => [field, cell(name, profile)]),
          );
      } else {
        for (const [field, profile] of profiles)
          pushRow(
            field,
            names.map((name) => [name, cell(name, profile)]),
          );
      }
    });
  },
});
